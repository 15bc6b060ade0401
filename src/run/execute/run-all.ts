import { availableParallelism, tmpdir } from 'node:os';
import { explainFailure } from '../causes.js';
import { StartError, isWallClockTimed, textOf, type Execute, type Execution, type Job } from './job.js';
import type { Runner } from './runner.js';
import { requireSpace } from '../../system/write/disk-space.js';
import { findFailure, loadMayExplain, findSuspectedFailure, type Failure, type FailurePatterns } from './outcome.js';
import { requireStarted } from './shell.js';

export interface Run extends Execution {
  readonly failure: Failure | undefined;
  /** For a run with no failure: the failure to report if its output turns out to be bad. */
  readonly suspectedFailure: Failure | undefined;
}

type Runnable = Job & FailurePatterns;
type OnRun = (index: number, run: Run) => void;

/**
 * After a run that is quicker than this, a worker requests inputs ahead, so that the program never waits for the judge.
 * After a slower run, it leaves the inputs to the other workers.
 */
const QUICK_RUN_MS = 20;
const MAX_INPUTS_AHEAD = 32;
/** Once this many time-outs in a row were no faster when run alone, machine load is not the cause. */
const TIMEOUTS_TO_RULE_OUT_LOAD = 3;
/** Times that differ by less than this factor count as equal. */
const NOISE_FACTOR = 1.1;

/** Throws if the system's loader could not find a shared library: such a program has not run at all. */
function requireLibraries({ exitCode, stderr }: Execution): void {
  const loaderError = exitCode === 127 && /: (error while loading shared libraries: .*)/.exec(textOf(stderr));
  if (loaderError) throw new StartError(`cannot start the program: ${loaderError[1]}; install that library`);
}

function concludeRun(program: Runnable, execution: Execution, sandboxed: boolean): Run {
  if (program.isCommand) requireStarted(execution);
  requireLibraries(execution);
  const failure = findFailure(execution, program.limits, program.outOfMemory);
  const suspectedFailure = failure ? undefined : findSuspectedFailure(execution, program);
  // Outside a sandbox, the scratch folder is on a disk, and a full disk could have caused the crash.
  if ((failure ?? suspectedFailure)?.verdict === 'runtime-error' && !sandboxed) requireSpace(tmpdir());
  const explain = (found?: Failure): Failure | undefined =>
    found && explainFailure(found, execution, program, sandboxed);
  return { ...execution, failure: explain(failure), suspectedFailure: explain(suspectedFailure) };
}

/** Hands out a program's inputs to its workers. */
class InputQueue {
  private readonly inputs: readonly Uint8Array[];
  private readonly workers: number;
  private next: number = 0;

  constructor(inputs: readonly Uint8Array[], workers: number) {
    this.inputs = inputs;
    this.workers = workers;
  }

  async work(execute: Execute, onExecution: (index: number, execution: Execution) => void): Promise<void> {
    const pending: { index: number; execution: Promise<Execution> }[] = [];
    const requestUpTo = (wanted: number): void => {
      const share = Math.ceil((this.inputs.length - this.next) / this.workers);
      while (pending.length < Math.min(wanted, this.workers === 1 ? wanted : share) && this.next < this.inputs.length) {
        const execution = execute(this.inputs[this.next]);
        // After a fault, nobody awaits the later runs, so their rejections must not go unhandled.
        execution.catch(() => undefined);
        pending.push({ index: this.next++, execution });
      }
    };
    try {
      requestUpTo(this.workers === 1 ? MAX_INPUTS_AHEAD : 1);
      for (let oldest, since = performance.now(); (oldest = pending.shift()); since = performance.now()) {
        const execution = await oldest.execution;
        const quick = this.workers === 1 || performance.now() - since < QUICK_RUN_MS;
        if (pending.length <= MAX_INPUTS_AHEAD / 2) requestUpTo(quick ? MAX_INPUTS_AHEAD : 1);
        onExecution(oldest.index, execution);
      }
    } finally {
      // After a fault in one worker, the others start nothing new.
      this.next = this.inputs.length;
    }
  }
}

/** Puts the first, the last and the middle test first, for a fair sample: tests often go from small to large. */
function orderForSampling(indices: readonly number[]): number[] {
  const sorted = indices.toSorted((a, b) => a - b);
  return [...new Set([sorted[0], sorted[sorted.length - 1], sorted[sorted.length >> 1], ...sorted])];
}

async function rerunAlone(
  program: Runnable,
  doubtfulTimeouts: ReadonlyMap<number, Run>,
  runAgain: (index: number) => Promise<Run>,
  overloaded: boolean,
  onRun: OnRun,
): Promise<void> {
  let confirmed = 0;
  let loadMatters = overloaded;
  for (const index of orderForSampling([...doubtfulTimeouts.keys()])) {
    const first = doubtfulTimeouts.get(index) as Run;
    const plainlyOver = first.ending !== 'wall' && first.timeMs > NOISE_FACTOR * program.limits.cpuSeconds * 1000;
    if (plainlyOver && confirmed >= TIMEOUTS_TO_RULE_OUT_LOAD && !loadMatters) {
      onRun(index, first);
      continue;
    }
    const run = await runAgain(index);
    if (run.failure?.verdict === 'time-limit' && run.timeMs * NOISE_FACTOR > first.timeMs) confirmed++;
    else loadMatters = true;
    onRun(index, run);
  }
}

/**
 * Runs a program on each input, in up to `jobs` of the runner's slots, and reports each final run. A time-out that
 * other runs may have caused is not final: that input is run again at the end, with nothing else on the runner.
 */
export async function runAll(
  program: Runnable,
  inputs: readonly Uint8Array[],
  jobs: number,
  runner: Runner,
  onRun: OnRun,
): Promise<void> {
  const doubtfulTimeouts: Map<number, Run> = new Map();
  const workers = Math.min(jobs, inputs.length);
  const queue = new InputQueue(inputs, workers);
  const work = (): Promise<void> =>
    runner.withExecutor(program, (execute, slot) =>
      queue.work(execute, (index, execution) => {
        const run = concludeRun(program, execution, runner.sandboxed);
        if (slot.shared && run.failure?.verdict === 'time-limit' && loadMayExplain(run))
          doubtfulTimeouts.set(index, run);
        else onRun(index, run);
      }),
    );
  for (const result of await Promise.allSettled(Array.from({ length: workers }, work))) {
    if (result.status === 'rejected') throw result.reason;
  }
  if (doubtfulTimeouts.size === 0) return;
  // With more jobs than cores, wall-clock time says nothing about a program's speed.
  const overloaded = jobs > availableParallelism() && [...doubtfulTimeouts.values()].some(isWallClockTimed);
  await runner.withExecutor(
    program,
    (execute) => {
      const runAgain = async (index: number): Promise<Run> =>
        concludeRun(program, await execute(inputs[index]), runner.sandboxed);
      return rerunAlone(program, doubtfulTimeouts, runAgain, overloaded, onRun);
    },
    { alone: true },
  );
}
