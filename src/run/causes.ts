// Explains why a run or a compilation failed, where there is evidence. A cause changes the message, never the verdict.
import { totalmem } from 'node:os';
import { readStart } from '../system/read.js';
import { findRuntimeErrorLine } from '../system/error-line.js';
import { textOf, type Execution, type Job } from './execute/job.js';
import type { Failure } from './execute/outcome.js';
import { explainHiddenPackage } from './hidden-package.js';
import { findKnownCause } from './languages/known-causes.js';
import type { Project } from './languages/placeholders.js';

const STACK_OVERFLOW = /StackOverflow|stack.overflow|overflowed its stack|Maximum call stack|^Runtime error 202 /i;
const ENDLESS_RECURSION_HINT =
  'a recursion probably never ends (or a local array is huge): check that it stops, and never visits a square twice';
/** What assemblers, linkers and compilers say of data that does not fit in a program. */
const TOO_MUCH_DATA =
  /File size limit exceeded|relocation truncated to fit|relocation \w+ out of range|Data element too large|symbol too large|too much data/;

/** The size of a 64-bit ELF program's writable segments, which hold its global variables; 0 for any other file. */
function measureGlobals(program: string): number {
  const [LOAD, WRITABLE, ENTRY_BYTES] = [1, 2, 56];
  try {
    const start = readStart(program);
    if (start.toString('latin1', 0, 6) !== '\x7fELF\x02\x01') return 0;
    let bytes = 0;
    for (let entry = 0; entry < start.readUInt16LE(56); entry++) {
      const at = Number(start.readBigUInt64LE(32)) + entry * ENTRY_BYTES;
      if (start.readUInt32LE(at) === LOAD && start.readUInt32LE(at + 4) & WRITABLE)
        bytes += Number(start.readBigUInt64LE(at + 40));
    }
    return bytes;
  } catch {
    // If the file cannot be read or parsed, the verdict is given without a cause.
    return 0;
  }
}

function explainMemory(failure: Failure, run: Execution, { argv, limits }: Job): Failure | undefined {
  const isOverLimit = failure.verdict === 'memory-limit';
  if (!isOverLimit && run.signal !== 'SIGSEGV') return undefined;
  const halfLimitKb = limits.memoryMb * 512;
  if ((run.stackKb ?? 0) > halfLimitKb)
    return { ...failure, message: `${failure.message}, with a huge stack`, hint: ENDLESS_RECURSION_HINT };
  // Untouched globals cost nothing, so they only explain a crash if the system could not load them at all.
  const bytes = measureGlobals(argv[0]);
  if (bytes <= (isOverLimit ? 2 * halfLimitKb * 1024 : totalmem())) return undefined;
  const message = `${failure.message}, with ${Math.round(bytes / 2 ** 20)} MB of global arrays`;
  return { ...failure, message, hint: 'make the global arrays smaller: a million ints take 4 MB' };
}

/** Returns the failure with its cause added, if the cause can be found. */
export function explainFailure(failure: Failure, run: Execution, job: Job, sandboxed: boolean): Failure {
  const line = findRuntimeErrorLine(textOf(run.stderr));
  if (STACK_OVERFLOW.test(line) || STACK_OVERFLOW.test(failure.message))
    return { ...failure, hint: ENDLESS_RECURSION_HINT };
  // The hint suggests --cmd, which does not help in a sandbox: there the package is hidden anyway.
  const hint = sandboxed || job.isCommand ? undefined : explainHiddenPackage(line, job.tool);
  return hint ? { ...failure, hint } : (explainMemory(failure, run, job) ?? failure);
}

/** Returns a compiler's output, preceded by a line that explains the error if its cause is known. */
export function explainCompilerOutput(output: string, { language, snapshot }: Project, sandboxed: boolean): string {
  const cause =
    (TOO_MUCH_DATA.test(output) && 'a global array is probably too large to build; make it smaller') ||
    (!sandboxed && explainHiddenPackage(output)) ||
    findKnownCause([language], 'compile', output, snapshot)?.message;
  return cause ? `error: ${cause}\n${output}` : output;
}
