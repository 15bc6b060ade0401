import { expect, test } from 'vitest';
import * as library from '../../../src/index.js';
import { SAMPLE, SAMPLE_PLAN } from '../../support/workspace.js';

const park = library.parsePark(SAMPLE);

test.each([
  ['judge', [park, SAMPLE_PLAN], 'best must be a whole number of 0 or more, not undefined'],
  ...[null, NaN, -1, 0.5, '1', { captured: 1 }].map((best) => ['judge', [park, SAMPLE_PLAN, best], 'best must be']),
  ['judge', [SAMPLE, SAMPLE_PLAN, 1], 'park must be a park'],
  ['judge', [{ ...park, rexes: [{ column: 5, row: 0 }] }, SAMPLE_PLAN, 1], 'park must be'],
  ['judge', [park, [{ column: 1, row: 3 }], 1], 'output must be a string or bytes'],
  ['judge', [park, SAMPLE_PLAN, 1, { strict: 'no' }], 'options.strict must be true or false'],
  ['parsePark', [], 'content must be'],
  ['parsePlan', [park, '0', null], 'options must be an object'],
  ['formatPark', [{ ...park, size: 6 }], 'park must be'],
  ['formatPlan', [[[1, 3]]], 'plan must be'],
  ['solve', [park, { effort: '2' }], 'options.effort must be a number'],
  ['generatePark', [], 'recipe.subtask must be'],
  ['generatePark', [{ subtask: 1 }], 'the seed must be'],
  ['check', ['a.in'], 'outputPath must be a path'],
  ['check', ['sample', 'no such file'], 'cannot read no such file'],
  ['grade', [{ cmd: 'x' }], 'source must be a path or { command }'],
  ['grade', ['a.py', { subtasks: 1 }], 'options.subtasks must be a list'],
  ['batch', ['class'], 'sources must be a list of paths'],
])('%s throws a BlackoutError in case %#', async (name, args, message) => {
  const error = await (async () => ({ ...library })[name](...args))().catch((thrown) => thrown);
  expect([error instanceof library.BlackoutError, error.message]).toEqual([true, expect.stringContaining(message)]);
});

test.each([5, 40])('judge and solve see the changes to a park of size %i that they have seen before', (size) => {
  const own = { size, dropsPerHour: 1, obstacles: Buffer.alloc(size * size), rexes: [{ column: 1, row: 1 }] };
  expect([library.judge(own, '0', 1).captured, library.solve(own, { effort: 0.01 }).captured]).toEqual([0, 0]);
  for (const cell of [1, size, size + 2, 2 * size + 1]) own.obstacles[cell] = 1;
  expect([library.judge(own, '0', 1).captured, library.solve(own, { effort: 0.01 }).captured]).toEqual([1, 1]);
});
