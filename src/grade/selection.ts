import { resolve } from 'node:path';
import { selectTests, type Test, type TestSet } from '../jury/test-set.js';
import { BlackoutError } from '../problem/error.js';

/** `*`, `?` and `[…]`, as a shell reads them. Test names are not files, so `*` also matches `/`. */
function globPattern(glob: string): RegExp {
  const source = glob.replace(/\[!?[\w-]+\]|[^\w\s-]/gu, (part) => {
    if (part === '*' || part === '?') return part === '*' ? '.*' : '.';
    return part.endsWith(']') && part.length > 2 ? part.replace('!', '^') : `\\u{${part.codePointAt(0)?.toString(16)}}`;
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
  throw new BlackoutError(`${folder} has no test ${wanted}; ${range}`);
}

/** The tests that are in one of the subtasks and have one of the names. An empty list leaves none out. */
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
