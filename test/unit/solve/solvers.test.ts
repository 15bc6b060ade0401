import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPlan, generatePark, parsePark, parsePlan, solve } from '../../../src/index.js';
import { countCaptured } from '../../../src/problem/simulate/capture.js';
import { inlandStarts } from '../../../src/problem/park.js';
import { Random } from '../../../src/problem/generate/random.js';
import { anneal } from '../../../src/solve/anneal/anneal.js';
import { Board } from '../../../src/solve/anneal/board.js';
import { greedy } from '../../../src/solve/greedy.js';
import { minCut } from '../../../src/solve/min-cut.js';
import { tryMove } from '../../../src/solve/anneal/moves.js';
import { planOfWall } from '../../../src/solve/wall.js';
import { parks, SEEDED } from '../../support/naive.js';
import { bundled } from '../../support/workspace.js';

const open = (size, dropsPerHour, rexes) => ({ size, dropsPerHour, obstacles: new Uint8Array(size * size), rexes });

test.each([greedy, minCut, anneal])('%o gives a valid plan for any park', (solver) => {
  fc.assert(
    fc.property(
      parks({ sizes: [1, 12] }),
      (park) => parsePlan(park, formatPlan(solver(park, { effort: 0.002 }))).valid,
    ),
    SEEDED,
  );
});

test('the flood kernel calls a wall buildable exactly when its plan holds everyone', () => {
  const outcomes = new Set();
  const agrees = (park) => {
    const [board, random, starts] = [new Board(park), new Random(1), inlandStarts(park)];
    board.load(starts, []);
    for (let step = 0; step < 25; step++) {
      outcomes.add(board.buildable);
      expect(countCaptured(park, planOfWall(park, starts, board.wallCells())) === starts.length).toBe(board.buildable);
      if (board.borderSpots.length > 0 && tryMove(board, random)) board.submit(board.cost + 200);
    }
  };
  fc.assert(fc.property(parks({ sizes: [3, 30], mostDrops: 5, inland: true }), agrees), { ...SEEDED, numRuns: 150 });
  expect(outcomes.size).toBe(2);
});

test('a park always gets the same plan', () => {
  const park = parsePark(bundled('s5-09.in'));
  expect(solve(park, { effort: 0.02 })).toEqual(solve(park, { effort: 0.02 }));
});

test('a solution is optimal without a proof only at the trivial bound', () => {
  expect(solve(parsePark(bundled('s2-08.in')))).toMatchObject({ captured: 1, upperBound: 1, optimal: true });
  expect(solve(parsePark(bundled('s3-02.in')), { effort: 0.01 })).toMatchObject({
    captured: 1,
    upperBound: 2,
    optimal: false,
  });
});

test('a park larger than a board is solved through windows', () => {
  expect(solve(open(200, 2, [{ column: 150, row: 60 }])).captured).toBe(1);
});

test('a small park with too many groups to list is still searched', () => {
  const { rexes, ...rest } = generatePark({ subtask: 4, seed: 1, terrain: 'open', placement: 'clustered' });
  const park = {
    ...rest,
    rexes: [...rexes, ...rexes, ...generatePark({ subtask: 4, seed: 2, placement: 'border' }).rexes],
  };
  expect(countCaptured(park, anneal(park, { effort: 0.05 }))).toBeGreaterThanOrEqual(10);
});

test('an effort that is not above 0 is refused', () => {
  expect(() => solve(open(3, 1, []), { effort: 0 })).toThrow('effort');
});
