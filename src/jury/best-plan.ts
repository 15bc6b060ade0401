import { inlandStarts, type Park } from '../problem/park.js';
import { MAX_BOARD_SIZE } from '../solve/anneal/flood-kernel.js';
import { combine, type ProvenSolution } from '../solve/solution.js';
import { solveQuickly, solveUntil } from '../solve/solve.js';
import type { Observer } from '../system/progress.js';
import { certifyWithin, FEW_REXES, prove, solveFurther, type ProofOptions } from './prove.js';

/** Below these, annealing to the end takes less time than starting HiGHS. */
const LEAST_SIZE = 13;
const LEAST_EFFORT = 0.25;
/** To the end of the dives. It takes about as long as annealing to the end. */
const REFERENCE_PIVOTS = 40_000;

export interface Solved extends ProvenSolution {
  /** HiGHS failed, so another run may find a better plan. */
  readonly isCutShort?: boolean;
}

/** The best plan that a counted amount of work finds: by the search for a certificate, and if that leaves a gap, by annealing. */
export async function solveToBound(park: Park, effort: number, observer: Observer): Promise<Solved> {
  const fits = park.size >= LEAST_SIZE && park.size <= MAX_BOARD_SIZE && inlandStarts(park).length <= FEW_REXES;
  if (!fits || !(effort >= LEAST_EFFORT)) return solveUntil(park, Infinity, effort);
  const { best, isCutShort } = await certifyWithin(park, solveQuickly(park), effort * REFERENCE_PIVOTS, observer);
  const annealed = await solveFurther(park, best, effort, observer);
  observer.signal?.throwIfAborted();
  return { ...annealed, isCutShort };
}

/** The quickest way to a proven plan. If time runs out, the plan is still no worse than `solve`'s. */
export async function solveAndProve(
  park: Park,
  name: string,
  known: ProvenSolution | undefined,
  { effort = 1, ...options }: ProofOptions & { readonly effort?: number },
): Promise<ProvenSolution> {
  const quick = known ? combine(known, solveQuickly(park)) : solveQuickly(park);
  // The proof anneals as it goes, but only in a park that fits a board.
  if (park.size > MAX_BOARD_SIZE) return prove(park, name, await solveFurther(park, quick, effort, options), options);
  return solveFurther(park, await prove(park, name, quick, options), effort, options);
}
