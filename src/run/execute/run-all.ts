import { availableParallelism, tmpdir } from 'node:os';
import { explainFailure } from '../causes.js';
import { StartError, textOf, type Execute, type Execution, type Job } from './job.js';
import type { Runner } from './runner.js';
import { requireSpace } from '../../system/write/disk-space.js';
import { findFailure, loadMayExplain, findSuspectedFailure, type Failure, type FailurePatterns } from './outcome.js';
import { requireStarted } from './shell.js';

export interface Run extends Execution {
  readonly failure: Failure | undefined;
  /** For a run with no failure: what to blame if its output turns out to be bad. */
  readonly suspectedFailure: Failure | undefined;
}

type Runnable = Job & FailurePatterns;
type OnRun = (index: number, run: Run) => void;

/** A quick program is given inputs ahead, so that it never waits for the judge. A slow one leaves them to others. */
const QUICK_MS = 20;
const MAX_AHEAD = 32;
/** After this many time-outs in a row that were no better alone, load is not the cause. */
const ENOUGH_CONFIRMED = 3;
/** Times that are closer than this factor are the same but for noise. */
const NOISE = 1.1;

/** A program that the system's loader gave up on has not run at all. */
function requireLibraries({ exitCode, stderr }: Execution): void {
  const complaint = exitCode === 127 && /: (error while loading shared libraries: .*)/.exec(textOf(stderr));
  if (complaint) throw new StartError(`cannot start the program: ${complaint[1]}; install that library`);
}

function concludeRun(program: Runnable, execution: Execution, sandboxed: boolean): Run {
  if (program.isCommand) requireStarted(execution);
  requireLibraries(execution);
  const failure = findFailure(execution, program.limits, program.outOfMemory);
  const suspectedFailure = failure ? undefined : findSuspectedFailure(execution, program);
  // Outside a sandbox, the scratch folder is on a disk.
  if ((failure ?? suspectedFailure)?.verdict === 'runtime-error' && !sandboxed) requireSpace(tmpdir());
  const explain = (found?: Failure): Failure | undefined =>
    found && explainFailure(found, execution, program, sandboxed);
  return { ...execution, failure: explain(failure), suspectedFailure: explain(suspectedFailure) };
}

/** Hands out a program's inputs to its workers. */
class Queue {
  private readonly inputs: readonly Uint8Array[];
  private readonly workers: number;
  private next: number = 0;

  constructor(inputs: readonly Uint8Array[], workers: number) {
    this.inputs = inputs;
    this.workers = workers;
  }

  async work(execute: Execute, onExecution: (index: number, execution: Execution) => void): Promise<void> {
    const asked: { index: number; execution: Promise<Execution> }[] = [];
    const askFor = (wanted: number): void => {
      const share = Math.ceil((this.inputs.length - this.next) / this.workers);
      while (asked.length < Math.min(wanted, this.workers === 1 ? wanted : share) && this.next < this.inputs.length) {
        const execution = execute(this.inputs[this.next]);
        // After a fault, nobody waits for the later ones.
        execution.catch(() => undefined);
        asked.push({ index: this.next++, execution });
      }
    };
    try {
      askFor(this.workers === 1 ? MAX_AHEAD : 1);
      for (let oldest, since = performance.now(); (oldest = asked.shift()); since = performance.now()) {
        const execution = await oldest.execution;
        const quick = this.workers === 1 || performance.now() - since < QUICK_MS;
        if (asked.length <= MAX_AHEAD / 2) askFor(quick ? MAX_AHEAD : 1);
        onExecution(oldest.index, execution);
      }
    } finally {
      // After a fault in one worker, the others start nothing new.
      this.next = this.inputs.length;
    }
  }
}

/** The first, the last and the middle one come first, as tests often go from small to large. */
function sampleFirst(indices: readonly number[]): number[] {
  const sorted = indices.toSorted((a, b) => a - b);
  return [...new Set([sorted[0], sorted[sorted.length - 1], sorted[sorted.length >> 1], ...sorted])];
}

async function runAlone(
  program: Runnable,
  doubtful: ReadonlyMap<number, Run>,
  runAgain: (index: number) => Promise<Run>,
  overloaded: boolean,
  onRun: OnRun,
): Promise<void> {
  let confirmed = 0;
  let loadMatters = overloaded;
  for (const index of sampleFirst([...doubtful.keys()])) {
    const first = doubtful.get(index) as Run;
    const plainlyOver = first.ending !== 'wall' && first.timeMs > NOISE * program.limits.cpuSeconds * 1000;
    if (plainlyOver && confirmed >= ENOUGH_CONFIRMED && !loadMatters) {
      onRun(index, first);
      continue;
    }
    const run = await runAgain(index);
    if (run.failure?.verdict === 'time-limit' && run.timeMs * NOISE > first.timeMs) confirmed++;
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
  const doubtful: Map<number, Run> = new Map();
  const workers = Math.min(jobs, inputs.length);
  const queue = new Queue(inputs, workers);
  const work = (): Promise<void> =>
    runner.withExecutor(program, (execute, slot) =>
      queue.work(execute, (index, execution) => {
        const run = concludeRun(program, execution, runner.sandboxed);
        if (slot.shared && run.failure?.verdict === 'time-limit' && loadMayExplain(run)) doubtful.set(index, run);
        else onRun(index, run);
      }),
    );
  for (const result of await Promise.allSettled(Array.from({ length: workers }, work))) {
    if (result.status === 'rejected') throw result.reason;
  }
  if (doubtful.size === 0) return;
  // With more jobs than cores, the wall clock says nothing of a program.
  const overloaded = jobs > availableParallelism() && [...doubtful.values()].some(({ memoryKb }) => memoryKb === null);
  await runner.withExecutor(
    program,
    (execute) => {
      const runAgain = async (index: number): Promise<Run> =>
        concludeRun(program, await execute(inputs[index]), runner.sandboxed);
      return runAlone(program, doubtful, runAgain, overloaded, onRun);
    },
    { alone: true },
  );
}
