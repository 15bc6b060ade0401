import type { RunFault } from '../../problem/fault.js';
import { MAX_PROCESSES, isWallClockTimed, textOf, wallLimitSeconds, type Execution, type Limits } from './job.js';

export interface Failure {
  readonly verdict: 'runtime-error' | 'time-limit' | 'memory-limit' | 'output-limit';
  readonly code: RunFault;
  readonly message: string;
  /** The failure's likely cause, and what to do about it. */
  readonly hint?: string;
  /** The mistake that the hint describes, if a report names it for the whole run. */
  readonly diagnosis?: 'opens-file';
}

/** Patterns for what a program's runtime prints on stderr as it fails. */
export interface FailurePatterns {
  /** Matches the message for an allocation that was refused. */
  readonly outOfMemory?: RegExp;
  /** Matches the message for a thread that crashed while the program went on. */
  readonly threadCrash?: RegExp;
}

const OUT_OF_MEMORY: Failure = { verdict: 'memory-limit', code: 'memory', message: 'ran out of memory' };
const MAX_TAIL_LINES = 12;
const MAX_TAIL_BYTES = 1200;
const SIGNAL_MEANINGS: Record<string, string> = {
  SIGSEGV: 'a bad memory access',
  SIGBUS: 'a bad memory access',
  SIGFPE: 'an arithmetic fault, such as division by zero',
  SIGABRT: 'an abort, such as a failed assertion or an uncaught exception',
  SIGILL: 'an illegal instruction',
  SIGXFSZ: 'it wrote too large a file',
};
/** Windows has no signals. A crash there ends with one of these exit codes. */
const WINDOWS_CRASHES: Record<string, string> = {
  C0000005: SIGNAL_MEANINGS.SIGSEGV,
  C000001D: SIGNAL_MEANINGS.SIGILL,
  C0000094: 'division by zero',
  C00000FD: 'a stack overflow',
  C0000135: 'a DLL that it needs is not on PATH',
  C0000374: 'a damaged heap',
  C0000409: SIGNAL_MEANINGS.SIGABRT,
};

function crashOf({ signal, exitCode }: Execution): Failure {
  const status = exitCode.toString(16).toUpperCase();
  if (status in WINDOWS_CRASHES)
    return {
      verdict: 'runtime-error',
      code: 'signal',
      message: `crashed with 0x${status} (${WINDOWS_CRASHES[status]})`,
    };
  if (!signal) return { verdict: 'runtime-error', code: 'exit-code', message: `ended with exit code ${exitCode}` };
  const meaning = SIGNAL_MEANINGS[signal] ? ` (${SIGNAL_MEANINGS[signal]})` : '';
  return { verdict: 'runtime-error', code: 'signal', message: `killed by ${signal}${meaning}` };
}

/** The last lines of a run's stderr, as they were written. */
export function stderrTail({ stderr }: Execution): string {
  if (stderr.length === 0) return '';
  return textOf(stderr.subarray(-MAX_TAIL_BYTES)).trimEnd().split('\n').slice(-MAX_TAIL_LINES).join('\n');
}

/**
 * Returns what went wrong in a run, if anything. Limits are compared with the final figures, since a program can exceed
 * a limit and end before it is killed. `outOfMemory` matches what runtimes print when an allocation is refused.
 */
export function findFailure(run: Execution, limits: Limits, outOfMemory?: RegExp): Failure | undefined {
  const crashed = run.signal !== null || run.exitCode !== 0;
  if (run.ending === 'processes')
    return {
      verdict: 'runtime-error',
      code: 'too-many-processes',
      message: `ran more than ${MAX_PROCESSES} processes at once`,
    };
  if (run.ending === 'output')
    return {
      verdict: 'output-limit',
      code: 'output-size',
      message: `wrote more than ${limits.outputBytes / 2 ** 20} MiB`,
    };
  if (run.ending === 'files')
    return {
      verdict: 'output-limit',
      code: 'output-size',
      message: `wrote more than ${limits.scratchBytes / 2 ** 20} MiB of files`,
    };
  if (run.ending === 'memory' || (run.memoryKb ?? 0) > limits.memoryMb * 1024) {
    return { verdict: 'memory-limit', code: 'memory', message: `used more than ${limits.memoryMb} MB of memory` };
  }
  if (run.ending === 'itself' && crashed && outOfMemory?.test(textOf(run.stderr))) return OUT_OF_MEMORY;
  if (run.ending === 'cpu' || run.timeMs > limits.cpuSeconds * 1000) {
    return {
      verdict: 'time-limit',
      code: 'cpu-time',
      message: `used more than ${limits.cpuSeconds} s${isWallClockTimed(run) ? '' : ' of CPU'}`,
    };
  }
  if (run.ending === 'wall') {
    const seconds = Number(wallLimitSeconds(limits, run.runnable).toFixed(3));
    return {
      verdict: 'time-limit',
      code: run.runnable ? 'wall-time' : 'asleep',
      message: `${run.runnable ? 'still running after' : 'asleep or blocked for'} ${seconds} s`,
    };
  }
  return crashed ? crashOf(run) : undefined;
}

/**
 * Returns a failure that only stderr shows, in a run that exited normally: a thread crashed or ran out of memory. Such
 * a failure explains a bad output, but does not count against a good output.
 */
export function findSuspectedFailure(
  run: Execution,
  { outOfMemory, threadCrash }: FailurePatterns,
): Failure | undefined {
  if (run.stderr.length === 0) return undefined;
  const stderr = textOf(run.stderr);
  if (outOfMemory?.test(stderr)) return OUT_OF_MEMORY;
  if (!threadCrash?.test(stderr)) return undefined;
  return { verdict: 'runtime-error', code: 'thread-crash', message: 'one of its threads crashed' };
}

/** Whether other runs at the same time could be the cause of a time-out. */
export function loadMayExplain(run: Execution): boolean {
  if (run.ending === 'wall') return run.runnable;
  // On the wall clock, load can stretch a run by any amount.
  return run.ending === 'itself' || isWallClockTimed(run);
}
