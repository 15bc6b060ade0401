import { countCapturedByCells } from './capture-cells.js';
import { countCapturedByRows, MAX_ROW_WIDTH } from './capture-rows.js';
import type { Park, Plan } from '../park.js';

/**
 * Returns how many T-Rexes a valid plan captures. The count equals `replay`'s, but takes one pass for all the T-Rexes:
 * it runs time backwards, growing the set of squares from which a T-Rex can still get out. With `headStart`, the drops
 * begin that many hours before the T-Rexes move.
 */
export function countCaptured(park: Park, plan: Plan, headStart: number = 0): number {
  return (park.size <= MAX_ROW_WIDTH ? countCapturedByRows : countCapturedByCells)(park, plan, headStart);
}
