import type { ChalkInstance } from 'chalk';
import { cellOf, describeSquare, type Park } from '../../problem/park.js';
import { plural } from '../../problem/text.js';
import type { Timeline } from '../../problem/simulate/timeline.js';

type Glyph = 'empty' | 'obstacle' | 'water' | 'fresh' | 'late' | 'reach' | 'start' | 'route' | 'runner';

/**
 * A glyph with a background sets its text colour too. Neither comes from the terminal's theme, so the glyph is readable
 * on light and dark. `gap` goes before each glyph and is painted with it, so that a wall has no holes.
 */
function paintGlyphs(paint: ChalkInstance, gap: string = ''): Record<Glyph, string> {
  const [black, white] = [paint.hex('#000000'), paint.hex('#ffffff')];
  return {
    empty: paint.dim(`${gap}.`),
    obstacle: black.bgHex('#8a8a8a')(`${gap}#`),
    water: white.bgHex('#0044ff')(`${gap}~`),
    fresh: black.bgHex('#00ccff')(`${gap}*`),
    late: white.bgHex('#bb00bb').bold(`${gap}!`),
    reach: paint.hex('#a07000')(`${gap}o`),
    start: black.bgHex('#ffaa00')(`${gap}T`),
    route: black.bgHex('#ff7777')(`${gap}+`),
    runner: white.bgHex('#cc0000').bold(`${gap}@`),
  };
}

export function legendLines(paint: ChalkInstance): string[] {
  const { obstacle, water, fresh, late, reach, start, route, runner } = paintGlyphs(paint);
  return [
    `${obstacle} obstacle   ${water} water   ${fresh} this hour's water   ${late} water that came too late`,
    `${start} start      ${reach} a T-Rex may be here   ${route} escape route   ${runner} T-Rex on that route`,
  ];
}

/** The visible rectangle of a park, in squares. */
export interface Viewport {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Returns the digits in the largest coordinate: the height of the column labels, and the width of the row labels. */
export function digitsOf(size: number): number {
  return String(size - 1).length;
}

/** Column numbers, written downwards so that each takes one character. */
function rulerLines(size: number, { left, width }: Viewport): string[] {
  const digits = digitsOf(size);
  const labels = Array.from({ length: width }, (_, at) => String(left + at).padStart(digits));
  return Array.from(
    { length: digits },
    (_, digit) => `${' '.repeat(digits)} ${labels.map((label) => label[digit]).join(' ')}`,
  );
}

/** Draws a rectangle of the park after `hour` hours, at two characters a square, with its column and row numbers. */
export function gridLines(paint: ChalkInstance, timeline: Timeline, hour: number, viewport: Viewport): string[] {
  const { park, rexes, shown, routes, wet, uses, capturedArrival, escapingArrival } = timeline;
  const { size, obstacles } = park;
  const glyph = paintGlyphs(paint, ' ');
  const visited = new Uint8Array(obstacles.length);
  const rexGlyphs = new Map(shown.map((rex) => [cellOf(size, rexes[rex]), glyph.start]));
  for (const route of routes.values()) {
    for (const square of route.slice(0, hour)) visited[cellOf(size, square)] = 1;
    if (hour > 0 && route[hour]) rexGlyphs.set(cellOf(size, route[hour]), glyph.runner);
  }
  const groundGlyph = (cell: number): string => {
    if (obstacles[cell]) return glyph.obstacle;
    if (wet[cell] <= hour && uses.get(cell) === 'late') return glyph.late;
    if (wet[cell] <= hour) return wet[cell] === hour ? glyph.fresh : glyph.water;
    if (visited[cell]) return glyph.route;
    return Math.min(capturedArrival[cell], escapingArrival[cell]) <= hour ? glyph.reach : glyph.empty;
  };
  const rows = Array.from({ length: viewport.height }, (_, down) => {
    const row = viewport.top + down;
    const cells = Array.from({ length: viewport.width }, (__, across) => row * size + viewport.left + across);
    const number = paint.dim(String(row).padStart(digitsOf(size)));
    return number + cells.map((cell) => rexGlyphs.get(cell) ?? groundGlyph(cell)).join('');
  });
  return [...rulerLines(size, viewport).map((line) => paint.dim(line)), ...rows];
}

export function formatHour(paint: ChalkInstance, { dropsPerHour }: Park, hour: number, lastHour: number): string {
  const clock = hour > lastHour ? `Hour ${hour}` : `Hour ${hour} of ${lastHour}`;
  return `${paint.bold(clock)}  ${plural(dropsPerHour, 'drop')} an hour`;
}

/** The whole park after `hour` hours: a heading, the grid, and who gets out in that hour. */
export function frameLines(paint: ChalkInstance, timeline: Timeline, hour: number): string[] {
  const { park, rexes, shown, lastHour } = timeline;
  const leaving = shown.flatMap((rex) => {
    const { escapeHour, exit } = rexes[rex];
    return exit && escapeHour === hour ? paint.red(`T-Rex ${rex + 1} gets out from ${describeSquare(exit)}`) : [];
  });
  return [
    formatHour(paint, park, hour, lastHour),
    ...gridLines(paint, timeline, hour, { left: 0, top: 0, width: park.size, height: park.size }),
    ...leaving,
  ];
}
