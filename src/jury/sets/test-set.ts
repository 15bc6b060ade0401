import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import { formatPark, type Park } from '../../problem/park.js';
import { subtaskNumbered, subtaskOf } from '../../problem/task.js';
import { formatShortList, plural } from '../../problem/text.js';
import type { Solution } from '../../solve/solution.js';
import { compareNames, readableName } from '../../system/file-names.js';
import { sha256 } from '../../system/hash.js';
import { listFiles } from '../../system/listing.js';
import { suggestion } from '../../system/nearest.js';
import type { Observer } from '../../system/progress.js';
import { STDIN } from '../../system/read.js';
import type { ManifestEntry } from './manifest.js';
import { bundledTests, loadManifest, readAnswer, readPark } from './test-files.js';

export interface TestFiles {
  readonly name: string;
  readonly inputPath: string;
  readonly answerPath: string | undefined;
}

export interface Test extends TestFiles {
  readonly park: Park;
  /** The park as `formatPark` writes it. */
  readonly input: string;
  readonly subtask: number | null;
  readonly answer: Solution | undefined;
}

export interface TestSet {
  readonly folder: string;
  readonly tests: readonly Test[];
  /** A hash of each test's name, its park and the number that its answer captures, and of nothing else. */
  readonly fingerprint: string;
}

interface TestListing {
  /** The tests, in the natural order of their names. */
  readonly tests: TestFiles[];
  /** A message for each file that looks like a part of a test, and is not used. */
  readonly unusedFileNotices: string[];
}

const TEST_FILE = /\.(in|ans|proof\.json)$/i;
/** The names that tests get from other judges, and from editors that add .txt. */
const LOOKS_LIKE_A_PARK = /\.(in|inp|input)(\.txt)?$|(^|\/)in(put)?[-_.]?\d[^/]*$/i;
const LOOKS_LIKE_A_PLAN = /\.(a|ans|answer|exp|expected|ok|out|output|sol)(\.txt)?$|(^|\/)out(put)?[-_.]?\d[^/]*$/i;
const MAX_STRAYS_SHOWN = 5;
const MAX_LOST_TESTS_SHOWN = 10;

function whyUnused(file: string, parks: ReadonlyMap<string, string>): string | undefined {
  const name = file.replace(TEST_FILE, '');
  if (name !== file) return parks.has(name) ? undefined : `it has no park, ${basename(name)}.in`;
  if (LOOKS_LIKE_A_PARK.test(file)) return 'a park must be named NAME.in';
  return LOOKS_LIKE_A_PLAN.test(file) ? 'an answer must be named NAME.ans' : undefined;
}

export function listTests(folder: string): TestListing {
  const { files, refused, unreadable } = listFiles(folder, () => true);
  const shown = (file: string): string => readableName(join(folder, file));
  // A test must not drop out unnoticed, and reading a pipe would wait for ever.
  for (const { name, reason } of unreadable)
    throw new BlackoutError(`cannot read the folder ${shown(name)}: ${reason}`);
  const irregular = refused.find((file) => /\.(in|ans)$/i.test(file));
  if (irregular !== undefined)
    throw new BlackoutError(`cannot read ${shown(irregular)}: it is a broken link, or not a regular file`);

  const byName = (extension: RegExp): Map<string, string> => {
    const paths = new Map<string, string>();
    for (const file of files.filter((path) => extension.test(path))) {
      const name = file.replace(extension, '');
      if (paths.has(name))
        throw new BlackoutError(`${paths.get(name)} and ${shown(file)} are the same test; rename one`);
      paths.set(name, join(folder, file));
    }
    return paths;
  };
  const [parks, answers] = [byName(/\.in$/i), byName(/\.ans$/i)];
  if (parks.size === 0) throw new BlackoutError(`there are no tests in ${folder}: expected files named *.in`);
  const tests = [...parks].map(([name, inputPath]) => ({ name, inputPath, answerPath: answers.get(name) }));
  const unused = files.filter((file) => whyUnused(file, parks)).toSorted(compareNames);
  return {
    tests: tests.toSorted((a, b) => compareNames(a.name, b.name)),
    unusedFileNotices: unused.map((file) => `${shown(file)} is not used: ${whyUnused(file, parks)}`),
  };
}

function kindOf(path: string): 'file' | 'folder' | 'nothing' {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    return found ? (found.isDirectory() ? 'folder' : 'file') : 'nothing';
  } catch {
    // Reading the path later will report what is wrong.
    return 'file';
  }
}

/** Returns the files for a park's path or a test's name. A file wins over a test of that name, and has no answer. */
export function locateTest(pathOrName: string, folder?: string): TestFiles {
  const asFile = { name: pathOrName, inputPath: pathOrName, answerPath: undefined };
  const kind = pathOrName === STDIN ? 'file' : kindOf(pathOrName);
  if (kind === 'file') return asFile;
  const { tests } = listTests(folder ?? bundledTests());
  const test = tests.find(({ name }) => name === pathOrName);
  if (test || kind === 'folder') return test ?? asFile;
  const near = suggestion(
    pathOrName,
    tests.map(({ name }) => name),
  );
  throw new BlackoutError(
    `cannot read ${pathOrName}: no such file or folder, and ${folder ?? 'the bundled set'} has no test of that name${near}`,
  );
}

/**
 * Returns the manifest's tests that are missing. A test that was renamed, or replaced by a new park, does not count.
 */
function findLostTests(manifest: readonly ManifestEntry[], parkHashes: ReadonlyMap<string, string>): string[] {
  const present = new Set(parkHashes.values());
  const listed = new Set(manifest.map(({ parkSha256 }) => parkSha256));
  const isReplaced = (name: string): boolean => {
    const parkHash = parkHashes.get(name);
    return parkHash !== undefined && !listed.has(parkHash);
  };
  return manifest
    .filter(({ name, parkSha256 }) => !present.has(parkSha256) && !isReplaced(name))
    .map(({ name }) => name);
}

function describeLostTests(folder: string, lost: readonly string[]): string {
  const more = lost.length > MAX_LOST_TESTS_SHOWN ? ', which "blackout verify" lists for this folder' : '';
  return (
    `${folder} lacks ${plural(lost.length, 'test')} that its manifest lists: ${formatShortList(lost, MAX_LOST_TESTS_SHOWN)}${more}. ` +
    'Scores and gates count only the tests that are there'
  );
}

export function loadTestSet(folder: string = bundledTests(), { onNotice }: Observer = {}): TestSet {
  const { tests: found, unusedFileNotices } = listTests(folder);
  for (const stray of unusedFileNotices.slice(0, MAX_STRAYS_SHOWN)) onNotice?.(stray);
  if (unusedFileNotices.length > MAX_STRAYS_SHOWN)
    onNotice?.(`${unusedFileNotices.length} files are not used in all; "blackout verify" lists them for this folder`);
  const manifest = loadManifest(folder);
  const identities: unknown[] = [];
  const parkHashes = new Map<string, string>();
  const tests = found.map(({ name, inputPath, answerPath }): Test => {
    const park = readPark(inputPath);
    const input = formatPark(park);
    const parkHash = sha256(input);
    const answer =
      answerPath === undefined ? undefined : readAnswer({ name, park, parkHash, answerPath }, manifest, { onNotice });
    identities.push([name, parkHash, answer?.captured ?? null]);
    parkHashes.set(name, parkHash);
    return { name, inputPath, answerPath: answer && answerPath, park, input, subtask: subtaskOf(park), answer };
  });
  const lost = findLostTests(manifest ?? [], parkHashes);
  if (lost.length > 0) onNotice?.(describeLostTests(folder, lost));
  return { folder, tests, fingerprint: sha256(JSON.stringify(identities)).slice(0, 16) };
}

/** The tests of the given subtasks, or all of them if none is given. */
export function selectTests({ folder, tests }: TestSet, subtasks: readonly number[] = []): readonly Test[] {
  for (const { subtask } of subtasks.map(subtaskNumbered)) {
    if (!tests.some((test) => test.subtask === subtask))
      throw new BlackoutError(`${folder} has no tests of subtask ${subtask}`);
  }
  return subtasks.length === 0
    ? tests
    : tests.filter((test) => test.subtask !== null && subtasks.includes(test.subtask));
}
