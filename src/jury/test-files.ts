import { dirname, join, resolve } from 'node:path';
import { BlackoutError } from '../problem/error.js';
import type { Park, Plan } from '../problem/park.js';
import { parsePark } from '../problem/parse-park.js';
import { parsePlan } from '../problem/parse-plan.js';
import { describeRemark } from '../problem/scanner.js';
import { packagePath } from '../system/package.js';
import { solutionOf, type Solution } from '../solve/solution.js';
import { displayName, readUpTo } from '../system/read.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import { hashPark, isProven, manifestIn, type ManifestEntry } from './manifest.js';

export function bundledTests(): string {
  return packagePath('testdata');
}

let bundledManifest: readonly ManifestEntry[] | undefined;

/** As `manifestIn`, but the bundled manifest is read only once. */
export function manifestOf(folder: string): readonly ManifestEntry[] | undefined {
  return resolve(folder) === bundledTests() ? (bundledManifest ??= manifestIn(folder)) : manifestIn(folder);
}

export function certificatePathOf(inputPath: string): string {
  return `${inputPath.replace(/\.in$/i, '')}.proof.json`;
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

function asOptimal(solution: Solution): Solution {
  return { ...solution, upperBound: solution.captured, optimal: true };
}

/** A stored answer, replayed, and optimal if the manifest holds a proof for it. */
export function readAnswer(
  park: Park,
  parkHash: string,
  path: string,
  manifest: readonly ManifestEntry[] | undefined,
): Solution {
  const solution = solutionOf(park, readAnswerPlan(park, path));
  return !solution.optimal && isProven(manifest, parkHash, solution.drops) ? asOptimal(solution) : solution;
}

/** An answer outside a test set. Only if it needs a proof, the manifest beside it is read, and then the bundled one. */
export function readLoneAnswer(park: Park, path: string): Solution {
  const solution = solutionOf(park, readAnswerPlan(park, path));
  const isProvenIn = (folder: string): boolean => {
    try {
      return isProven(manifestOf(folder), hashPark(park), solution.drops);
    } catch {
      // An answer can lie anywhere, and a manifest that cannot be read only leaves it unproven.
      return false;
    }
  };
  return !solution.optimal && [dirname(path), bundledTests()].some(isProvenIn) ? asOptimal(solution) : solution;
}

export function bundledEntryOf(park: Park): ManifestEntry | undefined {
  const parkHash = hashPark(park);
  return manifestOf(bundledTests())?.find(({ parkSha256 }) => parkSha256 === parkHash);
}

/** The bundled test's file with this park. */
export function bundledPathOf(park: Park): string | undefined {
  const entry = bundledEntryOf(park);
  return entry && join(bundledTests(), `${entry.name}.in`);
}

export function bundledAnswer(park: Park): Solution | undefined {
  const path = bundledPathOf(park);
  if (path === undefined || hashPark(readPark(path)) !== hashPark(park)) return undefined;
  return readLoneAnswer(park, path.replace(/\.in$/, '.ans'));
}
