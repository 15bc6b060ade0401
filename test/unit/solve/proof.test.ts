import { readFileSync } from 'node:fs';
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { createLinearSolver, solveBinary } from '../../../src/jury/highs/highs.js';
import { prove } from '../../../src/jury/references/prove.js';
import { generatePark, parsePark } from '../../../src/index.js';
import { countCaptured } from '../../../src/problem/simulate/capture.js';
import { checkCertificate } from '../../../src/problem/proof/certificate.js';
import { closeGap } from '../../../src/solve/prove/integer-proof.js';
import { Relaxation } from '../../../src/solve/prove/relaxation.js';
import { Search } from '../../../src/solve/prove/search.js';
import { FOR_CONTEST_SEEDS, DEFAULT_TACTICS } from '../../../src/solve/prove/tactics.js';
import { solutionOf } from '../../../src/solve/solution.js';
import { solveQuickly } from '../../../src/solve/solve.js';
import { packagePath } from '../../../src/system/package.js';
import { exhaustiveBest } from '../../support/naive.js';
import { bundled } from '../../support/workspace.js';

const highs = await loadHighs();
const hard = parsePark(bundled('s5-09.in'));
const benchPark = (name) => parsePark(readFileSync(packagePath('bench', 'parks', `${name}.in`)));
const hasSplit = ({ certificate }) => certificate?.cases.some((part) => 'square' in part) ?? false;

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

describe('the search for a certificate', () => {
  test('splits where it must, and still equals an exhaustive search', () => {
    const found = Array.from({ length: 300 }, (_, seed) => generatePark({ subtask: 1, seed })).map((park) => ({
      park,
      solution: certified(park),
    }));
    expect(found.filter(({ solution }) => !solution.optimal)).toEqual([]);
    const split = found.filter(({ solution }) => hasSplit(solution));
    expect(split.length).toBeGreaterThan(0);
    for (const { park, solution } of split.slice(0, 5)) expect(solution.upperBound).toBe(exhaustiveBest(park));
  });

  test('closes a contest park that no one bundle does', () => {
    const park = benchPark('s4-walls-12');
    const found = certified(park, solveQuickly(park));
    expect([found.captured, checkCertificate(park, found.certificate).upperBound, hasSplit(found)]).toEqual([
      4,
      4,
      true,
    ]);
  });

  test('works in a park that is too large for the annealer', () => {
    const rexes = [
      { column: 1, row: 1 },
      { column: 20, row: 20 },
    ];
    const park = { size: 40, dropsPerHour: 4, obstacles: new Uint8Array(1600), rexes };
    expect(certified(park)).toMatchObject({ captured: 2, optimal: true });
    expect(certified({ ...park, dropsPerHour: 1, rexes: rexes.slice(0, 1) })).toMatchObject({ upperBound: 0 });
  });

  test('proves nothing with a solver that fails, or that lies', () => {
    const park = parsePark(bundled('s3-10.in'));
    const lying = (program, stop) =>
      solver({ ...program, rowLowerBounds: program.rowLowerBounds.map((least) => (least === 1 ? 2 : least)) }, stop);
    for (const bad of [() => undefined, lying])
      expect(certified(park, undefined, new Relaxation(park, DEFAULT_TACTICS, bad), 200_000).upperBound).toBe(2);
  });

  test('gives the same result after any other park', () => {
    const park = benchPark('s4-walls-12');
    const withSolver = (chosen) => certified(park, solveQuickly(park), new Relaxation(park, DEFAULT_TACTICS, chosen));
    certified(benchPark('s4-lakes-32'));
    expect(withSolver(solver)).toEqual(withSolver(createLinearSolver(highs)));
  });

  test.each([
    ['s4-walls-12', 1865],
    ['s5-lakes-91', 4191],
  ])('counts the pivots of release 1.1 in %s, as --contest seeds depend on them', (name, pivots) => {
    const park = benchPark(name);
    const relaxation = new Relaxation(park, FOR_CONTEST_SEEDS, solver);
    expect(certified(park, solveQuickly(park), relaxation).optimal).toBe(true);
    expect(relaxation.work).toBe(pivots);
  });

  test('proves nothing after a time-out or an interruption', async () => {
    const start = solveQuickly(hard);
    expect(await prove(hard, 'hard', start, { proofSeconds: 0.001 })).toEqual(start);
    const stop = new AbortController();
    expect(await prove(hard, 'hard', start, { signal: stop.signal, onProgress: () => stop.abort() })).toEqual(start);
  });
});

describe('the integer program', () => {
  test('proves nothing when HiGHS runs out of time', async () => {
    const replies = [];
    const ask = async (program) => replies[replies.push(solveBinary(highs, program, 1e-6)) - 1];
    const start = solveQuickly(hard);
    const result = await closeGap(hard, start, { secondsLeft: () => Math.max(0, 6 - replies.length), ask });
    expect(replies).toContainEqual({ status: 'unknown' });
    expect(result.optimal).toBe(false);
  });

  test('is not believed when its solution does not replay', async () => {
    let seconds = 20;
    const ask = async ({ variables }) => (seconds--, { status: 'feasible', solution: new Float64Array(variables) });
    const result = await closeGap(hard, solutionOf(hard, []), { secondsLeft: () => seconds, ask });
    expect(result).toMatchObject({ captured: countCaptured(hard, result.drops), optimal: false });
  });
});
