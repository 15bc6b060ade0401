import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { BlackoutError } from '../problem/error.js';
import type { Park } from '../problem/park.js';
import { causeOf } from '../system/error.js';
import { packagePath } from '../system/package.js';
import {
  askHorizon,
  closeGap,
  type OracleReply,
  type Oracle,
  type ProofProgress,
  type ProvenSolution,
} from '../solve/prove/proof.js';
import type { Solution } from '../solve/solution.js';
import type { Question } from './highs-worker.js';

export interface ProofOptions {
  /** The time to spend on one park. */
  readonly seconds: number;
  /** Aborting keeps what has been shown so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: ProofProgress) => void;
  readonly onNotice?: (message: string) => void;
}

/** HiGHS looks at its clock seldom, so a question that is this far past its time is ended from outside. */
const OVERRUN_SECONDS = 0.5;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

async function withOracle<Result>(
  { seconds, signal, onNotice }: ProofOptions,
  use: (oracle: Oracle) => Promise<Result>,
): Promise<Result> {
  if (!(seconds > 0)) throw new BlackoutError(`the time for a proof must be above 0 seconds, not ${seconds}`);
  let deadline = performance.now() + seconds * 1000;
  let worker: Worker | undefined;
  const oracle: Oracle = {
    secondsLeft: () => (signal?.aborted ? 0 : Math.max(0, deadline - performance.now()) / 1000),
    async ask(program, slice) {
      worker ??= new Worker(packagePath('dist', 'highs-worker.js'), { execArgv: [] });
      const overdue = AbortSignal.timeout(Math.min(Math.ceil((slice + OVERRUN_SECONDS) * 1000), LONGEST_TIMER_MS));
      const stop = signal ? AbortSignal.any([signal, overdue]) : overdue;
      try {
        worker.postMessage({ program, seconds: slice } satisfies Question, []);
        return ((await once(worker, 'message', { signal: stop })) as [OracleReply])[0];
      } catch (error) {
        if (!overdue.aborted && !signal?.aborted) {
          onNotice?.(`the proof was given up, because HiGHS failed: ${causeOf(error)}`);
          deadline = 0;
        }
        await worker.terminate();
        worker = undefined;
        return { status: 'unknown' };
      }
    },
  };
  try {
    return await use(oracle);
  } finally {
    await worker?.terminate();
  }
}

/** Tries to prove a solution optimal, and takes any better plan that turns up. */
export function prove(park: Park, solution: Solution, options: ProofOptions): Promise<ProvenSolution> {
  return withOracle(options, (oracle) => closeGap(park, solution, oracle, options.onProgress));
}

/** Asks again the one question that a recorded proof rests on. Only `infeasible` confirms it. */
export function redoProof(
  park: Park,
  best: number,
  hours: number,
  options: ProofOptions,
): Promise<OracleReply['status']> {
  return withOracle(options, async (oracle) => (await askHorizon(park, best + 1, hours, oracle, Infinity)).status);
}
