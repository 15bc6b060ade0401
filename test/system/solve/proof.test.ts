import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { findBestPlan } from '../../../src/jury/references/best-plan.js';
import { createLinearSolver, solveBinary } from '../../../src/jury/highs/highs.js';
import { redoProof } from '../../../src/jury/references/prove.js';
import { generatePark, parsePark, solve } from '../../../src/index.js';
import { countCaptured } from '../../../src/problem/simulate/capture.js';
import { checkCertificate } from '../../../src/problem/proof/certificate.js';
import { closeGap } from '../../../src/solve/prove/integer-proof.js';
import { Relaxation } from '../../../src/solve/prove/relaxation.js';
import { Search } from '../../../src/solve/prove/search.js';
import { DEFAULT_TACTICS } from '../../../src/solve/prove/tactics.js';
import { solutionOf } from '../../../src/solve/solution.js';
import { packagePath } from '../../../src/system/package.js';
import { exhaustiveBest, parks, SEEDED } from '../../support/naive.js';

const highs = await loadHighs();
const tiny = fc.sample(parks({ sizes: [4, 5], mostDrops: 2, mostRexes: 3, inland: true }), {
  ...SEEDED,
  numRuns: 80,
});
const benchPark = (name) => parsePark(readFileSync(packagePath('bench', 'parks', `${name}.in`)));

const solver = createLinearSolver(highs);

function certified(
  park,
  start = solutionOf(park, []),
  relaxation = new Relaxation(park, DEFAULT_TACTICS, solver),
  work = 3e7,
) {
  const search = new Search(relaxation, start);
  while (relaxation.work < work && search.step());
  return search.best;
}

test('on tiny parks, the solvers, the certificates and the integer program all equal an exhaustive search', async () => {
  const oracle = { secondsLeft: () => 60, ask: async (program, seconds) => solveBinary(highs, program, seconds) };
  const gaps = new Set();
  for (const park of tiny) {
    const best = exhaustiveBest(park);
    const optimal = { captured: best, upperBound: best, optimal: true };
    gaps.add(park.rexes.length - best);
    expect(solve(park).captured).toBe(best);
    // From the empty plan, so that each has to find the better ones itself.
    const found = certified(park);
    expect(found).toMatchObject(optimal);
    expect(countCaptured(park, found.drops)).toBe(best);
    if (best < park.rexes.length) expect(checkCertificate(park, found.certificate).upperBound).toBe(best);
    expect(await closeGap(park, solutionOf(park, []), oracle)).toMatchObject(optimal);
  }
  expect([...gaps]).toEqual(expect.arrayContaining([0, 1, 2]));
});

describe('the search for a certificate', () => {
  test('ends the plain search with a plan as good as annealing gives', async () => {
    for (const name of ['s3-lakes-78', 's4-lakes-32', 's4-open-17']) {
      const park = benchPark(name);
      expect(await findBestPlan(park, name, { effort: 0.25 })).toMatchObject({
        captured: solve(park, { effort: 0.25 }).captured,
        optimal: true,
      });
    }
  });

  test('gives the plain reference a plan that annealing misses', async () => {
    const park = parsePark(readFileSync(packagePath('test', 'system', 'solve', 'parks', 'annealing-misses.in')));
    expect(await findBestPlan(park, 'park', {})).toMatchObject({ captured: 10, optimal: true });
  });

  test('gives the plain reference a plan that only the full annealing finds', async () => {
    const park = generatePark({ subtask: 5, terrain: 'open', seed: 930111 });
    expect(await findBestPlan(park, 'park', {})).toMatchObject({ captured: 9, optimal: true });
  });
});

describe('the integer program', () => {
  test('never gives a bound below a plan in hand', async () => {
    for (const park of fc.sample(parks({ sizes: [7, 11], mostDrops: 2, inland: true }), {
      ...SEEDED,
      numRuns: 25,
    })) {
      const { captured } = solve(park, { effort: 0.1 });
      for (const hours of [3, 7]) expect(await redoProof(park, captured - 1, hours, {})).toBe('feasible');
    }
  });
});
