import { dirname, join, resolve } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import type { Park, Square } from '../../problem/park.js';
import { parsePark } from '../../problem/parse-park.js';
import { parsePlan } from '../../problem/parse/parse-plan.js';
import { formatDiagnostic, Scanner, type Diagnostic } from '../../problem/parse/scanner.js';
import { packagePath } from '../../system/package.js';
import { solutionOf, type Solution } from '../../solve/solution.js';
import type { Observer } from '../../system/progress.js';
import { displayName, readUpTo } from '../../system/read.js';
import { MAX_FILE_BYTES } from '../../problem/task.js';
import { hashPark, hashPlan, isProven, manifestIn, type ManifestEntry } from './manifest.js';

interface AnsweredPark {
  readonly name: string;
  readonly park: Park;
  readonly parkHash: string;
  readonly answerPath: string;
}

export function bundledTests(): string {
  return packagePath('testdata');
}

let bundledManifest: readonly ManifestEntry[] | undefined;

/** As `manifestIn`, but the bundled manifest is read only once. */
export function loadManifest(folder: string): readonly ManifestEntry[] | undefined {
  return resolve(folder) === bundledTests() ? (bundledManifest ??= manifestIn(folder)) : manifestIn(folder);
}

export function certificatePathOf(inputPath: string): string {
  return `${inputPath.replace(/\.in$/i, '')}.proof.json`;
}

/** Reads a park or a plan. A file that is too large is cut short, and the parser then refuses it. */
export function readLimited(path: string): Uint8Array {
  return readUpTo(path, MAX_FILE_BYTES);
}

export function readPark(path: string): Park {
  return parsePark(readLimited(path), displayName(path));
}

/** A fault in the jury's plan is a broken test. */
function brokenAnswer(fault: Diagnostic, path: string): BlackoutError {
  return new BlackoutError(`the answer is not a valid plan: ${formatDiagnostic(fault, displayName(path))}`);
}

function asOptimal(solution: Solution): Solution {
  return { ...solution, upperBound: solution.captured, optimal: true };
}

/** The hash of the plan in a file, whichever park it is for. */
function hashAnyPlan(content: Uint8Array): string {
  const scanner = new Scanner(content);
  const plan: Square[] = [];
  scanner.next();
  for (let column = scanner.next(); column >= 0; column = scanner.next()) plan.push({ column, row: scanner.next() });
  return hashPlan(plan);
}

/**
 * Returns the evidence, if any, that an answer does not belong to its park. Hashes decide rather than names, as tests
 * may be renamed or replaced.
 */
function findMismatch(
  { name, parkHash }: AnsweredPark,
  planHash: string,
  solution: Solution | undefined,
  manifest: readonly ManifestEntry[],
): string | undefined {
  const listed = manifest.find(({ parkSha256 }) => parkSha256 === parkHash);
  if (listed?.planSha256 === planHash) return undefined;
  if (listed && solution)
    return solution.captured < listed.best
      ? `captures ${solution.captured}, where the manifest's plan captures ${listed.best}`
      : undefined;
  // Many parks share the empty plan, so that plan counts as another park's only if the test's name matches too.
  const isEmpty = solution?.drops.length === 0;
  const isForAnotherPark = manifest.some((entry) => entry.planSha256 === planHash && (!isEmpty || entry.name === name));
  return isForAnotherPark ? 'was made for another park, according to the manifest' : undefined;
}

/**
 * Reads and replays a test's answer, and marks it optimal if the manifest holds a proof for it. Returns undefined if
 * the manifest contradicts the answer.
 */
export function readAnswer(
  test: AnsweredPark,
  manifest: readonly ManifestEntry[] | undefined,
  { onNotice }: Observer,
): Solution | undefined {
  const { name, park, parkHash, answerPath } = test;
  const content = readLimited(answerPath);
  const parsed = parsePlan(park, content);
  const solution = parsed.valid ? solutionOf(park, parsed.plan) : undefined;
  // A plan that captures every T-Rex off the border needs no proof.
  if (solution?.optimal) return solution;
  if (solution && isProven(manifest, parkHash, solution.drops)) return asOptimal(solution);
  const mismatch = manifest && findMismatch(test, hashAnyPlan(content), solution, manifest);
  if (mismatch) {
    onNotice?.(`${name}: the answer ${displayName(answerPath)} ${mismatch}; solving the park instead`);
    return undefined;
  }
  if (!parsed.valid) throw brokenAnswer(parsed.fault, answerPath);
  return solution;
}

/** Ignores a manifest that cannot be read: a single test can be in any folder, so the manifest may be unrelated. */
function tryManifest(folder: string): readonly ManifestEntry[] | undefined {
  try {
    return loadManifest(folder);
  } catch {
    return undefined;
  }
}

/** Reads an answer that is not part of a test set. */
export function readStandaloneAnswer(park: Park, path: string): Solution {
  const parsed = parsePlan(park, readLimited(path));
  if (!parsed.valid) throw brokenAnswer(parsed.fault, path);
  return withNearbyProof(park, solutionOf(park, parsed.plan), path);
}

/**
 * Marks an answer optimal if the manifest beside it, or the bundled manifest, proves it. The manifests are read only if
 * the answer needs a proof.
 */
function withNearbyProof(park: Park, solution: Solution, path: string): Solution {
  const isProvenIn = (folder: string): boolean => isProven(tryManifest(folder), hashPark(park), solution.drops);
  return !solution.optimal && [dirname(path), bundledTests()].some(isProvenIn) ? asOptimal(solution) : solution;
}

/** The answer of one test that was asked for by its name in the set `tests`. */
export function readNamedAnswer(
  park: Park,
  { name, answerPath }: { readonly name: string; readonly answerPath: string | undefined },
  options: Observer & { readonly tests?: string },
): Solution | undefined {
  if (answerPath === undefined) return undefined;
  const manifest = tryManifest(options.tests ?? bundledTests());
  const answer = readAnswer({ name, park, parkHash: hashPark(park), answerPath }, manifest, options);
  return answer && withNearbyProof(park, answer, answerPath);
}

export function findBundledEntry(park: Park): ManifestEntry | undefined {
  const parkHash = hashPark(park);
  return loadManifest(bundledTests())?.find(({ parkSha256 }) => parkSha256 === parkHash);
}

/** Returns the path of the bundled test that has this park, if there is one. */
export function findBundledPath(park: Park): string | undefined {
  const entry = findBundledEntry(park);
  return entry && join(bundledTests(), `${entry.name}.in`);
}

export function bundledAnswer(park: Park): Solution | undefined {
  const path = findBundledPath(park);
  if (path === undefined || hashPark(readPark(path)) !== hashPark(park)) return undefined;
  return readStandaloneAnswer(park, path.replace(/\.in$/, '.ans'));
}
