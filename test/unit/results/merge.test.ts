import { describe, expect, test } from 'vitest';
import { readReport } from '../../../src/results/load.js';
import { mergeReports } from '../../../src/results/merge.js';
import { packagePath } from '../../../src/system/package.js';
import { graded, ranked, result, withSettings } from '../../support/ci-reports.js';

const merge = (...reports) =>
  mergeReports(
    reports.map((report, at) => ({
      path: `${at + 1}.json`,
      report: { ...report, shard: report.shard ?? { index: at + 1, count: reports.length } },
    })),
  );
const full = (numbers, more) =>
  graded(
    numbers.map((number) => result(`t${number}`, 10)),
    more,
  );
const without = (report, name) => ({ ...report, tests: report.tests.filter((one) => one.name !== name) });

describe('shards of grade', () => {
  test('lose what was true only of a shard', () => {
    const own = { dealt: 3, comparison: { better: [], worse: [], compared: 2 } };
    expect(merge(full([1, 3], own), full([2], own))).toStrictEqual(full([1, 2, 3]));
  });

  test('may have their keys in any order, and come from either release', () => {
    const settings = Object.fromEntries(Object.entries(withSettings({ sanitize: false }).settings).toReversed());
    expect(merge(full([1]), full([2], { settings, hash: 'a', dealt: 2 })).score).toBe(100);
  });

  test('are diagnosed together', () => {
    const silent = (name) => graded([result(name, 'invalid', { code: 'empty-output', clues: {} })], { diagnoses: [] });
    const { diagnoses, tests } = merge(silent('t1'), silent('t2'));
    expect(diagnoses).toEqual([{ code: 'no-output', message: expect.stringContaining('any test') }]);
    expect(tests[0]).not.toHaveProperty('clues');
  });

  test.each([
    ['2.json is incomplete', full([1]), full([2], { incomplete: true })],
    [
      "3.json does not match 2.json in its program's hash",
      full([1]),
      full([2], { hash: 'a' }),
      full([3], { hash: 'b' }),
    ],
    ['in its build', full([1]), full([2], { compileError: 'no' })],
    ['in its settings', full([1]), full([2], withSettings({ testNames: ['t*'] }))],
    ['in its settings', full([1]), full([2], withSettings({ sanitize: true }))],
    ['2.json is shard 2/1', full([1], { shard: { index: 1, count: 1 } }), full([2], { shard: { index: 2, count: 1 } })],
    ['the test t1 is there twice', full([1]), full([1])],
    ['2.json lacks tests: it has 1, not 2', full([1, 3], { dealt: 4 }), full([2], { dealt: 4 })],
  ])('are refused: %s', (cause, ...reports) => expect(() => merge(...reports)).toThrow(cause));

  test.each([
    ['all', without(full([1]), 't1'), without(full([2]), 't2')],
    ['all, with the totals', full([]), full([])],
    ['those of the last shard', full([1]), without(full([2]), 't2')],
    ['its share', full([1, 3, 5]), full([2])],
    ['one from the middle', full([1, 3, 5]), full([2, 6])],
    ['one that changes the total', full([1, 3]), without(graded([result('t2', 10), result('t4', 1)]), 't4')],
  ])('with no count are refused for lacking tests: %s', (_, ...reports) => {
    expect(() => merge(...reports)).toThrow('lacks tests');
  });
});

describe('shards of batch', () => {
  test('have duplicates that no shard could see', () => {
    const shardOf = (submission, likeness) =>
      ranked({}, { dealt: 3, duplicates: [], submissions: [graded([1], { submission, likeness, kind: 'program' })] });
    expect(merge(shardOf('cat', 'x'), shardOf('bob', 'y'), shardOf('ann', 'x')).duplicates).toEqual([
      { submissions: ['ann', 'cat'], reason: expect.stringContaining('same source') },
    ]);
  });

  test('keep what was chosen, doubted and ignored, each once', () => {
    const submissions = [graded([1], { main: 'a.py', doubt: 'look' })];
    const skipped = [{ path: 'bob', reason: 'why', cause: 'submission', candidates: ['a.py', 'b.py'] }];
    const ignored = ['exam', 'kept'].map((path) => ({ path, reason: 'ours' }));
    const first = ranked({}, { dealt: 2, submissions, ignored: ignored.slice(0, 1) });
    const merged = merge(first, ranked({}, { dealt: 2, skipped, ignored }));
    expect(merged).toMatchObject({ submissions, skipped, ignored });
  });

  test.each([
    ['together they have 1, not 2', {}],
    ['2.json lacks tests of bob', { bob: [1] }],
    ['the submission ann is there twice', { ann: [1, 1] }],
  ])('are refused: %s', (cause, second) => {
    expect(() => merge(ranked({ ann: [1, 1] }, { dealt: 2 }), ranked(second, { dealt: 2 }))).toThrow(cause);
  });

  test('of the first release are held against their roster', () => {
    const released = readReport(packagePath('test', 'released', 'v1', 'batch.json'));
    const empty = { ...released, submissions: [] };
    expect(merge(released, empty)).toEqual(released);
    expect(() => merge(empty, empty)).toThrow('lacks submissions');
  });
});
