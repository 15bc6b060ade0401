// Why a run or a compilation failed, where there is evidence for it. A cause changes words, never a verdict.
import { totalmem } from 'node:os';
import { readStart } from '../system/read.js';
import { findRuntimeErrorLine } from '../system/error-line.js';
import { textOf, type Execution, type Job } from './execute/job.js';
import type { Failure } from './execute/outcome.js';
import { explainHiddenPackage } from './hidden-package.js';
import { findKnownCause } from './languages/known-causes.js';
import type { Project } from './languages/placeholders.js';

const STACK_OVERFLOW = /StackOverflow|stack.overflow|overflowed its stack|Maximum call stack|^Runtime error 202 /i;
const ENDLESS =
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
    // The verdict stands without its cause.
    return 0;
  }
}

function explainMemory(failure: Failure, run: Execution, { argv, limits }: Job): Failure | undefined {
  const isOver = failure.verdict === 'memory-limit';
  if (!isOver && run.signal !== 'SIGSEGV') return undefined;
  const halfKb = limits.memoryMb * 512;
  if ((run.stackKb ?? 0) > halfKb)
    return { ...failure, message: `${failure.message}, with a huge stack`, hint: ENDLESS };
  // Untouched globals cost nothing, so they only explain a crash if the system could not load them at all.
  const bytes = measureGlobals(argv[0]);
  if (bytes <= (isOver ? 2 * halfKb * 1024 : totalmem())) return undefined;
  const message = `${failure.message}, with ${Math.round(bytes / 2 ** 20)} MB of global arrays`;
  return { ...failure, message, hint: 'make the global arrays smaller: a million ints take 4 MB' };
}

/** The failure, with its cause if that can be known. */
export function explainFailure(failure: Failure, run: Execution, job: Job, sandboxed: boolean): Failure {
  const line = findRuntimeErrorLine(textOf(run.stderr));
  if (STACK_OVERFLOW.test(line) || STACK_OVERFLOW.test(failure.message)) return { ...failure, hint: ENDLESS };
  // In a sandbox, --cmd would not keep the package either.
  const hint = sandboxed || job.isCommand ? undefined : explainHiddenPackage(line, job.tool);
  return hint ? { ...failure, hint } : (explainMemory(failure, run, job) ?? failure);
}

/** A compiler's words, after a line that gives their cause if they hide it. */
export function explainCompilerOutput(words: string, { language, snapshot }: Project, sandboxed: boolean): string {
  const cause =
    (TOO_MUCH_DATA.test(words) && 'a global array is probably too large to build; make it smaller') ||
    (!sandboxed && explainHiddenPackage(words)) ||
    findKnownCause([language], 'compile', words, snapshot)?.message;
  return cause ? `error: ${cause}\n${words}` : words;
}
