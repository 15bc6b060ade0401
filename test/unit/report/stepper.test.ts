import { stripVTControlCharacters } from 'node:util';
import { Chalk } from 'chalk';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePark } from '../../../src/problem/parse-park.js';
import { parsePlan } from '../../../src/problem/parse/parse-plan.js';
import { buildTimeline } from '../../../src/problem/simulate/timeline.js';
import { ReplayScreen } from '../../../src/report/terminal/replay-screen.js';
import { gridLines } from '../../../src/report/terminal/frames.js';
import { SEEDED } from '../../support/naive.js';
import { bundled, SAMPLE, SAMPLE_PLAN } from '../../support/workspace.js';

const STANDARD = { columns: 80, rows: 24 };
const open = (size, ...rexes) =>
  [`${size} 1 ${rexes.length}`, ...Array(size).fill('0 '.repeat(size)), ...rexes].join('\n');

/** Gives a function that presses keys, and gives the screen after them. */
function session(input, outputs, size) {
  const park = parsePark(input);
  const reels = outputs.map((output, at) => ({
    title: ['this plan', 'the reference'][at],
    timeline: (rex) => buildTimeline(park, parsePlan(park, output).plan, rex, at > 0),
  }));
  const screen = new ReplayScreen(new Chalk({ level: 0 }), reels, undefined);
  return (...keys) =>
    keys.reduce((_, key) => {
      screen.press(key.toLowerCase(), key !== key.toLowerCase());
      return screen.lines(size);
    }, screen.lines(size));
}

test('the reference stands beside the plan where both fit', () =>
  expect(session(SAMPLE, ['4 1 3 0 0 2 2 4 3', SAMPLE_PLAN], STANDARD)('right', 'right').join('\n'))
    .toMatchInlineSnapshot(`
    "Hour 2 of 4  2 drops an hour
    > this plan captures 0              the reference captures 1
      0 1 2 3 4                         0 1 2 3 4
    0 ~ # . . .                       0 . # . . .
    1 . . @ . .                       1 . . . . .
    2 . o ! # .                       2 . . ~ # .
    3 . ~ T o *                       3 . ~ T o *
    4 . # # # .                       4 . # # # .
    T-Rex 1 gets out in hour 4 from column 2, row 0
    the drop on column 2, row 2 is on its route, 1 hour too late (hour 2)
    # obstacle   ~ water   * this hour's water   ! water that came too late
    T start      o a T-Rex may be here   + escape route   @ T-Rex on that route
    ←/→ hour  e explain  Tab one T-Rex  r other side  q quit"
  `));

test('a contest park needs 128 columns for that, and below them r swaps the two', () => {
  const titles = (columns, ...keys) =>
    session(bundled('s5-07.in'), ['0', bundled('s5-07.ans')], { columns, rows: 50 })(...keys)
      .join('\n')
      .match(/(this plan|the reference) captures \d+/g);
  expect(titles(128)).toEqual(['this plan captures 0', 'the reference captures 9']);
  expect([titles(127), titles(127, 'r')]).toEqual([['this plan captures 0'], ['the reference captures 9']]);
});

test('at 80 x 24 it scrolls to the drop that it explains, and keeps its header and column numbers', () => {
  const press = session(open(30, '15 2', '15 27'), ['3 0 0 0 1 15 29', '0'], STANDARD);
  const lines = press('e');
  expect(lines).toHaveLength(24);
  expect(lines[0]).toBe('Hour 3 of 3  1 drop an hour  this plan captures 0');
  expect(lines[2]).toMatch(/^ {3}0 1 2 3/);
  expect(lines.slice(18, 21)).toEqual([
    expect.stringMatching(/^29 (. ){15}!/),
    'T-Rex 2 gets out in hour 3 from column 15, row 29',
    'the drop on column 15, row 29 is on its route, 1 hour too late (hour 3)',
  ]);
  const topRow = (...keys) => parseInt(press(...keys)[3]);
  expect([topRow('tab'), press()[0]]).toEqual([0, expect.stringContaining('T-Rex 1 only')]);
  expect([topRow('down', 'down'), topRow('left')]).toEqual([8, 0]);
  expect([topRow('TAB', 'TAB'), press()[0]]).toEqual([14, expect.stringContaining('T-Rex 2 only')]);
});

test('a park wider than the terminal follows the T-Rex across too, and Shift scrolls it', () => {
  const press = session(open(120, '100 60'), ['0'], STANDARD);
  for (let hour = 1; hour < 20; hour++) expect(press('right').slice(4, -5).join('')).toContain('@');
  const firstColumn = (lines) => Number(lines[1][4] + lines[2][4] + lines[3][4]);
  expect([firstColumn(press()), firstColumn(press('LEFT'))]).toEqual([82, 78]);
  expect(press()[0]).toMatch(/^Hour 19 /);
});

test('whatever is pressed, the screen fits the terminal', () => {
  const keys = fc.array(fc.constantFrom(...'left right up down home end e tab r x LEFT RIGHT TAB'.split(' ')));
  const size = fc.record({ columns: fc.integer({ min: 80, max: 200 }), rows: fc.integer({ min: 10, max: 60 }) });
  const input = fc.constantFrom(SAMPLE, bundled('s3-02.in'), bundled('s5-07.in'), open(101, '90 90', '50 3'));
  const fits = (park, { columns, rows }, pressed) => {
    const lines = session(park, ['2 1 1 2 2', '0'], { columns, rows })(...pressed);
    expect(lines.length).toBeLessThanOrEqual(rows);
    expect(lines.filter((line) => line.length > columns)).toEqual([]);
    expect([lines[0], lines.at(-1)]).toEqual([expect.stringMatching(/^Hour \d+ of/), expect.stringMatching(/q quit$/)]);
  };
  fc.assert(fc.property(input, size, keys, fits), { ...SEEDED, numRuns: 100 });
});

test('walls, water and T-Rexes each have their own background and set their ink, whatever the theme', () => {
  const park = parsePark(SAMPLE);
  const timeline = buildTimeline(park, parsePlan(park, '4 1 3 0 0 2 2 4 3').plan);
  const draw = (level) => gridLines(new Chalk({ level }), timeline, 2, { left: 0, top: 0, width: 5, height: 5 });
  const painted = draw(2).join('').replaceAll('\x1b', '');
  const marks = [...painted.matchAll(/\[38;5;\d+m\[48;5;(\d+)m(?:\[1m)? (.)/g)];
  const byBackground = new Map(marks.map(([, background, mark]) => [background, mark]));
  expect([...byBackground.values()].toSorted()).toEqual([...'!#*@T~']);
  expect(draw(2).map(stripVTControlCharacters)).toEqual(draw(0));
});
