import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runJob } from '../../../src/jury/highs/thread-pool.js';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { inlandStarts, isBorder, neighboursOf } from '../../../src/problem/park.js';
import { NEVER } from '../../../src/problem/simulate/replay.js';
import { packagePath } from '../../../src/system/package.js';
import { distancesFrom } from '../../../src/solve/distances.js';
import { testWith } from '../../support/tools.js';
import { bundled, solution, workspace } from '../../support/workspace.js';

const { tests } = loadTestSet();
const named = (name) => tests.find((one) => one.name === name);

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
  test('passes --strict, and every certificate holds without HiGHS', async () => {
    const { json, path } = workspace({
      'no-threads.cjs': "require('node:worker_threads').Worker = undefined; globalThis.WebAssembly = undefined;",
    });
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(path('no-threads.cjs'))}` };
    const report = await json(['verify', '--strict'], { env });
    expect(report).toMatchObject({ ok: true, tests: 51, confirmed: 51, certified: 51, warnings: [] });
  });

  test('is rebuilt byte for byte from its manifest', async () => {
    const { blackout, read, path } = workspace({ 'manifest.json': bundled('manifest.json') });
    await blackout(['generate', '--manifest', 'manifest.json', '--out', 'again']);
    expect(readdirSync(path('again'))).toEqual(readdirSync(packagePath('testdata')));
    for (const file of readdirSync(path('again'))) expect(read(`again/${file}`), file).toBe(bundled(file));
  });

  test('s3-10 needs a delaying wall, and s2-01 does not', async () => {
    expect(await canBeHeldUndelayed(named('s3-10').park)).toBe('infeasible');
    expect(await canBeHeldUndelayed(named('s2-01').park)).toBe('feasible');
  });
});

describe('the ladder', () => {
  const scoreOf = async (name, ...flags) =>
    (await workspace().json(['grade', solution(name), '--time-limit', '20', ...flags])).score;

  test('greedy keeps its score with no warning, anneal gets 97 or more, and min-cut lies between', async () => {
    expect(await scoreOf('greedy.ts', '--strict')).toBeCloseTo(47.81, 2);
    expect(await scoreOf('min-cut.ts')).toSatisfy((score) => score > 60 && score < 97);
    expect(await scoreOf('anneal.ts')).toBeGreaterThanOrEqual(97);
  });

  testWith('g++')('anneal.cpp, the accepted example of exported packages, scores 100', async () => {
    expect(await scoreOf('anneal.cpp')).toBe(100);
  });

  // The tests of `init` hold every starter to the same plans on a few parks.
  testWith('g++')("starter.cpp has the starters' score", async () =>
    expect(await scoreOf('starter.cpp')).toBeCloseTo(9.15, 2),
  );
});
