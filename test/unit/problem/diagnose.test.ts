import { describe, expect, test } from 'vitest';
import { AIMING, diagnosesOf, MISTAKES, WEAK } from '../../../bench/mistakes.js';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { assess } from '../../../src/problem/judge.js';
import { formatPlan } from '../../../src/problem/park.js';
import { parsePark } from '../../../src/problem/parse-park.js';
import { SAMPLE, SAMPLE_PLAN } from '../../support/workspace.js';

const tests = loadTestSet().tests.map(({ park, answer }) => ({ park, best: answer.captured }));
const diagnosed = (print) => diagnosesOf(tests.map((one) => ({ ...one, output: print(one.park) })));
const park = parsePark(SAMPLE);

describe('on the bundled set', () => {
  test.each(Object.entries(MISTAKES))('a solver that %s is told so', (_, { code, says = /./, programs }) =>
    expect(diagnosed(programs.greedy ?? Object.values(programs)[0])).toEqual([
      { code, message: expect.stringMatching(says) },
    ]),
  );

  const { starter, greedy } = AIMING;
  test.each(Object.entries({ starter, greedy, ...WEAK }).filter(([name]) => name !== 'climb'))(
    '%s is told nothing',
    (_, solver) => expect(diagnosed((one) => formatPlan(solver(one)))).toEqual([]),
  );
});

test.each([
  [`Reading...\n${SAMPLE_PLAN}`, ['extra-text']],
  [`> ${SAMPLE_PLAN}`, ['extra-text']],
  [`${SAMPLE_PLAN}0.25\n`, ['extra-text']],
  ['2\n1 3\n2 2\n4 3\n', []],
  ['1\n(1, 3)\n', []],
  ['1\nNone None\n', []],
  [' \n', ['no-output']],
  ['1 3\n2 2\n', ['no-count']],
  ['1 3\n2 2\n4 3\n3\n', ['no-count']],
  ['70 80\n', []],
])('%j is diagnosed as %j', (output, codes) =>
  expect(diagnosesOf([{ park, best: 1, output }]).map(({ code }) => code)).toEqual(codes),
);

test.each([
  [['1 3\n', ''], ['no-count']],
  [['1 3\n', SAMPLE_PLAN], []],
  [['0', '0\n', ' 0'], ['same-output']],
  [
    ['no file', 'no file', 'no file'],
    ['extra-text', 'same-output'],
  ],
  [['0', '0'], []],
  [Array(3).fill('5 0 0 1 0 2 0 3 0 4 0'), []],
  [['0', '0', '1 0 0'], []],
  [[SAMPLE_PLAN, SAMPLE_PLAN, SAMPLE_PLAN], []],
])('the outputs %j are diagnosed as %j', (outputs, codes) =>
  expect(diagnosesOf(outputs.map((output) => ({ park, best: 2, output }))).map(({ code }) => code)).toEqual(codes),
);

test.each([
  [SAMPLE_PLAN, null],
  ['0', 'fewer-captured'],
  ['', 'empty-output'],
  ['1\n1 x', 'not-a-number'],
  ['26', 'count-out-of-range'],
  ['1\n5 0', 'square-out-of-range'],
  ['2\n0 0\n0 0', 'square-repeated'],
  ['2\n0 0', 'too-few-numbers'],
  ['0\n0 0', 'too-many-numbers'],
  ['1\n1 0', 'strict-warning'],
])('%j has the code %s', (output, code) =>
  expect(assess(park, output, 1, { strict: true }).assessment.code).toBe(code),
);
