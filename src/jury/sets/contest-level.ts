import { swapped } from '../../problem/hints/misreadings.js';
import { formatPlan, inlandStarts, type Park } from '../../problem/park.js';
import { parsePlan } from '../../problem/parse/parse-plan.js';
import { countCaptured } from '../../problem/simulate/capture.js';
import { greedy } from '../../solve/greedy.js';
import { minCut } from '../../solve/min-cut.js';
import type { Solution } from '../../solve/solution.js';
import { solveQuickly } from '../../solve/solve.js';

/** A level is named by the weakest solver that finds the best plan: greedy, min-cut, or neither. */
export type Level = 'easy' | 'medium' | 'hard';

/** Returns a plan that, if it is optimal, makes the park a test of this level. The cheap checks come first. */
export function screenPark(park: Park, level: Level): Solution | undefined {
  const inlandCount = inlandStarts(park).length;
  const byGreedy = countCaptured(park, greedy(park));
  if (inlandCount < park.rexes.length || (level !== 'easy' && byGreedy === inlandCount)) return undefined;
  const byMinCut = level === 'easy' ? byGreedy : countCaptured(park, minCut(park));
  if (level === 'medium' && byMinCut <= byGreedy) return undefined;
  if (level === 'hard' && byMinCut === inlandCount) return undefined;

  const quick = solveQuickly(park);
  const { drops, captured } = quick;
  const isSuitable =
    level === (byGreedy >= captured ? 'easy' : byMinCut >= captured ? 'medium' : 'hard') &&
    captured >= byMinCut &&
    [[], swapped(drops)].every((plan) => countCaptured(park, plan) < captured) &&
    parsePlan(park, formatPlan(drops), { strict: true }).valid;
  return isSuitable ? quick : undefined;
}
