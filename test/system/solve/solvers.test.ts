import { expect, test } from 'vitest';
import { formatPlan, parsePlan, solve } from '../../../src/index.js';
import { Random } from '../../../src/problem/generate/random.js';

const open = (size, dropsPerHour, rexes) => ({ size, dropsPerHour, obstacles: new Uint8Array(size * size), rexes });

test('the largest park gets a valid plan, unproven', () => {
  const random = new Random(3);
  const park = open(
    500,
    5,
    Array.from({ length: 500 }, () => ({ column: random.below(500), row: random.below(500) })),
  );
  const { drops, captured, optimal } = solve(park, { effort: 0.02 });
  expect(parsePlan(park, formatPlan(drops)).valid).toBe(true);
  expect(captured).toBeGreaterThan(0);
  expect(optimal).toBe(false);
});
