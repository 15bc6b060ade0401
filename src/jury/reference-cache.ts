import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatPlan, type Park } from '../problem/park.js';
import { parsePlan } from '../problem/parse-plan.js';
import { cacheFolder } from '../system/cache.js';
import { writeAtomically } from '../system/write.js';
import { solutionOf, type Solution } from '../solve/solution.js';
import { hashPark } from './manifest.js';

interface CachedReference {
  readonly formatVersion: 1;
  readonly plan: string;
  readonly captured: number;
  readonly upperBound: number;
}

function pathOf(park: Park): string {
  return join(cacheFolder('references-v1'), `${hashPark(park)}.json`);
}

/** The cached solution of a park, replayed. An entry that is damaged, or not true to its plan, is a miss. */
export function cachedSolution(park: Park): Solution | undefined {
  try {
    const { formatVersion, plan, captured, upperBound } = JSON.parse(
      readFileSync(pathOf(park), 'utf8'),
    ) as CachedReference;
    const parsed = parsePlan(park, plan);
    if (formatVersion !== 1 || !parsed.valid || !Number.isInteger(upperBound) || upperBound < captured)
      return undefined;
    const solution = solutionOf(park, parsed.plan, upperBound);
    return solution.captured === captured ? solution : undefined;
  } catch {
    return undefined;
  }
}

/** The better plan and the tighter bound of two solutions. The first wins a tie. */
export function combine(park: Park, first: Solution, second: Solution | undefined): Solution {
  if (!second) return first;
  const { drops, captured } = second.captured > first.captured ? second : first;
  const credible = [first.upperBound, second.upperBound].filter((bound) => bound >= captured);
  return solutionOf(park, drops, Math.min(...credible));
}

export function cacheSolution(park: Park, solution: Solution): void {
  const { drops, captured, upperBound } = combine(park, solution, cachedSolution(park));
  const entry: CachedReference = { formatVersion: 1, plan: formatPlan(drops), captured, upperBound };
  try {
    writeAtomically(pathOf(park), JSON.stringify(entry));
  } catch {
    // The park is then solved again next time, with the same result.
  }
}
