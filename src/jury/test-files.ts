import { BlackoutError } from '../problem/error.js';
import type { Park, Plan } from '../problem/park.js';
import { parsePark } from '../problem/parse-park.js';
import { parsePlan } from '../problem/parse-plan.js';
import { describeRemark } from '../problem/scanner.js';
import { packagePath } from '../system/package.js';
import { solutionOf, type Solution } from '../solve/solution.js';
import { displayName, readUpTo } from '../system/read.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import { isProven, type ManifestEntry } from './manifest.js';

export function bundledTests(): string {
  return packagePath('testdata');
}

/** Reads a park or plan. One that is too large is cut short, and its parser refuses it. */
export function readLimited(path: string): Uint8Array {
  return readUpTo(path, MAX_FILE_BYTES);
}

export function readPark(path: string): Park {
  return parsePark(readLimited(path), displayName(path));
}

/** Reads the jury's plan. A fault in it is a broken test. */
function readAnswerPlan(park: Park, path: string): Plan {
  const parsed = parsePlan(park, readLimited(path));
  if (!parsed.valid)
    throw new BlackoutError(`the answer is not a valid plan: ${describeRemark(parsed.fault, displayName(path))}`);
  return parsed.plan;
}

/** A stored answer, replayed, and optimal if the manifest holds a proof for it. */
export function readAnswer(
  park: Park,
  parkHash: string,
  path: string,
  manifest: readonly ManifestEntry[] | undefined,
): Solution {
  const solution = solutionOf(park, readAnswerPlan(park, path));
  if (solution.optimal || !isProven(manifest, parkHash, solution.drops)) return solution;
  return { ...solution, upperBound: solution.captured, optimal: true };
}
