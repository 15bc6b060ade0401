import { CAPTURES_MORE, type Mistake } from './clues.js';
import type { FaultCode } from '../fault.js';
import type { Verdict } from '../score.js';
import { plural } from '../text.js';

/** A mistake that the whole run points to, with its fix. */
export interface Diagnosis {
  readonly code:
    | 'row-first'
    | 'counts-from-one'
    | 'hour-late'
    | 'extra-text'
    | 'no-output'
    | 'no-count'
    | 'same-output'
    | 'opens-file';
  readonly message: string;
}

interface JudgedTest {
  readonly verdict: Verdict;
  readonly code?: FaultCode | null;
  readonly hints?: readonly string[];
  /** The stored clues, which only a shard's report has. */
  readonly clues?: Readonly<Record<string, number>>;
}

/** The sum of clues needed to report a mistake. Chance mimics misread coordinates more easily than late walls. */
const MIN_MISREADING_SUPPORT = 10;
const MIN_TIMING_SUPPORT = 6;
/** Once the sum of a mistake's clues falls this low, the remaining outputs are not examined. */
const GIVE_UP_SUPPORT = -12;
/** A fix is only advised if it would have captured more on this many tests. */
const MIN_IMPROVED_TESTS = 2;
/** The same output must lose points on at least this many tests. */
const MIN_SAME_OUTPUT_TESTS = 3;
/** The same output may capture T-Rexes on this share of the tests, as the sample's plan does on the sample. */
const MAX_LUCKY_SHARE = 0.2;

/** Ways to misread the coordinates. They exclude each other, so only the best supported one is reported. */
const MISREADINGS: readonly (readonly [Mistake, Diagnosis['code'], string])[] = [
  ['printsRowFirst', 'row-first', 'The drops seem to be printed row first. Print the column first, then the row.'],
  [
    'readsRowFirst',
    'row-first',
    'The T-Rexes seem to be read row first. Read the column first, then the row: the square is grid[row][column].',
  ],
  [
    'allRowFirst',
    'row-first',
    'The T-Rexes seem to be read row first, and the drops printed row first. Change both: the column comes first, and the square is grid[row][column].',
  ],
  [
    'printsFromOne',
    'counts-from-one',
    'The drops seem to be counted from 1. Columns and rows count from 0: take 1 off each column and row that you print.',
  ],
  [
    'allFromOne',
    'counts-from-one',
    'The grid seems to be counted from 1. Columns and rows count from 0, both for the T-Rexes that you read and for the drops that you print.',
  ],
];
const HOUR_LATE: Diagnosis = {
  code: 'hour-late',
  message:
    'The walls seem to be one hour late: they would hold if each drop landed one hour sooner. A square that a T-Rex can reach in h steps must be among the first h × W drops.',
};
const EXTRA_TEXT: Diagnosis = {
  code: 'extra-text',
  message:
    'The output has other text besides the plan, such as a prompt or a debug print. Remove it, or print it to standard error (stderr).',
};
const NO_COUNT: Diagnosis = {
  code: 'no-count',
  message: 'The first line is missing. Print the number of drops first, and then the drops. With no drops, print 0.',
};
const SAME_OUTPUT: Diagnosis = {
  code: 'same-output',
  message:
    'The output is the same for every park. Does the program read the park? It comes on standard input (stdin): there is no file to open.',
};

/** Returns the sum of a mistake's clues, or 0 unless fixing the mistake would capture more on enough tests. */
function supportOf<Test>(tests: readonly Test[], clueOf: (test: Test) => number): number {
  let sum = 0;
  let improvedTests = 0;
  for (const test of tests) {
    const clue = clueOf(test);
    if (clue === CAPTURES_MORE) improvedTests++;
    if ((sum += clue) <= GIVE_UP_SUPPORT) return 0;
  }
  return improvedTests >= MIN_IMPROVED_TESTS ? sum : 0;
}

function noOutput(emptyOutputs: number, all: number): Diagnosis {
  const message =
    emptyOutputs === all
      ? 'Nothing was printed on any test. Read the park from standard input and print the plan to standard output, not to a file, and flush it before the program ends.'
      : `Nothing was printed on ${plural(emptyOutputs, 'test')} of ${all}. Always print a plan: with no drops, print 0.`;
  return { code: 'no-output', message };
}

const storedClue = ({ clues }: JudgedTest, mistake: Mistake): number => clues?.[mistake] ?? 0;

/** Returns the mistake that best explains a run's plans, if there is one. */
function likeliestMistake(support: (mistake: Mistake) => number): Diagnosis[] {
  const supports = MISREADINGS.map(([mistake]) => support(mistake));
  const strongest = Math.max(...supports);
  if (strongest < MIN_MISREADING_SUPPORT) return support('hourLate') >= MIN_TIMING_SUPPORT ? [HOUR_LATE] : [];
  const [, code, message] = MISREADINGS[supports.indexOf(strongest)];
  return [{ code, message }];
}

function isAlwaysSame<Test extends JudgedTest>(tests: readonly Test[], hash: (test: Test) => number): boolean {
  if (tests.filter(({ verdict }) => verdict !== 'accepted').length < MIN_SAME_OUTPUT_TESTS) return false;
  const first = Math.abs(hash(tests[0]));
  if (first === 0 || tests.some((test) => Math.abs(hash(test)) !== first)) return false;
  return tests.filter((test) => hash(test) < 0).length <= MAX_LUCKY_SHARE * tests.length;
}

/**
 * Returns the mistakes that a run's tests suggest together. Mistakes that explain a failing verdict come first.
 * `clueOf` may be slow, so it is called only when needed.
 */
export function diagnose<Test extends JudgedTest>(
  tests: readonly Test[],
  clueOf: (test: Test, mistake: Mistake) => number = storedClue,
): Diagnosis[] {
  if (tests.every(({ verdict }) => verdict === 'accepted')) return [];
  const [fileHint] = tests.find((test) => clueOf(test, 'opensFile') > 0)?.hints ?? [];
  const isSame = isAlwaysSame(tests, (test) => clueOf(test, 'sameOutput'));
  const emptyOutputs = tests.filter(({ code }) => code === 'empty-output').length;
  // Numbers among other text can look like a plan, so such outputs are not examined for other mistakes.
  const hasExtraText = tests.some((test) => test.verdict === 'invalid' && clueOf(test, 'extraText') > 0);
  const lacksCount = !hasExtraText && tests.reduce((sum, test) => sum + clueOf(test, 'noCount'), 0) > 0;
  const hasPlans = !hasExtraText && !lacksCount && !isSame;
  return [
    ...(fileHint ? [{ code: 'opens-file', message: fileHint } as const] : []),
    ...(hasExtraText ? [EXTRA_TEXT] : []),
    ...(lacksCount ? [NO_COUNT] : []),
    // With no count, a plan of no drops is an empty output, so the missing count explains those too.
    ...(emptyOutputs > 0 && !lacksCount ? [noOutput(emptyOutputs, tests.length)] : []),
    ...(isSame ? [SAME_OUTPUT] : []),
    ...(hasPlans ? likeliestMistake((mistake) => supportOf(tests, (test) => clueOf(test, mistake))) : []),
  ];
}
