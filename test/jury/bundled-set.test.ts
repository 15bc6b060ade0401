import { readdirSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runJob } from '../../src/jury/highs/thread-pool.js';
import { loadTestSet } from '../../src/jury/sets/test-set.js';
import { countCaptured } from '../../src/problem/simulate/capture.js';
import { inlandStarts, isBorder, neighboursOf } from '../../src/problem/park.js';
import { NEVER } from '../../src/problem/simulate/replay.js';
import { packagePath } from '../../src/system/package.js';
import { distancesFrom } from '../../src/solve/distances.js';
import { exhaustiveBest } from '../support/naive.js';
import { SWEEP, testWith } from '../support/tools.js';
import { bundled, solution, workspace } from '../support/workspace.js';

const { tests } = loadTestSet();
const named = (name) => tests.find((one) => one.name === name);
const ofSubtask = (subtask) => tests.filter((one) => one.subtask === subtask);

/** Whether some wall around the T-Rexes is in time even if nothing slows them down. */
async function canBeHeldUndelayed(park) {
  const distances = distancesFrom(park, inlandStarts(park));
  const cells = [...distances.keys()].filter((cell) => distances[cell] !== NEVER);
  const [inside, wall] = [(cell) => 2 * cell, (cell) => 2 * cell + 1];
  const rows = cells.flatMap((cell) => [
    ...(distances[cell] === 0 ? [[-1, [inside(cell), -1]]] : []),
    ...(isBorder(park.size, cell) ? [[0, [inside(cell), 1]]] : []),
    ...neighboursOf(park, cell).map((next) => [0, [inside(cell), 1], [inside(next), -1], [wall(next), -1]]),
  ]);
  for (let hour = 0; hour <= Math.max(...cells.map((cell) => distances[cell])); hour++) {
    rows.push([
      hour * park.dropsPerHour,
      ...cells.filter((cell) => distances[cell] <= hour).map((cell) => [wall(cell), 1]),
    ]);
  }
  const terms = rows.flatMap((row) => row.slice(1));
  const starts = rows.reduce((ends, row) => [...ends, ends.at(-1) + row.length - 1], [0]);
  const program = {
    variables: 2 * distances.length,
    starts,
    indices: terms.map(([index]) => index),
    values: terms.map(([, value]) => value),
    limits: rows.map(([limit]) => limit),
  };
  let status;
  await runJob({ kind: 'binary', program, seconds: 120 }, undefined, (reply) => ({ status } = reply));
  return status;
}

describe('the bundled set', () => {
  test('has the sample and ten tests for each subtask', () => {
    expect([null, 1, 2, 3, 4, 5].map((subtask) => ofSubtask(subtask).length)).toEqual([1, 10, 10, 10, 10, 10]);
  });

  test('passes --strict, and every certificate holds without HiGHS', async () => {
    const { json, path } = workspace({
      'no-threads.cjs': "require('node:worker_threads').Worker = undefined; globalThis.WebAssembly = undefined;",
    });
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(path('no-threads.cjs'))}` };
    const report = await json(['verify', '--strict'], { env });
    expect(report).toMatchObject({ ok: true, tests: 51, confirmed: 51, certified: 51, warnings: [] });
  });

  test('has a certificate wherever a T-Rex is given up, under 1 MB in all', () => {
    const needing = tests.filter(({ park, answer }) => answer.captured < inlandStarts(park).length);
    const sizes = needing.map(({ name }) => statSync(packagePath('testdata', `${name}.proof.json`)).size);
    expect(sizes).toHaveLength(15);
    expect(sizes.reduce((a, b) => a + b)).toBeLessThan(1_000_000);
  });

  test('is rebuilt byte for byte from its manifest', async () => {
    const isChosen = (name) => SWEEP || /^(manifest|sample|s[12]-|s3-0[12]|s4-0[12]|s5-01)/.test(name);
    const whole = JSON.parse(bundled('manifest.json'));
    const part = { ...whole, tests: whole.tests.filter(({ name }) => isChosen(name)) };
    const manifest = SWEEP ? bundled('manifest.json') : `${JSON.stringify(part, null, 2)}\n`;
    const { blackout, read, path } = workspace({ 'manifest.json': manifest });
    await blackout(['generate', '--manifest', 'manifest.json', '--out', 'again']);
    expect(readdirSync(path('again'))).toEqual(readdirSync(packagePath('testdata')).filter(isChosen));
    for (const file of readdirSync(path('again')))
      expect(read(`again/${file}`), file).toBe(file === 'manifest.json' ? manifest : bundled(file));
  });

  test('never gives full marks to the empty plan, or to swapped coordinates', () => {
    for (const { name, park, answer } of tests) {
      expect(countCaptured(park, []), name).toBeLessThan(answer.captured);
      expect(
        countCaptured(
          park,
          answer.drops.map(({ column, row }) => ({ column: row, row: column })),
        ),
        name,
      ).toBeLessThan(answer.captured);
    }
  });

  test.each([4, 5])('subtask %i has at least four tests where an inland T-Rex is given up', (subtask) => {
    expect(
      ofSubtask(subtask).filter(({ park, answer }) => answer.captured < inlandStarts(park).length).length,
    ).toBeGreaterThanOrEqual(4);
  });

  test('s1-02 needs a border drop, and has no hour to spare', () => {
    const { park } = named('s1-02');
    expect([{}, { border: false }, { skippedDrops: 1 }].map((limits) => exhaustiveBest(park, limits))).toEqual([
      1, 0, 0,
    ]);
  });

  test('s2-08 is a pen on open ground with W = 2', () => {
    const { park, answer } = named('s2-08');
    expect([park.obstacles.includes(1), park.dropsPerHour, answer.captured]).toEqual([false, 2, 1]);
  });

  // A fact of the park, whose bytes the manifest's hash holds fixed between sweeps.
  if (SWEEP)
    test('s3-10 needs a delaying wall, and s2-01 does not', async () => {
      expect(await canBeHeldUndelayed(named('s3-10').park)).toBe('infeasible');
      expect(await canBeHeldUndelayed(named('s2-01').park)).toBe('feasible');
    });
});

describe('the ladder', () => {
  const scoreOf = async (name, ...flags) =>
    (await workspace().json(['grade', solution(name), '--time-limit', '20', ...flags])).score;

  test('greedy, min-cut and anneal each hold a park that the one before does not', async () => {
    const scores = [];
    for (const name of ['greedy.ts', 'min-cut.ts', 'anneal.ts'])
      scores.push(await scoreOf(name, '--test', 's2-03', '--test', 's2-08'));
    expect(scores).toEqual([0, 50, 100]);
  });

  if (SWEEP)
    test('greedy is below 60, anneal at 97 or more, and min-cut between', async () => {
      const [greedy, minCut, anneal] = [
        await scoreOf('greedy.ts'),
        await scoreOf('min-cut.ts'),
        await scoreOf('anneal.ts'),
      ];
      expect(greedy).toBeLessThan(60);
      expect(minCut).toBeGreaterThan(60);
      expect(minCut).toBeLessThan(97);
      expect(anneal).toBeGreaterThanOrEqual(97);
    });

  test('greedy keeps its score, and earns no warning', async () => {
    const report = await workspace().json(['grade', solution('greedy.ts'), '--time-limit', '20', '--strict']);
    expect(report.score).toBeCloseTo(47.81, 2);
  });

  testWith('g++')('anneal.cpp, the accepted example of exported packages, scores 100', async () => {
    expect(await scoreOf('anneal.cpp', ...(SWEEP ? [] : ['--test', 's[1-4]-0[13]', '--test', 's5-01']))).toBe(100);
  });

  // The tests of `init` hold every starter to the same plans on a few parks.
  for (const [name, tool] of [
    ['starter.cpp', 'g++'],
    ...(SWEEP
      ? [
          ['starter.py', 'python3'],
          ['Starter.java', 'javac'],
        ]
      : []),
  ]) {
    testWith(tool)(`${name} has the starters' score`, async () => expect(await scoreOf(name)).toBeCloseTo(9.15, 2));
  }
});
