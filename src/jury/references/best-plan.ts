import { inlandStarts, type Park } from '../../problem/park.js';
import { MAX_BOARD_SIZE } from '../../solve/anneal/flood-kernel.js';
import { QUICKEST } from '../../solve/prove/tactics.js';
import { combine, type ProvenSolution } from '../../solve/solution.js';
import { solveQuickly } from '../../solve/solve.js';
import { annealFurther, FEW_REXES, prove, search, type Searched } from './prove.js';
import type { ReferenceOptions } from './reference.js';

/** Below these, annealing to the end takes less time than starting HiGHS. */
const LEAST_SIZE = 13;
const LEAST_EFFORT = 0.25;
/** In pivots times rows. It takes a little longer than annealing to the end. */
const SEARCH_WORK = 20_000_000;

function suitsSearch(park: Park, effort: number): boolean {
  const fitsBoard = park.size >= LEAST_SIZE && park.size <= MAX_BOARD_SIZE;
  return fitsBoard && inlandStarts(park).length <= FEW_REXES && effort >= LEAST_EFFORT;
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
): Promise<Searched> {
  const quick = known ? combine(known, solveQuickly(park)) : solveQuickly(park);
  if (!suitsSearch(park, effort)) {
    const annealed = await annealFurther(park, quick, effort, options);
    return options.prove ? prove(park, name, annealed, options) : annealed;
  }
  const work = effort * SEARCH_WORK;
  const searched: Searched = options.prove
    ? await prove(park, name, quick, options, work)
    : await search(park, quick, { tactics: QUICKEST, work, seconds: 0 }, options);
  // The search can spend all its work on one group of T-Rexes, where annealing soon captures another.
  return { ...(await annealFurther(park, searched, effort, options)), isCutShort: searched.isCutShort };
}
