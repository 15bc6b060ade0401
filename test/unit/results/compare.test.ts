import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/problem/generate/random.js';
import { describeChanges, describeGaps, describeTotals } from '../../../src/report/wording-gates.js';
import { compareReports, requireComparable } from '../../../src/results/compare.js';
import { totalChange } from '../../../src/results/total-change.js';
import { graded, ranked, result, withSettings } from '../../support/ci-reports.js';

const pairs = (subtask, differences) => differences.map((by) => ({ subtask, before: 50, after: 50 + by }));

describe('tests', () => {
  test('going from 0 captured to a crash is worse, and back is better', () => {
    const comparison = compareReports(graded([0, 'time-limit', 'invalid']), graded(['runtime-error', 0, 'missing']));
    expect(describeChanges(comparison, 'worse', false)).toEqual(['t1: 0 captured → runtime-error']);
    expect(describeChanges(comparison, 'better', false)).toEqual(['t2: time-limit → 0 captured']);
  });

  test('a better reference changes nothing', () => {
    const comparison = compareReports(graded([result('t1', 5, { best: 5 }), 3]), graded([5, 3]));
    expect(comparison).toMatchObject({ worse: [], totals: [{ change: 0, significant: false }] });
  });

  test.each([
    [{ incomplete: true }, 'is incomplete'],
    [{ shard: { index: 1, count: 3 } }, 'is only shard 1/3'],
    [{}, 'lacks them'],
  ])('that a baseline with %j lacks are counted', (facts, cause) => {
    expect(describeGaps(compareReports(graded([1], facts), graded([1, 2, 3])), false)).toEqual([
      `2 tests of this run were not compared: the baseline ${cause}.`,
    ]);
  });

  test('that this run left out are counted, and are no loss', () => {
    const comparison = compareReports(graded([1, 9]), graded([1], withSettings({ testNames: ['t1'] })));
    expect(comparison).toMatchObject({ compared: 1, notCompared: 0, notRun: 1, worse: [], totals: [{ change: 0 }] });
  });
});

describe('submissions', () => {
  const before = ranked({ ann: [1, 2], bob: [3, 4] });

  test('one that cannot be graded now is worse, on one line', () => {
    const comparison = compareReports(before, ranked({ ann: [1, 2], bob: 'submission' }));
    expect(comparison.worse).toHaveLength(2);
    expect(describeChanges(comparison, 'worse', true)).toEqual([
      'bob is in the baseline, but now cannot be graded: why',
    ]);
  });

  test('one that is gone is lost, unless it may be in another shard', () => {
    expect(compareReports(before, ranked({ ann: [1, 2] })).lost).toEqual([{ submission: 'bob', reason: null }]);
    expect(compareReports(before, ranked({ ann: [1, 2] }, { shard: { index: 1, count: 2 } })).lost).toEqual([]);
  });

  test.each(['judge', 'interrupted'])('none is blamed for the cause %s', (cause) => {
    expect(compareReports(before, ranked({ ann: [1, 2], bob: cause }))).toMatchObject({
      lost: [],
      worse: [],
      notRun: 2,
    });
  });

  test('they are followed by id, name or path', () => {
    const student = { name: 'Al', id: '7' };
    const classOf = (...submissions) => ranked({}, { submissions: submissions.map((one) => graded([1], one)) });
    const old = classOf(
      { submission: 'Al', student },
      { submission: 'Bo', path: 'a' },
      { submission: 'c/Cy', path: 'c' },
    );
    const now = classOf(
      { submission: 'Al (7)', student },
      { submission: 'Al (8)', student: { name: 'Al', id: '8' } },
      { submission: 'Bo', path: 'moved' },
      { submission: 'Cy', path: 'c' },
    );
    expect(compareReports(old, now)).toMatchObject({ compared: 3, notCompared: 1, lost: [] });
  });
});

describe('the change in total', () => {
  test.each([
    [[10, 30], 12.7062 * 10],
    [[-10, 0, 10], (4.3027 * 10) / Math.sqrt(3)],
    [[0, 10, 20, 30, 40], 2.7764 * Math.sqrt(50)],
  ])('over %j is the paired t interval', (differences, margin) => {
    const { change, interval } = totalChange('', pairs(null, differences));
    expect(interval.low).toBeCloseTo(Math.max(-100, change - margin), 1);
    expect(interval.high).toBeCloseTo(Math.min(100, change + margin), 1);
  });

  test('weighs tests as the score does', () => {
    const total = totalChange('', [...pairs(1, [-50, -50]), ...pairs(2, Array(50).fill(10)), ...pairs(null, [50, -9])]);
    expect(total).toMatchObject({ maxPoints: 40, change: -8, interval: { low: -8, high: -8 }, significant: true });
  });

  test('has no interval on one test, and a wide one on one test for each subtask', () => {
    expect(totalChange('', pairs(1, [-50]))).toMatchObject({ change: -10, interval: null, significant: false });
    expect(totalChange('', [...pairs(1, [-50]), ...pairs(2, [0]), ...pairs(3, [0])]).significant).toBe(false);
  });

  test('calls noise a change about one time in twenty', () => {
    const random = new Random(1);
    const noise = (spread) => random.between(-spread, spread);
    const run = () =>
      [1, 2, 3].flatMap((subtask) =>
        pairs(
          subtask,
          Array.from({ length: 24 / subtask }, () => noise(10 * subtask)),
        ),
      );
    const alarms = Array.from({ length: 2000 }, () => totalChange('', run())).filter((total) => total.significant);
    expect(alarms.length / 2000).toBeGreaterThan(0.035);
    expect(alarms.length / 2000).toBeLessThan(0.065);
  });

  test('is put in words', () => {
    const words = (after) => describeTotals(compareReports(graded([5, 5, 5, 5, 5]), graded(after)), false)[0];
    expect(words([5, 5, 5, 5, 5])).toBe('Total: 10 → 10 of 20, no change');
    expect(words([4, 6, 5, 4, 5])).toBe(
      'Total: 10 → 9.6 of 20, -0.4 (95% interval -2.48 to +1.68): cannot be told from noise',
    );
    expect(words([8, 9, 8, 9, 8])).toBe(
      'Total: 10 → 16.8 of 20, +6.8 (95% interval +5.44 to +8.16): a real gain, more than noise',
    );
  });
});

test('a sanitised run is no baseline', () => {
  const report = graded([1], withSettings({ sanitize: true }));
  expect(() => requireComparable({ path: 'b.json', report }, false, 'f')).toThrow('b.json was made with --sanitize');
});
