import { describe, expect, test } from 'vitest';
import { compareReports } from '../../../src/results/compare.js';
import { isFaultOfJudge, evaluateGates } from '../../../src/results/gates.js';
import { mergeReports } from '../../../src/results/merge.js';
import { baselineOf, graded, ranked, result } from '../../support/ci-reports.js';

const breachesOf = (report, demands) => evaluateGates(report, demands).gates[0].violations;

describe('--baseline', () => {
  const kinds = (before, after, tolerance) =>
    breachesOf(after, { ...baselineOf(before), tolerance }).map(({ kind }) => kind);

  test('is not passed by an interrupted run', () =>
    expect(kinds(graded([5, 5]), graded([5], { incomplete: true }))).toEqual(['incomplete']));

  test('is not passed while the judge cannot grade someone', () =>
    expect(kinds(ranked({ ann: [5], bob: [5] }), ranked({ ann: [5], bob: 'judge' }))).toEqual(['not-graded']));

  test('lets the total fall by exactly the tolerance, whatever the rounding', () => {
    const thirds = (captured) => graded([result('t1', captured, { best: 3 })]);
    for (const captured of [1, 2, 3]) expect(kinds(thirds(captured), thirds(captured - 1), 20 / 3)).toEqual([]);
  });

  test('lists what was lost even if nobody can be graded now', () =>
    expect(compareReports(ranked({ ann: [1, 2] }), ranked({ ann: 'submission' })).worse).toHaveLength(2));

  test('tells two submissions of one student apart by their names', () => {
    const student = { name: 'Al', id: '7' };
    const submissions = [graded([9], { submission: 'first', student }), graded([1], { submission: 'second', student })];
    const report = ranked({}, { submissions });
    expect(compareReports(report, report)).toMatchObject({ compared: 2, better: [], worse: [], lost: [] });
  });
});

test('--min-score blames nobody whose grading was interrupted', () =>
  expect(breachesOf(ranked({ ann: [9], bob: 'interrupted' }), { minScore: 50 }).map(isFaultOfJudge)).toEqual([true]));

describe('merge', () => {
  const merge = (...reports) =>
    mergeReports(
      reports.map((report, at) => ({
        path: `${at + 1}.json`,
        report: { ...report, shard: { index: at + 1, count: reports.length } },
      })),
    );

  test('gives a note once, although every shard has it', () => {
    const noted = (name) => graded([result(name, 5)], { notes: ['a stray file'] });
    expect(merge(noted('t1'), noted('t2')).notes).toEqual(['a stray file']);
  });

  test.each([
    ['a total below what its tests give', { points: 9 }],
    ['a maximum that its tests do not give', { maxPoints: 40 }],
  ])('refuses a shard with %s', (_, change) =>
    expect(() => merge(graded([5], change), graded([result('t2', 5)]))).toThrow('do not add up'),
  );

  test("refuses a student's total that the tests do not give", () => {
    const changed = ranked({}, { dealt: 2, submissions: [graded([5], { submission: 'bob', points: 20 })] });
    expect(() => merge(ranked({ ann: [5] }, { dealt: 2 }), changed)).toThrow('bob, or was changed');
  });

  test('refuses more submissions than were dealt', () =>
    expect(() => merge(ranked({ ann: [5], cat: [5] }, { dealt: 2 }), ranked({ bob: [5] }, { dealt: 2 }))).toThrow(
      'together they have 3, not 2',
    ));
});
