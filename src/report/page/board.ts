import { cellOf, squareOf, type Square } from '../../problem/park.js';
import type { Timeline } from '../../problem/timeline.js';
import { fill, svg, type Child } from './dom.js';

/** Beyond this, numbers in squares are too small to read and too many to draw. */
const LARGEST_LABELLED = 40;

// Shapes in the unit square, as path data that goes on from its top left corner.
export const SHAPES = {
  square: 'h1v1h-1z',
  tile: 'm.2 .06h.6q.14 0 .14 .14v.6q0 .14-.14 .14h-.6q-.14 0-.14-.14v-.6q0-.14 .14-.14z',
  diamond: 'm.5-.04l.54 .54l-.54 .54l-.54-.54z',
  ring: 'm.12 .5a.38 .38 0 1 0 .76 0a.38 .38 0 1 0-.76 0z',
  dot: 'm.42 .5a.08 .08 0 1 0 .16 0a.08 .08 0 1 0-.16 0z',
} as const;

function marks(className: string, shape: string, squares: readonly Square[]): Child {
  return (
    squares.length > 0 &&
    svg('path', { class: className, d: squares.map(({ column, row }) => `M${column} ${row}${shape}`).join('') })
  );
}

/** Text is set at a normal size and scaled down: browsers misplace glyphs that are under a pixel high. */
function label(className: string, { column, row }: Square, text: number, height: number = 0.5): Child {
  const transform = `translate(${column + 0.5} ${row + 0.5}) scale(${height / 16})`;
  return svg('text', { class: className, transform, dy: '0.36em' }, String(text));
}

function line(className: string, squares: readonly Square[]): Child {
  return svg('polyline', {
    class: className,
    points: squares.map(({ column, row }) => `${column + 0.5},${row + 0.5}`).join(' '),
  });
}

function stepOff(size: number, { column, row }: Square): Square {
  if (row === 0 || row === size - 1) return { column, row: row === 0 ? -0.9 : size - 0.1 };
  return { column: column === 0 ? -0.9 : size - 0.1, row };
}

function water({ park, plan, wet, uses }: Timeline, hour: number): Child[] {
  const hourOf = (square: Square): number => wet[cellOf(park.size, square)];
  const landed = plan.filter((square) => hourOf(square) <= hour);
  const having = (use: string): Square[] => landed.filter((square) => uses.get(cellOf(park.size, square)) === use);
  const labelClass = (square: Square): string =>
    hourOf(square) > hour ? 'coming' : (uses.get(cellOf(park.size, square)) ?? '');
  return [
    marks(
      'coming',
      SHAPES.tile,
      plan.filter((square) => hourOf(square) > hour),
    ),
    marks('in-time', SHAPES.tile, having('in-time')),
    marks('wasted', SHAPES.ring, having('wasted')),
    marks('late', SHAPES.diamond, having('late')),
    marks(
      'fresh',
      SHAPES.square,
      landed.filter((square) => hourOf(square) === hour),
    ),
    ...(park.size > LARGEST_LABELLED ? [] : plan.map((square) => label(labelClass(square), square, hourOf(square)))),
  ];
}

function routes({ park, rexes, shown }: Timeline, hour: number): Child[] {
  return shown.flatMap((rex) => {
    const { route } = rexes[rex];
    if (route.length === 0) return [];
    const way = [...route, stepOff(park.size, route[route.length - 1])];
    const { column, row } = way[Math.min(hour, way.length - 1)];
    return [
      line('route ahead', way),
      line('route', way.slice(0, hour + 1)),
      svg('circle', { class: 'runner', cx: column + 0.5, cy: row + 0.5, r: 0.2 }),
    ];
  });
}

/** Draws a plan as it stands after `hour` hours. */
export function drawBoard(board: SVGSVGElement, timeline: Timeline, hour: number): void {
  const { park, rexes, shown, capturedArrival, escapingArrival } = timeline;
  const { size } = park;
  const where = (holds: (cell: number) => boolean): Square[] =>
    [...park.obstacles.keys()].filter(holds).map((cell) => squareOf(size, cell));
  const gridLines = Array.from({ length: size + 1 }, (_, at) => `M0 ${at}h${size}M${at} 0v${size}`).join('');
  const margin = 0.4 + size / 30;
  const ticks = Array.from({ length: size }, (_, at) => at).filter(
    (at) => at % (size <= 10 ? 1 : size <= LARGEST_LABELLED ? 5 : 50) === 0,
  );
  const tick = (square: Square, at: number): Child => label('tick', square, at, size / 45 + 0.08);
  const outside = -0.5 - margin / 2;
  const loose = where((cell) => escapingArrival[cell] <= hour);
  board.setAttribute('viewBox', `${-margin} ${-margin} ${size + 2 * margin} ${size + 2 * margin}`);
  fill(
    board,
    svg('rect', { class: 'ground', width: size, height: size }),
    marks('loose', SHAPES.square, loose),
    marks(
      'held',
      SHAPES.square,
      where((cell) => capturedArrival[cell] <= hour),
    ),
    marks('speck', SHAPES.dot, loose),
    size <= LARGEST_LABELLED && svg('path', { class: 'grid', d: gridLines }),
    marks(
      'obstacle',
      SHAPES.square,
      where((cell) => park.obstacles[cell] === 1),
    ),
    ...ticks.flatMap((at) => [tick({ column: at, row: outside }, at), tick({ column: outside, row: at }, at)]),
    ...routes(timeline, hour),
    ...water(timeline, hour),
    ...rexes.map((rex, at) => {
      const classes = ['rex', rex.escapeHour === null ? 'captured' : 'escaped', shown.includes(at) ? '' : 'faded'].join(
        ' ',
      );
      return svg(
        'g',
        { class: classes },
        svg('circle', { cx: rex.column + 0.5, cy: rex.row + 0.5, r: size > 15 ? 0.56 : 0.4 }),
        label('', rex, at + 1, size > 15 ? 0.66 : 0.5),
      );
    }),
  );
}

/** The square under a pointer, if any. */
export function squareAt(board: SVGSVGElement, size: number, { clientX, clientY }: MouseEvent): Square | undefined {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(board.getScreenCTM()?.inverse());
  return x >= 0 && y >= 0 && x < size && y < size ? { column: Math.floor(x), row: Math.floor(y) } : undefined;
}
