import { countCaptured } from '../problem/simulate/capture.js';
import type { Certificate } from '../problem/proof/certificate.js';
import { inlandStarts, type Park, type Plan } from '../problem/park.js';

export interface Solution {
  readonly drops: Plan;
  /** What replaying `drops` captures. */
  readonly captured: number;
  /** No plan captures more. */
  readonly upperBound: number;
  /** Whether `captured` has reached `upperBound`. */
  readonly optimal: boolean;
}

/** A solution with the evidence for its upper bound, if that is available. */
export interface ProvenSolution extends Solution {
  /** A certificate for `upperBound` that the checker has accepted. */
  readonly certificate?: Certificate;
  /** The integer program found that `upperBound + 1` T-Rexes cannot be held for this many hours. */
  readonly proofHours?: number;
}

/** Replays a plan. Without a proof, the bound is the number of T-Rexes that start off the border. */
export function solutionOf(park: Park, drops: Plan, upperBound: number = inlandStarts(park).length): Solution {
  const captured = countCaptured(park, drops);
  return { drops, captured, upperBound, optimal: captured === upperBound };
}

type Bound = Pick<ProvenSolution, 'upperBound' | 'certificate' | 'proofHours'>;

/**
 * Returns the solution with the tighter of its bound and another. A bound that its plan beats is false, and ignored.
 */
export function withBoundOf(solution: ProvenSolution, other: Bound | undefined): ProvenSolution {
  const { drops, captured, upperBound } = solution;
  if (!other || other.upperBound < captured) return solution;
  const isTighter =
    other.upperBound < upperBound || (other.upperBound === upperBound && !solution.certificate && other.certificate);
  return isTighter ? { ...other, drops, captured, optimal: captured === other.upperBound } : solution;
}

/** The better plan and the tighter bound of two solutions. The first wins a tie. */
export function combine(first: ProvenSolution, second: ProvenSolution | undefined): ProvenSolution {
  return second && second.captured > first.captured ? withBoundOf(second, first) : withBoundOf(first, second);
}
