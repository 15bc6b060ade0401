import { countCaptured } from '../problem/capture.js';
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

/** Replays a plan. Without a proof, the bound is the number of T-Rexes that start off the border. */
export function solutionOf(park: Park, drops: Plan, upperBound: number = inlandStarts(park).length): Solution {
  const captured = countCaptured(park, drops);
  return { drops, captured, upperBound, optimal: captured === upperBound };
}
