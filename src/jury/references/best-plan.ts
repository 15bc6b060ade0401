import { inlandStarts, type Park } from '../../problem/park.js';
import { MAX_BOARD_SIZE } from '../../solve/anneal/flood-kernel.js';
import { WORK_PER_REPORT, type SearchProgress } from '../../solve/prove/run-search.js';
import { DEFAULT_TACTICS } from '../../solve/prove/tactics.js';
import { combine, type ProvenSolution } from '../../solve/solution.js';
import { solveQuickly } from '../../solve/solve.js';
import { annealFurther, FEW_REXES, prove, search, type SearchResult } from './prove.js';
import type { ReferenceOptions } from './reference.js';

/** For a smaller park or a lower effort, a full annealing takes less time than starting HiGHS. */
const MIN_SEARCH_SIZE = 13;
const MIN_SEARCH_EFFORT = 0.25;
/** The search's work limit, in pivots times rows. About one contest park in a hundred needs more than half of it. */
const MAX_SEARCH_WORK = 40_000_000;

function suitsSearch(park: Park, effort: number): boolean {
  const fitsBoard = park.size >= MIN_SEARCH_SIZE && park.size <= MAX_BOARD_SIZE;
  return fitsBoard && inlandStarts(park).length <= FEW_REXES && effort >= MIN_SEARCH_EFFORT;
}

/**
 * Returns the best plan found within a fixed amount of work, so the result is the same on every machine. The option
 * `prove` lets the same search go on for longer. If interrupted, it returns the best plan so far.
 */
export async function findBestPlan(
  park: Park,
  name: string,
  { effort = 1, ...options }: ReferenceOptions & { readonly effort?: number },
  known?: ProvenSolution,
): Promise<SearchResult> {
  const quick = known ? combine(known, solveQuickly(park)) : solveQuickly(park);
  if (!suitsSearch(park, effort)) {
    const annealed = await annealFurther(park, quick, effort, options);
    return options.prove ? prove(park, name, annealed, options) : annealed;
  }
  // The search can spend all its work on one group of T-Rexes, in a park where annealing captures another group.
  const budget = { work: effort * MAX_SEARCH_WORK, annealingEffort: effort };
  let isWorkSpent = false;
  const reportProgress = ({ best, workDone }: SearchProgress): void => {
    isWorkSpent = workDone >= budget.work;
    if (best.optimal || isWorkSpent || workDone < WORK_PER_REPORT) return;
    const spent = `${Math.floor((100 * workDone) / budget.work)}% of the work limit used`;
    options.onProgress?.({ activity: `solving ${name}: best ${best.captured}, bound ${best.upperBound}; ${spent}` });
  };
  const searched: SearchResult = options.prove
    ? await prove(park, name, quick, options, budget)
    : await search(park, quick, { tactics: DEFAULT_TACTICS, ...budget, seconds: 0 }, options, reportProgress);
  if (isWorkSpent) return searched;
  // A search that failed, or ran out of groups to try, leaves its work to annealing. So does an unfinished proof.
  return { ...(await annealFurther(park, searched, effort, options)), isCutShort: searched.isCutShort };
}
