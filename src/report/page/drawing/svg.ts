// SVG shapes for drawing a park. Lengths are in squares.
import type { Square } from '../../../problem/park.js';
import { svg, type Child } from '../dom.js';

// Shapes in the unit square, as path data that is relative to the square's top left corner.
export const SHAPES = {
  square: 'h1v1h-1z',
  tile: 'm.2 .06h.6q.14 0 .14 .14v.6q0 .14-.14 .14h-.6q-.14 0-.14-.14v-.6q0-.14 .14-.14z',
  diamond: 'm.5-.04l.54 .54l-.54 .54l-.54-.54z',
  ring: 'm.12 .5a.38 .38 0 1 0 .76 0a.38 .38 0 1 0-.76 0z',
  dot: 'm.42 .5a.08 .08 0 1 0 .16 0a.08 .08 0 1 0-.16 0z',
} as const;

export function marks(className: string, shape: string, squares: readonly Square[]): Child {
  return (
    squares.length > 0 &&
    svg('path', { class: className, d: squares.map(({ column, row }) => `M${column} ${row}${shape}`).join('') })
  );
}

/** Fills the cells that `includes` accepts. Neighbours in a row are joined, so that a large park draws quickly. */
export function area(className: string, size: number, includes: (cell: number) => boolean): Child {
  let d = '';
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const first = column;
      while (column < size && includes(row * size + column)) column++;
      if (column > first) d += `M${first} ${row}H${column}v1H${first}z`;
    }
  }
  return d !== '' && svg('path', { class: className, d });
}

/** Text is set at a normal size and scaled down: browsers misplace glyphs that are under a pixel high. */
export function label(className: string, { column, row }: Square, text: number | string, height: number = 0.5): Child {
  const transform = `translate(${column + 0.5} ${row + 0.5}) scale(${height / 16})`;
  return svg('text', { class: className, transform, dy: '0.36em' }, String(text));
}

/** Draws a line through the centres of squares. Only the corners are written to the SVG. */
export function line(className: string, squares: readonly Square[]): SVGElement {
  const isCorner = (_: Square, at: number): boolean => {
    const [before, after] = [squares[at - 1], squares[at + 1]];
    return !before || !after || (before.column !== after.column && before.row !== after.row);
  };
  const points = squares.filter(isCorner).map(({ column, row }) => `${column + 0.5},${row + 0.5}`);
  return svg('polyline', { class: className, points: points.join(' ') });
}

/** Returns the position outside the park that is `distance` beyond a border square. */
export function stepOff(size: number, { column, row }: Square, distance: number): Square {
  if (row === 0 || row === size - 1) return { column, row: row === 0 ? -distance : row + distance };
  return { column: column === 0 ? -distance : column + distance, row };
}
