import { BlackoutError } from '../../problem/error.js';
import { inlandStarts, type Park } from '../../problem/park.js';
import { askHorizon, closeGap, type Oracle, type OracleReply } from '../../solve/prove/integer-proof.js';
import type { SearchLimits, SearchProgress } from '../../solve/prove/run-search.js';
import { QUICKEST } from '../../solve/prove/tactics.js';
import { combine, type ProvenSolution, type Solution } from '../../solve/solution.js';
import { solveUntil } from '../../solve/solve.js';
import { describeError } from '../../system/system-error.js';
import type { Observer } from '../../system/progress.js';
import { runJob } from '../highs/thread-pool.js';
import type { WorkerJob } from '../highs/highs-worker.js';

/** Aborting keeps what has been shown so far. */
export interface ProofOptions extends Observer {
  /** The time to spend on each proof. The default is 120. */
  readonly proofSeconds?: number;
}

export interface SearchResult extends ProvenSolution {
  /** HiGHS failed, so another run may find a better plan. */
  readonly isCutShort?: boolean;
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
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Gives false if HiGHS failed. */
async function runFor<Reply>(
  job: WorkerJob,
  seconds: number,
  { signal, onNotice }: Observer,
  onReply: (reply: Reply) => void,
): Promise<boolean> {
  const stop = new AbortController();
  const end = (): void => stop.abort();
  const timer = setTimeout(end, Math.min(seconds * 1000, MAX_TIMER_MS));
  signal?.addEventListener('abort', end);
  try {
    if (!signal?.aborted) await runJob(job, stop.signal, onReply);
    return true;
  } catch (error) {
    if (!stop.signal.aborted) onNotice?.(`the search for a proof was given up: ${describeError(error)}`);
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
      if (!(await runFor({ kind: 'binary', program, seconds }, seconds + OVERRUN_SECONDS, observer, take)))
        deadline = 0;
      return answer;
    },
  };
}

/** Looks for a certificate and for better plans. */
export async function search(
  park: Park,
  start: ProvenSolution,
  allowance: SearchLimits,
  observer: Observer,
  onReport?: (progress: SearchProgress) => void,
): Promise<SearchResult> {
  if (start.optimal) return start;
  let best = start;
  const take = ({ best: found, workDone }: SearchProgress): void => {
    best = combine(best, found);
    onReport?.({ best, workDone });
  };
  // One step in a large park can take long, so where no work is owed, the clock ends the search from outside.
  const seconds = allowance.work > 0 ? Infinity : allowance.seconds;
  const hasRun = await runFor({ kind: 'search', park, start, ...allowance }, seconds, observer, take);
  return hasRun ? best : { ...best, isCutShort: true };
}

/** Anneals to the end, or to the bound. It runs off the main thread, so that an interruption can keep `start`. */
export async function annealFurther(
  park: Park,
  start: ProvenSolution,
  effort: number,
  observer: Observer,
): Promise<ProvenSolution> {
  if (start.optimal) return start;
  const enough = start.upperBound;
  let found: Solution | undefined;
  const take = (reply: Solution): void => void (found = reply);
  const hasRun = await runFor({ kind: 'anneal', park, enough, effort }, Infinity, observer, take);
  return combine(start, hasRun ? found : solveUntil(park, enough, effort));
}

/** Tries to prove a solution optimal in the time given, or until the `owed` work is done. It takes any better plan that turns up. */
export async function prove(
  park: Park,
  name: string,
  start: ProvenSolution,
  options: ProofOptions,
  owed: Pick<SearchLimits, 'work' | 'annealingEffort'> = { work: 0 },
): Promise<ProvenSolution> {
  const oracle = oracleFor(options);
  const tell = ({ captured, upperBound }: Pick<ProvenSolution, 'captured' | 'upperBound'>, more: string = ''): void => {
    if (captured < upperBound)
      options.onProgress?.({ activity: `proving ${name}: best ${captured}, bound ${upperBound}${more}` });
  };
  tell(start);
  const seconds = (options.proofSeconds ?? PROOF_SECONDS) * (inlandStarts(park).length > FEW_REXES ? CROWDED_SHARE : 1);
  let told = start;
  const searched = await search(park, start, { tactics: QUICKEST, ...owed, seconds }, options, ({ best }) => {
    if (best.captured !== told.captured || best.upperBound !== told.upperBound) tell((told = best));
  });
  return closeGap(park, searched, oracle, (state) =>
    tell(state, `; can ${state.count} be held for ${state.hours} hours?`),
  );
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
