import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPlan, hourOfDrop } from '../../../src/problem/park.js';
import { parsePlan } from '../../../src/problem/parse/parse-plan.js';
import { Draft } from '../../../src/report/page/editing/draft.js';
import { toggleDrop } from '../../../src/report/page/editing/clicks.js';
import { linkTo, parseLocation } from '../../../src/report/page/link.js';
import { games, SEEDED } from '../../support/naive.js';

const PARK = { size: 9, dropsPerHour: 2, obstacles: new Uint8Array(81).fill(1, 80), rexes: [{ column: 4, row: 4 }] };
const at = (column) => ({ column, row: 0 });
const clicked = (columns, column, hour) => toggleDrop(PARK, columns.map(at), at(column), hour);

test.each([
  ['goes first in a full hour', [0, 1, 2, 3, 4], 8, 2, [0, 1, 8, 2, 3, 4], 2],
  ['counts hour 0 as hour 1', [0, 1], 8, 0, [8, 0, 1], 1],
  ['stays in an hour that has room', [0, 1], 8, 2, [0, 1, 8], 2],
  ['goes on when it fills the last hour', [0, 1, 2], 8, 2, [0, 1, 2, 8], 3],
  ['falls earlier where the plan is too short', [0], 8, 5, [0, 8], undefined],
  ['brings a later drop forward', [0, 1, 2, 3, 4], 4, 1, [4, 0, 1, 2, 3], 1],
  ['removes a drop that has fallen', [0, 1, 2], 1, 1, [0, 2], undefined],
])('a click %s', (_, before, column, hour, after, nextHour) => {
  const edit = clicked(before, column, hour);
  expect([edit.plan, edit.hour]).toEqual([after.map(at), nextHour]);
});

test('a click on an obstacle or a start changes nothing, and says why', () =>
  expect([{ column: 8, row: 8 }, ...PARK.rexes].map((square) => toggleDrop(PARK, [], square, 1))).toEqual([
    { message: 'Water does nothing on an obstacle.' },
    { message: "Water does nothing on a T-Rex's start." },
  ]));

test('a click keeps the plan valid and the other drops in order, and its drop is never later than the hour shown', () => {
  const holds = ({ park, plan }, column, row, hour) => {
    const square = { column: column % park.size, row: row % park.size };
    const isIt = (drop) => drop.column === square.column && drop.row === square.row;
    const edited = toggleDrop(park, plan, square, hour).plan ?? plan;
    expect(parsePlan(park, formatPlan(edited)).valid).toBe(true);
    expect(edited.filter((drop) => !isIt(drop))).toEqual(plan.filter((drop) => !isIt(drop)));
    if (edited.some(isIt))
      expect(hourOfDrop(park, edited.findIndex(isIt))).toBe(Math.min(hour, hourOfDrop(park, edited.length - 1)));
  };
  fc.assert(fc.property(games, fc.nat(), fc.nat(), fc.integer({ min: 1, max: 6 }), holds), SEEDED);
});

test('a run of typing is one step to undo, and a new change ends what could be redone', () => {
  const draft = new Draft('key', 'first');
  draft.change('clicked');
  for (const text of ['t', 'ty', 'typed']) draft.change(text, true);
  draft.step(-1);
  expect([draft.text, draft.canStep(1)]).toEqual(['clicked', true]);
  draft.change('again', true);
  expect(draft.canStep(1)).toBe(false);
  draft.step(-1);
  expect(draft.text).toBe('clicked');
});

test('a link carries any name', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a1 /#&=%+é?🦖') });
  const place = fc.record({ submission: name, test: name, hour: fc.nat() });
  const survives = (one) => void expect(parseLocation(new URL(linkTo(one), 'file:///page.html').hash)).toEqual(one);
  fc.assert(fc.property(place, survives), SEEDED);
});
