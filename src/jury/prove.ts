import { BlackoutError } from '../problem/error.js';
import { inlandStarts, type Park } from '../problem/park.js';
import { askHorizon, closeGap, type Oracle, type OracleReply } from '../solve/prove/integer-proof.js';
import { combine, type ProvenSolution, type Solution } from '../solve/solution.js';
import { solveUntil } from '../solve/solve.js';
import { causeOf } from '../system/error.js';
import type { Observer } from '../system/progress.js';
import { runJob } from './highs-thread.js';
import type { WorkerJob } from './highs-worker.js';

/** Aborting keeps what has been shown so far. */
export interface ProofOptions extends Observer {
  /** The time to spend on each proof. The default is 120. */
  readonly proofSeconds?: number;
}

export const PROOF_SECONDS = 120;
/** With more T-Rexes, there can be too many groups to give each a case. The integer program takes them all at once. */
export const FEW_REXES = 12;
/** In such a park, the search for a certificate gets this share of the time. */
const CROWDED_SHARE = 0.25;
/** HiGHS looks at its clock seldom, so a question that is this far past its time is ended from outside. */
const OVERRUN_SECONDS = 0.5;
/** A timer may fire this much too early. */
const TIMER_SLACK_MS = 2;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Gives false if HiGHS failed. */
async function runFor<Reply>(
  job: WorkerJob,
  seconds: number,
  { signal, onNotice }: Observer,
  onReply: (reply: Reply) => void,
): Promise<boolean> {
  const stop = new AbortController();
  const end = (): void => stop.abort();
  const timer = setTimeout(end, Math.min(seconds * 1000, LONGEST_TIMER_MS));
  signal?.addEventListener('abort', end);
  try {
    if (!signal?.aborted) await runJob(job, stop.signal, onReply);
    return true;
  } catch (error) {
    if (!stop.signal.aborted) onNotice?.(`the search for a proof was given up: ${causeOf(error)}`);
    return stop.signal.aborted;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
  }
}

function oracleFor({ proofSeconds = PROOF_SECONDS, ...observer }: ProofOptions): Oracle {
  if (!(proofSeconds > 0)) throw new BlackoutError(`the time for a proof must be above 0 seconds, not ${proofSeconds}`);
  let deadline = performance.now() + proofSeconds * 1000;
  return {
    secondsLeft: () =>
      observer.signal?.aborted ? 0 : Math.max(0, deadline - performance.now() - TIMER_SLACK_MS) / 1000,
    async ask(program, seconds) {
      let answer: OracleReply = { status: 'unknown' };
      const take = (reply: OracleReply): void => void (answer = reply);
      if (!(await runFor({ program, seconds }, seconds + OVERRUN_SECONDS, observer, take))) deadline = 0;
      return answer;
    },
  };
}

/**
 * Looks for a certificate and for better plans. Its limit is counted in work, so every machine gets the same result,
 * unless it `isCutShort` by a failure of HiGHS.
 */
export async function certifyWithin(
  park: Park,
  start: ProvenSolution,
  mostPivots: number,
  observer: Observer,
): Promise<{ best: ProvenSolution; isCutShort: boolean }> {
  let best = start;
  const take = (found: ProvenSolution): void => void (best = combine(best, found));
  const isCutShort = !best.optimal && !(await runFor({ park, start, mostPivots }, Infinity, observer, take));
  return { best, isCutShort };
}

/** `solveUntil` off the main thread, so that it can be interrupted. It then gives undefined. */
export async function solveOnThread(
  park: Park,
  enough: number,
  effort: number,
  observer: Observer,
): Promise<Solution | undefined> {
  let found: Solution | undefined;
  const hasRun = await runFor<Solution>({ park, enough, effort }, Infinity, observer, (reply) => (found = reply));
  return hasRun ? found : solveUntil(park, enough, effort);
}

/** Runs the solvers to their end or to the bound. An interruption keeps `start`. */
export async function solveFurther(
  park: Park,
  start: ProvenSolution,
  effort: number,
  observer: Observer,
): Promise<ProvenSolution> {
  return start.optimal ? start : combine(start, await solveOnThread(park, start.upperBound, effort, observer));
}

/** Tries to prove a solution optimal in the time given, and takes any better plan that turns up. */
export async function prove(
  park: Park,
  name: string,
  start: ProvenSolution,
  options: ProofOptions,
): Promise<ProvenSolution> {
  const oracle = oracleFor(options);
  if (start.optimal) return start;
  const tell = ({ captured, upperBound }: Pick<ProvenSolution, 'captured' | 'upperBound'>, more: string = ''): void =>
    options.onProgress?.({ activity: `proving ${name}: best ${captured}, bound ${upperBound}${more}` });

  let best = start;
  tell(best);
  const seconds = (options.proofSeconds ?? PROOF_SECONDS) * (inlandStarts(park).length > FEW_REXES ? CROWDED_SHARE : 1);
  await runFor<ProvenSolution>({ park, start, mostPivots: Infinity }, seconds, options, (found) => {
    best = combine(best, found);
    if (!best.optimal) tell(best);
  });
  return closeGap(park, best, oracle, (state) => tell(state, `; can ${state.count} be held for ${state.hours} hours?`));
}

/** Asks again the one question that a proof without a certificate rests on. Only `infeasible` confirms it. */
export async function redoProof(
  park: Park,
  best: number,
  hours: number,
  options: ProofOptions,
): Promise<OracleReply['status']> {
  return (await askHorizon(park, best + 1, hours, oracleFor(options), Infinity)).status;
}
