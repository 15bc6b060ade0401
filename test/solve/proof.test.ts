import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { prove, redoProof } from '../../src/jury/prove.js';
import { parsePark, solve } from '../../src/index.js';
import { countCaptured } from '../../src/problem/capture.js';
import { closeGap } from '../../src/solve/prove/proof.js';
import { solutionOf } from '../../src/solve/solution.js';
import { exhaustiveBest, parks, SEEDED } from '../support/naive.js';
import { bundled } from '../support/workspace.js';

const tiny = fc.sample(parks({ sizes: [4, 5], mostDrops: 2, mostRexes: 3, inland: true }), { ...SEEDED, numRuns: 80 });
const hard = parsePark(bundled('s5-09.in'));

test("on tiny parks, the solvers' plan, the proof's plan and its bound all equal an exhaustive search", async () => {
  const gaps = new Set();
  for (const park of tiny) {
    const best = exhaustiveBest(park);
    gaps.add(park.rexes.length - best);
    expect(solve(park).captured).toBe(best);
    // From the empty plan, so that the integer program has to find the better ones itself.
    const proven = await prove(park, solutionOf(park, []), { seconds: 120 });
    expect(proven).toMatchObject({ captured: best, upperBound: best, optimal: true });
    expect(countCaptured(park, proven.drops)).toBe(best);
  }
  expect([...gaps]).toEqual(expect.arrayContaining([0, 1, 2]));
});

test('the bound is never below a plan in hand', async () => {
  for (const park of fc.sample(parks({ sizes: [7, 11], mostDrops: 2, inland: true }), { ...SEEDED, numRuns: 25 })) {
    const { captured } = solve(park, { effort: 0.1 });
    for (const hours of [3, 7]) expect(await redoProof(park, captured - 1, hours, { seconds: 120 })).toBe('feasible');
  }
});

test('a solver that never answers proves nothing', async () => {
  let seconds = 50;
  const oracle = { secondsLeft: () => seconds, ask: async () => (seconds--, { status: 'unknown' }) };
  expect(await closeGap(hard, solutionOf(hard, []), oracle)).toMatchObject({ upperBound: 10, optimal: false });
});

test('a solution that does not replay is not believed', async () => {
  let seconds = 20;
  const ask = async ({ variables }) => (seconds--, { status: 'feasible', solution: new Float64Array(variables) });
  const result = await closeGap(hard, solutionOf(hard, []), { secondsLeft: () => seconds, ask });
  expect(result).toMatchObject({ captured: countCaptured(hard, result.drops), optimal: false });
});

test('a time-out and an interruption prove nothing', async () => {
  const start = solve(hard, { effort: 0.1 });
  expect(await prove(hard, start, { seconds: 0.001 })).toMatchObject({ captured: start.captured, optimal: false });
  const stop = new AbortController();
  expect(await prove(hard, start, { seconds: 100, signal: stop.signal, onProgress: () => stop.abort() })).toMatchObject(
    { optimal: false },
  );
});
