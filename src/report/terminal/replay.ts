import type { ChalkInstance } from 'chalk';
import { cellOf, describeSquare } from '../../problem/park.js';
import type { Timeline } from '../../problem/timeline.js';

function glyphs(
  paint: ChalkInstance,
): Record<'empty' | 'obstacle' | 'water' | 'fresh' | 'late' | 'reach' | 'start' | 'route' | 'runner', string> {
  return {
    empty: paint.dim('.'),
    obstacle: '#',
    water: paint.blue('~'),
    fresh: paint.cyan.bold('*'),
    late: paint.magenta.bold('!'),
    reach: paint.yellow('o'),
    start: paint.yellow.bold('T'),
    route: paint.red('+'),
    runner: paint.red.bold('@'),
  };
}

export function legendLines(paint: ChalkInstance): string[] {
  const { obstacle, water, fresh, late, reach, start, route, runner } = glyphs(paint);
  return [
    `${obstacle} obstacle   ${water} water   ${fresh} this hour's water   ${late} water that came too late`,
    `${start} start      ${reach} a T-Rex may be here   ${route} escape route   ${runner} T-Rex on that route`,
  ];
}

/** A part of a park, in squares. */
export interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** How many lines the column numbers take, and how many characters the row numbers. */
export function digitsOf(size: number): number {
  return String(size - 1).length;
}

/** Column numbers, written downwards so that each takes one character. */
function rulerLines(size: number, { left, width }: Window): string[] {
  const digits = digitsOf(size);
  const labels = Array.from({ length: width }, (_, at) => String(left + at).padStart(digits));
  return Array.from(
    { length: digits },
    (_, digit) => `${' '.repeat(digits)} ${labels.map((label) => label[digit]).join(' ')}`,
  );
}

/** A part of the park after `hour` hours, at two characters a square, with its column and row numbers. */
export function gridLines(paint: ChalkInstance, timeline: Timeline, hour: number, window: Window): string[] {
  const { park, rexes, shown, routes, wet, uses, capturedArrival, escapingArrival } = timeline;
  const { size, obstacles } = park;
  const glyph = glyphs(paint);
  const trodden = new Uint8Array(obstacles.length);
  const standing = new Map(shown.map((rex) => [cellOf(size, rexes[rex]), glyph.start]));
  for (const route of routes.values()) {
    for (const square of route.slice(0, hour)) trodden[cellOf(size, square)] = 1;
    if (hour > 0 && route[hour]) standing.set(cellOf(size, route[hour]), glyph.runner);
  }
  const beneath = (cell: number): string => {
    if (obstacles[cell]) return glyph.obstacle;
    if (wet[cell] <= hour)
      return uses.get(cell) === 'late' ? glyph.late : wet[cell] === hour ? glyph.fresh : glyph.water;
    if (trodden[cell]) return glyph.route;
    return Math.min(capturedArrival[cell], escapingArrival[cell]) <= hour ? glyph.reach : glyph.empty;
  };
  const rows = Array.from({ length: window.height }, (_, down) => {
    const row = window.top + down;
    const cells = Array.from({ length: window.width }, (__, across) => row * size + window.left + across);
    const number = paint.dim(String(row).padStart(digitsOf(size)));
    return `${number} ${cells.map((cell) => standing.get(cell) ?? beneath(cell)).join(' ')}`;
  });
  return [...rulerLines(size, window).map((line) => paint.dim(line)), ...rows];
}

/** The whole park after `hour` hours: a heading, the grid, and who gets out in that hour. */
export function frameLines(paint: ChalkInstance, timeline: Timeline, hour: number): string[] {
  const { park, rexes, shown, lastHour } = timeline;
  const leaving = shown.flatMap((rex) => {
    const { escapeHour, exit } = rexes[rex];
    return exit && escapeHour === hour ? paint.red(`T-Rex ${rex + 1} gets out from ${describeSquare(exit)}`) : [];
  });
  return [
    paint.bold(hour > lastHour ? `Hour ${hour}` : `Hour ${hour} of ${lastHour}`),
    ...gridLines(paint, timeline, hour, { left: 0, top: 0, width: park.size, height: park.size }),
    ...leaving,
  ];
}
