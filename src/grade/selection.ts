import { statSync } from 'node:fs';
import { normalize, resolve } from 'node:path';
import { readPark } from '../jury/sets/test-files.js';
import { selectTests, type Test, type TestSet } from '../jury/sets/test-set.js';
import { BlackoutError } from '../problem/error.js';
import { formatPark } from '../problem/park.js';
import { subtaskOf } from '../problem/task.js';
import { compareNames } from '../system/file-names.js';
import { sha256 } from '../system/hash.js';
import { suggestion } from '../system/nearest.js';
import { unlessAbsent } from '../system/system-error.js';

/** Compiles a glob with `*`, `?` and `[…]`. Test names are not paths, so unlike in picomatch, wildcards match `/`. */
function globPattern(glob: string): RegExp {
  const source = glob.replace(/\[!?[\w-]+\]|[^\w\s-]/gu, (token) => {
    if (token === '*' || token === '?') return token === '*' ? '.*' : '.';
    return token.endsWith(']') && token.length > 2
      ? token.replace('!', '^')
      : `\\u{${token.codePointAt(0)?.toString(16)}}`;
  });
  try {
    return new RegExp(`^${source}$`, 'u');
  } catch {
    throw new BlackoutError(`${glob} is not a valid glob`);
  }
}

function testsNamed({ tests, folder }: TestSet, wanted: string): Test[] {
  const exact = tests.filter(({ name, inputPath }) => name === wanted || resolve(inputPath) === resolve(wanted));
  const pattern = globPattern(wanted.replace(/\.(in|ans)$/i, ''));
  const found = exact.length > 0 ? exact : tests.filter(({ name }) => pattern.test(name));
  if (found.length > 0) return found;
  const range =
    tests.length > 1
      ? `its tests go from ${tests[0].name} to ${tests[tests.length - 1].name}`
      : `its test is ${tests[0].name}`;
  const near = /[*?[]/.test(wanted)
    ? ''
    : suggestion(
        wanted,
        tests.map(({ name }) => name),
      );
  throw new BlackoutError(`${folder} has no test ${wanted}${near || `; ${range}`}`);
}

/**
 * Adds to the set each park that `--test` names by path. Such a park has no answer, and replaces a different test of
 * the same name.
 */
export function withNamedParks(testSet: TestSet, names: readonly string[] = []): TestSet {
  const isOwnPark = (path: string): boolean =>
    !/\.ans$/i.test(path) &&
    unlessAbsent(() => statSync(path).isFile(), false) &&
    !testSet.tests.some(({ inputPath }) => resolve(inputPath) === resolve(path));
  return names.filter(isOwnPark).reduce(({ folder, tests, fingerprint }, inputPath) => {
    const park = readPark(inputPath);
    const name = normalize(inputPath).replace(/\.in$/i, '');
    const input = formatPark(park);
    const own = { name, inputPath, answerPath: undefined, park, input, subtask: subtaskOf(park), answer: undefined };
    const same = tests.find((test) => test.name === name && test.input === input);
    const others = tests.filter((test) => test.name !== name);
    return {
      folder,
      tests: [...others, same ? { ...same, inputPath } : own].toSorted((a, b) => compareNames(a.name, b.name)),
      // The fingerprint changes, so that a baseline never compares two different parks of the same name.
      fingerprint: same ? fingerprint : sha256(fingerprint + name + input).slice(0, fingerprint.length),
    };
  }, testSet);
}

/** Returns the tests that are in one of the subtasks and match one of the names. An empty list matches every test. */
export function chooseTests(
  testSet: TestSet,
  subtasks: readonly number[] = [],
  names: readonly string[] = [],
): readonly Test[] {
  const inSubtasks = selectTests(testSet, subtasks);
  if (names.length === 0) return inSubtasks;
  const named = new Set(names.flatMap((name) => testsNamed(testSet, name)));
  const chosen = inSubtasks.filter((test) => named.has(test));
  if (chosen.length === 0)
    throw new BlackoutError(`no test named ${names.join(' or ')} is in subtask ${subtasks.join(' or ')}`);
  return chosen;
}
