import { inlandStarts, type Park } from '../problem/park.js';
import { MAX_BOARD_SIZE } from '../solve/anneal/flood-kernel.js';
import { combine, withBoundOf, type ProvenSolution } from '../solve/solution.js';
import { solveQuickly, solveUntil } from '../solve/solve.js';
import type { Observer } from '../system/progress.js';
import { certifyWithin, FEW_REXES, prove, solveFurther, type ProofOptions } from './prove.js';

/** Below these, annealing to the end takes less time than starting HiGHS. */
const LEAST_SIZE = 13;
const LEAST_EFFORT = 0.25;
/** About half the time that annealing to the end takes at effort 1. */
export const REFERENCE_PIVOTS = 20_000;

/**
 * The very plan that `solve` gives, but sooner: annealing stops at a certified bound, above which it could find
 * nothing. A better plan that the proof comes across is not taken, so the plan never depends on the proof.
 */
export async function solveToBound(park: Park, effort: number, observer: Observer): Promise<ProvenSolution> {
  const fits = park.size >= LEAST_SIZE && park.size <= MAX_BOARD_SIZE && inlandStarts(park).length <= FEW_REXES;
  if (!fits || !(effort >= LEAST_EFFORT)) return solveUntil(park, Infinity, effort);
  const quick = solveQuickly(park);
  const proven = await certifyWithin(park, quick, effort * REFERENCE_PIVOTS, observer);
  observer.signal?.throwIfAborted();
  return withBoundOf(
    quick.captured === proven.upperBound ? quick : solveUntil(park, proven.upperBound, effort),
    proven,
  );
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
