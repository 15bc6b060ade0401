import { statSync } from 'node:fs';
import { join } from 'node:path';
import { BlackoutError } from '../problem/error.js';
import { formatPark, type Park } from '../problem/park.js';
import { subtaskNumbered, subtaskOf } from '../problem/task.js';
import { sha256 } from '../system/hash.js';
import type { Solution } from '../solve/solution.js';
import { compareNames, listFiles } from '../system/listing.js';
import { STDIN } from '../system/read.js';
import { manifestIn } from './manifest.js';
import { bundledTests, readAnswer, readPark } from './test-files.js';

export interface TestFiles {
  readonly name: string;
  readonly inputPath: string;
  readonly answerPath: string | undefined;
}

export interface Test extends TestFiles {
  readonly park: Park;
  /** The park's clean form. */
  readonly input: string;
  readonly subtask: number | null;
  readonly answer: Solution | undefined;
}

export interface TestSet {
  readonly folder: string;
  readonly tests: readonly Test[];
  /** Changes with any test's name, park or stored best, and with nothing else. */
  readonly fingerprint: string;
}

/** The tests of a folder, in natural order. */
export function findTests(folder: string): TestFiles[] {
  const { files, refused } = listFiles(folder, () => true);
  const byName = (extension: RegExp): Map<string, string> => {
    const paths = new Map<string, string>();
    // Broken links are kept, so that reading them fails: a test must not drop out unnoticed.
    for (const file of [...files, ...refused].filter((path) => extension.test(path))) {
      const name = file.replace(extension, '');
      if (paths.has(name))
        throw new BlackoutError(`${paths.get(name)} and ${join(folder, file)} are the same test; rename one`);
      paths.set(name, join(folder, file));
    }
    return paths;
  };
  const answers = byName(/\.ans$/i);
  const tests = [...byName(/\.in$/i)].map(([name, inputPath]) => ({ name, inputPath, answerPath: answers.get(name) }));
  if (tests.length === 0) throw new BlackoutError(`there are no tests in ${folder}: expected files named *.in`);
  return tests.toSorted((a, b) => compareNames(a.name, b.name));
}

function kindOf(path: string): 'file' | 'folder' | 'nothing' {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    return found ? (found.isDirectory() ? 'folder' : 'file') : 'nothing';
  } catch {
    // Reading it will say what is wrong.
    return 'file';
  }
}

/** The files that a park's path or a test's name stands for. A file of that name wins, and comes with no answer. */
export function locateTest(pathOrName: string, folder?: string): TestFiles {
  const asFile = { name: pathOrName, inputPath: pathOrName, answerPath: undefined };
  const kind = pathOrName === STDIN ? 'file' : kindOf(pathOrName);
  if (kind === 'file') return asFile;
  const test = findTests(folder ?? bundledTests()).find(({ name }) => name === pathOrName);
  if (test || kind === 'folder') return test ?? asFile;
  throw new BlackoutError(
    `cannot read ${pathOrName}: no such file or folder, and ${folder ?? 'the bundled set'} has no test of that name`,
  );
}

export function loadTestSet(folder: string = bundledTests()): TestSet {
  const found = findTests(folder);
  const manifest = manifestIn(folder);
  const identities: unknown[] = [];
  const tests = found.map((files): Test => {
    const park = readPark(files.inputPath);
    const input = formatPark(park);
    const parkHash = sha256(input);
    const answer = files.answerPath === undefined ? undefined : readAnswer(park, parkHash, files.answerPath, manifest);
    identities.push([files.name, parkHash, answer?.captured ?? null]);
    return { ...files, park, input, subtask: subtaskOf(park), answer };
  });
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
