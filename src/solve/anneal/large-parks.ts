import { countCaptured } from '../../problem/simulate/capture.js';
import { cellOf, inlandStarts, isBorder, squareOf, type Park, type Square } from '../../problem/park.js';
import { MAX_BOARD_SIZE } from './flood-kernel.js';
import type { Pen } from './race.js';
import { planOfWall } from '../wall.js';

const SIZE = MAX_BOARD_SIZE;
const MAX_WINDOWS = 8;

function crop(park: Park, corner: Square): Park {
  const obstacles = new Uint8Array(SIZE * SIZE);
  for (let row = 0; row < SIZE; row++) {
    const from = cellOf(park.size, { column: corner.column, row: corner.row + row });
    obstacles.set(park.obstacles.subarray(from, from + SIZE), row * SIZE);
  }
  const rexes = park.rexes.filter((rex) => encloses(corner, rex));
  const shifted = rexes.map(({ column, row }) => ({ column: column - corner.column, row: row - corner.row }));
  return { size: SIZE, dropsPerHour: park.dropsPerHour, obstacles, rexes: shifted };
}

function encloses(corner: Square, { column, row }: Square): boolean {
  return [column - corner.column, row - corner.row].every((offset) => offset > 0 && offset < SIZE - 1);
}

/** The corners of a few windows, each centred on a T-Rex and holding the most that no earlier one holds. */
function chooseCorners(park: Park): Square[] {
  const edge = (centre: number): number => Math.max(0, Math.min(park.size - SIZE, centre - SIZE / 2));
  const corners: Square[] = [];
  let left = inlandStarts(park).map((cell) => squareOf(park.size, cell));
  while (left.length > 0 && corners.length < MAX_WINDOWS) {
    const choices = left.map((rex) => {
      const corner = { column: edge(rex.column), row: edge(rex.row) };
      return { corner, outside: left.filter((other) => !encloses(corner, other)) };
    });
    const best = choices.reduce((a, b) => (b.outside.length < a.outside.length ? b : a));
    corners.push(best.corner);
    left = best.outside;
  }
  return corners;
}

/**
 * Pens T-Rexes in a park too large for a board. A wall that keeps them inside a window keeps them inside the
 * park, so each window is solved as a small park, with its `share` of the work. Pens are joined while that helps.
 */
export function penInWindows(park: Park, solveWindow: (window: Park, share: number) => Pen): Pen {
  const corners = chooseCorners(park);
  const windowBorder = Array.from({ length: SIZE * SIZE }, (_, cell) => cell).filter((cell) => isBorder(SIZE, cell));
  let best: Pen = { starts: [], wall: [] };
  let mostCaptured = 0;
  for (const corner of corners) {
    const inPark = (cell: number): number => cellOf(park.size, corner) + cellOf(park.size, squareOf(SIZE, cell));
    const { starts, wall } = solveWindow(crop(park, corner), 1 / corners.length);
    const alone = { starts: starts.map(inPark), wall: [...wall, ...windowBorder].map(inPark) };
    const joined = { starts: [...best.starts, ...alone.starts], wall: [...best.wall, ...alone.wall] };
    for (const pen of [joined, alone]) {
      const captured = countCaptured(park, planOfWall(park, pen.starts, pen.wall));
      if (captured > mostCaptured) [best, mostCaptured] = [pen, captured];
    }
  }
  return best;
}
