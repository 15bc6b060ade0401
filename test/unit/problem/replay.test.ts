import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { countCaptured } from '../../../src/problem/simulate/capture.js';
import { countCapturedByCells } from '../../../src/problem/simulate/capture-cells.js';
import { countCapturedByRows } from '../../../src/problem/simulate/capture-rows.js';
import { cellOf, squareOf } from '../../../src/problem/park.js';
import { Random } from '../../../src/problem/generate/random.js';
import { replay } from '../../../src/problem/simulate/replay.js';
import { games, naiveEscapeHour, SEEDED } from '../../support/naive.js';

const hoursOf = (park, plan) => replay(park, plan).map(({ escapeHour }) => escapeHour);

test('the replay and the count agree with a naive simulation', () => {
  const seen = new Set();
  const agrees = ({ park, plan }) => {
    const expected = park.rexes.map((rex) => naiveEscapeHour(park, plan, rex));
    expected.forEach((hour) => seen.add(hour));
    expect(hoursOf(park, plan)).toEqual(expected);
    expect(countCaptured(park, plan)).toBe(expected.filter((hour) => hour === null).length);
  };
  fc.assert(fc.property(games, agrees), { ...SEEDED, numRuns: 3000 });
  expect([...seen]).toEqual(expect.arrayContaining([null, 1, 2, 3, 4, 5]));
});

test('an escape route is a legal walk from the start to the border', () => {
  const isLegal = ({ park, plan }) => {
    for (const { column, row, escapeHour, route } of replay(park, plan).filter((fate) => fate.escapeHour !== null)) {
      expect(route).toHaveLength(escapeHour);
      expect(route[0]).toEqual({ column, row });
      expect(Object.values(route.at(-1)).some((at) => at === 0 || at === park.size - 1)).toBe(true);
      route.slice(1).forEach((square, before) => {
        expect(Math.abs(square.column - route[before].column) + Math.abs(square.row - route[before].row)).toBe(1);
        expect(park.obstacles[square.row * park.size + square.column]).toBe(0);
        expect(plan.slice(0, (before + 1) * park.dropsPerHour)).not.toContainEqual(square);
      });
    }
  };
  fc.assert(fc.property(games, isLegal), SEEDED);
});

test('earlier drops never capture fewer, and nor do more', () => {
  const isMonotone = ({ park, plan }) => {
    const captured = countCaptured(park, plan);
    expect(countCaptured({ ...park, dropsPerHour: park.dropsPerHour + 1 }, plan)).toBeGreaterThanOrEqual(captured);
    expect(countCaptured(park, plan.slice(0, -1))).toBeLessThanOrEqual(captured);
  };
  fc.assert(fc.property(games, isMonotone), SEEDED);
});

test.each([
  ['mirroring', (size, { column, row }) => ({ column: size - 1 - column, row })],
  ['transposing', (_, { column, row }) => ({ column: row, row: column })],
])('%s park and plan changes nothing', (_, turn) => {
  const isSame = ({ park, plan }) => {
    const { size } = park;
    const move = (square) => turn(size, square);
    const obstacles = park.obstacles.map((__, cell) => {
      const { column, row } = move({ column: cell % size, row: Math.floor(cell / size) });
      return park.obstacles[row * size + column];
    });
    expect(hoursOf({ ...park, obstacles, rexes: park.rexes.map(move) }, plan.map(move))).toEqual(hoursOf(park, plan));
  };
  fc.assert(fc.property(games, isSame), SEEDED);
});

test('routes past the limit are left out and marked, and nothing else changes', () => {
  const isCapped = ({ park, plan }) => {
    const [whole, capped] = [replay(park, plan), replay(park, plan, 3)];
    expect(capped.flatMap(({ route }) => route).length).toBeLessThanOrEqual(3);
    capped.forEach(({ routeOmitted, ...fate }, rex) => {
      expect(fate).toEqual({ ...whole[rex], route: routeOmitted ? [] : whole[rex].route });
      expect(fate.exit).toEqual(whole[rex].route.at(-1) ?? null);
    });
  };
  fc.assert(fc.property(games, isCapped), SEEDED);
});

test('both ways of counting agree with the replay, up to the widest row, and with a head start', () => {
  const random = new Random(1);
  const counts = new Set();
  for (let round = 0; round < 1500; round++) {
    const size = random.pick([1, 2, 9, 30, 31, 32]);
    const percent = random.between(0, 45);
    const obstacles = new Uint8Array(size * size).map(() => Number(random.below(100) < percent));
    const squares = random.shuffled([...obstacles.keys()]).map((cell) => squareOf(size, cell));
    const rexes = squares.filter((square) => !obstacles[cellOf(size, square)]).slice(-12);
    const park = { size, dropsPerHour: random.between(1, 4 * size), obstacles, rexes };
    const plan = squares.slice(0, random.below(size * size + 1));
    const expected = hoursOf(park, plan).filter((hour) => hour === null).length;
    counts.add(expected);
    expect([countCapturedByRows(park, plan, 0), countCapturedByCells(park, plan, 0)]).toEqual([expected, expected]);
    expect(countCapturedByRows(park, plan, 1)).toBe(countCapturedByCells(park, plan, 1));
  }
  expect(counts.size).toBeGreaterThan(10);
});
