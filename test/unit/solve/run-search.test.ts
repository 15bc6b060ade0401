import { expect, test } from 'vitest';
import { parsePark } from '../../../src/problem/parse-park.js';
import { createLinearSolver } from '../../../src/jury/highs/highs.js';
import { runSearch } from '../../../src/solve/prove/run-search.js';
import { DEFAULT_TACTICS } from '../../../src/solve/prove/tactics.js';
import { solutionOf } from '../../../src/solve/solution.js';
import { bundled } from '../../support/workspace.js';
import loadHighs from 'highs';

test('a search that has spent half its work takes a better plan from annealing', async () => {
  const park = parsePark(bundled('s4-09.in'));
  const solver = createLinearSolver(await loadHighs());
  const capturedWith = (annealingEffort?: number): number => {
    const allowance = { tactics: DEFAULT_TACTICS, work: 1, seconds: 0, annealingEffort };
    return [...runSearch(park, solutionOf(park, []), allowance, solver)].at(-1).best.captured;
  };
  expect(capturedWith()).toBeLessThan(4);
  expect(capturedWith(0.02)).toBe(4);
});
