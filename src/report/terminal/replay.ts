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

/** Column numbers, written downwards so that each takes one character. */
function rulerLines(size: number, margin: number): string[] {
  const digits = String(size - 1).length;
  const labels = Array.from({ length: size }, (_, column) => String(column).padStart(digits));
  return Array.from(
    { length: digits },
    (_, digit) => `${' '.repeat(margin)} ${labels.map((label) => label[digit]).join(' ')}`,
  );
}

/** The park after `hour` hours: a heading, the grid at two characters a square, and who gets out in that hour. */
export function frameLines(paint: ChalkInstance, timeline: Timeline, hour: number): string[] {
  const { park, rexes, shown, wet, uses, capturedArrival, escapingArrival, lastHour } = timeline;
  const { size } = park;
  const glyph = glyphs(paint);
  const cells = Array.from(park.obstacles, (obstacle, cell) => {
    if (obstacle) return glyph.obstacle;
    return Math.min(capturedArrival[cell], escapingArrival[cell]) <= hour ? glyph.reach : glyph.empty;
  });
  for (const rex of shown)
    for (const square of rexes[rex].route.slice(0, hour)) cells[cellOf(size, square)] = glyph.route;
  for (const [cell, use] of uses) {
    if (wet[cell] <= hour && !park.obstacles[cell])
      cells[cell] = use === 'late' ? glyph.late : wet[cell] === hour ? glyph.fresh : glyph.water;
  }
  for (const rex of shown) cells[cellOf(size, rexes[rex])] = glyph.start;
  for (const rex of shown)
    if (hour > 0 && rexes[rex].route[hour]) cells[cellOf(size, rexes[rex].route[hour])] = glyph.runner;

  const margin = String(size - 1).length;
  const rows = Array.from(
    { length: size },
    (_, row) => `${paint.dim(String(row).padStart(margin))} ${cells.slice(row * size, (row + 1) * size).join(' ')}`,
  );
  const leaving = shown.filter((rex) => rexes[rex].escapeHour === hour);
  return [
    paint.bold(hour > lastHour ? `Hour ${hour}` : `Hour ${hour} of ${lastHour}`),
    ...rulerLines(size, margin).map((line) => paint.dim(line)),
    ...rows,
    ...leaving.map((rex) => paint.red(`T-Rex ${rex + 1} gets out from ${describeSquare(rexes[rex].route[hour - 1])}`)),
  ];
}
