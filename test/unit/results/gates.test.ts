import { describe, expect, test } from 'vitest';
import { gateLines } from '../../../src/report/wording-gates.js';
import { evaluateGates } from '../../../src/results/gates.js';
import { baselineOf, graded, ranked, result, withSettings } from '../../support/ci-reports.js';

const gateOf = (report, demands) => evaluateGates(report, demands).gates[0];
const violations = (report, demands) => gateOf(report, demands).violations.map(({ kind }) => kind);
const SHARD = { shard: { index: 2, count: 2 } };

describe('--min-score', () => {
  test.each([
    ['a score that reaches it', graded([5]), []],
    ['a lower score', graded([4]), ['low-score']],
    ['no tests', graded([]), ['no-tests']],
    ['nothing graded', ranked({}), ['nothing-graded']],
    ['one submission not graded', ranked({ ann: [9], bob: 'submission' }), ['not-graded']],
    ['an interrupted run', graded([9], { incomplete: true }), ['incomplete']],
    ['a sanitised run', graded([9], withSettings({ sanitize: true })), ['sanitized']],
  ])('with %s', (_, report, kinds) => expect(violations(report, { minScore: 50 })).toEqual(kinds));

  test('0 still needs something to be judged', () =>
    expect(violations(graded([]), { minScore: 0 })).toEqual(['no-tests']));

  test.each([
    [47.8, 47.81, '47.8'],
    [47.809, 47.81, '47.809'],
    [200 / 3, 66.67, '66.667'],
    [10 / 3, 50, '3.33'],
  ])('shows %f below %f as %s', (score, minScore, shown) => {
    expect(gateLines(gateOf(graded([1], { score }), { minScore }), false)).toEqual([
      `main.cpp scores ${shown}, below --min-score ${minScore}`,
    ]);
  });
});

describe('--baseline', () => {
  const before = baselineOf(graded([5, 5, 0, 'invalid']));

  test.each([
    [[5, 6, 0, 'time-limit'], undefined, []],
    [[4, 9, 0, 'invalid'], undefined, ['worse']],
    [[4, 6, 0, 'invalid'], 0, []],
    [[4, 5, 0, 'invalid'], 0.5, []],
    [[4, 5, 0, 'invalid'], 0.49, ['total-fell']],
    [[9, 9, 'runtime-error', 9], 100, ['worse']],
  ])('with %j and the tolerance %s', (after, tolerance, kinds) => {
    expect(violations(graded(after), { ...before, tolerance })).toEqual(kinds);
  });

  test("one submission's gain does not hide another's loss", () => {
    const demands = { ...baselineOf(ranked({ ann: [1], bob: [9] })), tolerance: 1 };
    expect(gateLines(gateOf(ranked({ ann: [9], bob: [8] }), demands), true)).toEqual([
      '--baseline base.json --tolerance 1 failed: the total of bob fell by 2 points, more than --tolerance 1',
    ]);
  });

  test('a submission that cannot be graded now fails it, whatever it scored and whatever the tolerance', () => {
    const demands = { ...baselineOf(ranked({ bob: ['invalid'] })), tolerance: 100 };
    expect(violations(ranked({ bob: 'submission' }), demands)).toEqual(['lost']);
  });

  test.each([
    ['other tests', graded([result('x', 1)]), graded([1])],
    ['no tests', graded([]), graded([1])],
    ['the tests of another shard', graded([result('x', 1)]), graded([1], SHARD)],
    ['another class', ranked({ ann: [1] }), ranked({ bob: [1] })],
    ['the submissions of another shard', ranked({ ann: [1] }, SHARD), ranked({ bob: [1] }, SHARD)],
  ])('one with %s has nothing in common', (_, baseline, report) => {
    expect(violations(report, baselineOf(baseline))[0]).toBe('nothing-compared');
  });

  test('a shard may be empty, or hold only newcomers', () => {
    expect(violations(graded([], SHARD), before)).toEqual([]);
    expect(violations(ranked({ bob: [1] }, SHARD), baselineOf(ranked({ ann: [1] })))).toEqual([]);
  });
});
