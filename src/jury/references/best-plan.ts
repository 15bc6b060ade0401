import { inlandStarts, type Park } from '../../problem/park.js';
import { MAX_BOARD_SIZE } from '../../solve/anneal/flood-kernel.js';
import { WORK_PER_REPORT, type SearchProgress } from '../../solve/prove/run-search.js';
import { QUICKEST } from '../../solve/prove/tactics.js';
import { combine, type ProvenSolution } from '../../solve/solution.js';
import { solveQuickly } from '../../solve/solve.js';
import { annealFurther, FEW_REXES, prove, search, type SearchResult } from './prove.js';
import type { ReferenceOptions } from './reference.js';

/** Below these, annealing to the end takes less time than starting HiGHS. */
const MIN_SIZE = 13;
const MIN_EFFORT = 0.25;
/** The limit is in pivots times rows. About one contest park in a hundred needs more than half of it. */
const SEARCH_WORK = 40_000_000;
/** The search can spend all its work on one group of T-Rexes, where a short annealing soon captures another. */
const ANNEALING_SHARE = 0.25;

function suitsSearch(park: Park, effort: number): boolean {
  const fitsBoard = park.size >= MIN_SIZE && park.size <= MAX_BOARD_SIZE;
  return fitsBoard && inlandStarts(park).length <= FEW_REXES && effort >= MIN_EFFORT;
}

/**
 * The best plan that a counted amount of work finds, so the same on every machine. `prove` lets the same search go on
 * for longer. An interruption keeps what was found.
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
  const owed = { work: effort * SEARCH_WORK, annealingEffort: effort * ANNEALING_SHARE };
  let isWorkSpent = false;
  const tell = ({ best, workDone }: SearchProgress): void => {
    isWorkSpent = workDone >= owed.work;
    if (best.optimal || isWorkSpent || workDone < WORK_PER_REPORT) return;
    const spent = `${Math.floor((100 * workDone) / owed.work)}% of the work limit used`;
    options.onProgress?.({ activity: `solving ${name}: best ${best.captured}, bound ${best.upperBound}; ${spent}` });
  };
  const searched: SearchResult = options.prove
    ? await prove(park, name, quick, options, owed)
    : await search(park, quick, { tactics: QUICKEST, ...owed, seconds: 0 }, options, tell);
  if (isWorkSpent) return searched;
  // A search that failed, or ran out of groups to try, leaves its work to annealing. So does an unfinished proof.
  return { ...(await annealFurther(park, searched, effort, options)), isCutShort: searched.isCutShort };
}
