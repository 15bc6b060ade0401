import { BlackoutError } from '../../problem/error.js';
import { inlandStarts, type Park } from '../../problem/park.js';
import { askHorizon, closeGap, type Oracle, type OracleReply } from '../../solve/prove/integer-proof.js';
import type { SearchLimits, SearchProgress } from '../../solve/prove/run-search.js';
import { DEFAULT_TACTICS } from '../../solve/prove/tactics.js';
import { combine, type ProvenSolution, type Solution } from '../../solve/solution.js';
import { solveUntil } from '../../solve/solve.js';
import { describeError } from '../../system/system-error.js';
import type { Observer } from '../../system/progress.js';
import { runJob } from '../highs/thread-pool.js';
import type { WorkerJob } from '../highs/highs-worker.js';

/** Aborting `signal` keeps the plan and the bound that were found so far. */
export interface ProofOptions extends Observer {
  /** The time to spend on each proof. The default is 120. */
  readonly proofSeconds?: number;
}

export interface SearchResult extends ProvenSolution {
  /** HiGHS failed, so another run may find a better plan. */
  readonly isCutShort?: boolean;
}

export const PROOF_SECONDS = 120;
/**
 * With more T-Rexes than this, there can be too many groups to give each its own case in a certificate. The integer
 * program handles all groups at once.
 */
export const FEW_REXES = 12;
/** In a park with more than FEW_REXES, the search for a certificate gets this share of the time. */
const CROWDED_TIME_SHARE = 0.25;
/** HiGHS seldom checks its time limit, so its thread is terminated once it is this far past the limit. */
const OVERRUN_SECONDS = 0.5;
/** A timer may fire this much too early. */
const TIMER_SLACK_MS = 2;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Runs a job on a worker thread for at most `seconds`. Returns false if HiGHS failed. */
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
    if (!stop.signal.aborted) onNotice?.(`the search stopped early: ${describeError(error)}`);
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
      const handleReply = (reply: OracleReply): void => void (answer = reply);
      if (!(await runFor({ kind: 'binary', program, seconds }, seconds + OVERRUN_SECONDS, observer, handleReply)))
        deadline = 0;
      return answer;
    },
  };
}

/** Looks for a certificate and for better plans. */
export async function search(
  park: Park,
  start: ProvenSolution,
  limits: SearchLimits,
  observer: Observer,
  onReport?: (progress: SearchProgress) => void,
): Promise<SearchResult> {
  if (start.optimal) return start;
  let best = start;
  const handleReply = ({ best: found, workDone }: SearchProgress): void => {
    best = combine(best, found);
    onReport?.({ best, workDone });
  };
  // One step in a large park can take long, so a search with no work budget is ended from outside when its time is up.
  const seconds = limits.work > 0 ? Infinity : limits.seconds;
  const hasRun = await runFor({ kind: 'search', park, start, ...limits }, seconds, observer, handleReply);
  return hasRun ? best : { ...best, isCutShort: true };
}

/**
 * Anneals until the effort is spent or the bound is reached. Annealing runs off the main thread, so that an
 * interruption can still return `start`.
 */
export async function annealFurther(
  park: Park,
  start: ProvenSolution,
  effort: number,
  observer: Observer,
): Promise<ProvenSolution> {
  if (start.optimal) return start;
  const enough = start.upperBound;
  let found: Solution | undefined;
  const handleReply = (reply: Solution): void => void (found = reply);
  const hasRun = await runFor({ kind: 'anneal', park, enough, effort }, Infinity, observer, handleReply);
  return combine(start, hasRun ? found : solveUntil(park, enough, effort));
}

/**
 * Tries to prove a solution optimal in the time given. The work in `budget` is done even if it takes longer. Any better
 * plan that turns up replaces the solution's.
 */
export async function prove(
  park: Park,
  name: string,
  start: ProvenSolution,
  options: ProofOptions,
  budget: Pick<SearchLimits, 'work' | 'annealingEffort'> = { work: 0 },
): Promise<ProvenSolution> {
  const oracle = oracleFor(options);
  const reportProgress = (
    { captured, upperBound }: Pick<ProvenSolution, 'captured' | 'upperBound'>,
    suffix: string = '',
  ): void => {
    if (captured < upperBound)
      options.onProgress?.({ activity: `proving ${name}: best ${captured}, bound ${upperBound}${suffix}` });
  };
  reportProgress(start);
  const seconds =
    (options.proofSeconds ?? PROOF_SECONDS) * (inlandStarts(park).length > FEW_REXES ? CROWDED_TIME_SHARE : 1);
  let reported = start;
  const searched = await search(park, start, { tactics: DEFAULT_TACTICS, ...budget, seconds }, options, ({ best }) => {
    if (best.captured !== reported.captured || best.upperBound !== reported.upperBound)
      reportProgress((reported = best));
  });
  return closeGap(park, searched, oracle, (state) =>
    reportProgress(state, `; can ${state.count} be held for ${state.hours} hours?`),
  );
}

/**
 * Checks a proof that has no certificate, by asking HiGHS again whether `best + 1` T-Rexes can be held for `hours`
 * hours. Only `infeasible` confirms the proof.
 */
export async function redoProof(
  park: Park,
  best: number,
  hours: number,
  options: ProofOptions,
): Promise<OracleReply['status']> {
  return (await askHorizon(park, best + 1, hours, oracleFor(options), Infinity)).status;
}
