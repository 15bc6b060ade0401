import { countCaptured } from '../../problem/simulate/capture.js';
import { cellOf, inlandStarts, isBorder, squareOf, type Park, type Square } from '../../problem/park.js';
import { MAX_BOARD_SIZE } from './flood-kernel.js';
import type { Pen } from './race.js';
import { planOfWall } from '../wall.js';

const WINDOW_SIZE = MAX_BOARD_SIZE;
const MAX_WINDOWS = 8;

function crop(park: Park, corner: Square): Park {
  const obstacles = new Uint8Array(WINDOW_SIZE * WINDOW_SIZE);
  for (let row = 0; row < WINDOW_SIZE; row++) {
    const from = cellOf(park.size, { column: corner.column, row: corner.row + row });
    obstacles.set(park.obstacles.subarray(from, from + WINDOW_SIZE), row * WINDOW_SIZE);
  }
  const rexes = park.rexes.filter((rex) => encloses(corner, rex));
  const shifted = rexes.map(({ column, row }) => ({ column: column - corner.column, row: row - corner.row }));
  return { size: WINDOW_SIZE, dropsPerHour: park.dropsPerHour, obstacles, rexes: shifted };
}

function encloses(corner: Square, { column, row }: Square): boolean {
  return [column - corner.column, row - corner.row].every((offset) => offset > 0 && offset < WINDOW_SIZE - 1);
}

/** Returns the top left corners of up to 8 windows. Each is centred on a T-Rex, and covers the most new T-Rexes. */
function chooseCorners(park: Park): Square[] {
  const edge = (centre: number): number => Math.max(0, Math.min(park.size - WINDOW_SIZE, centre - WINDOW_SIZE / 2));
  const corners: Square[] = [];
  let uncovered = inlandStarts(park).map((cell) => squareOf(park.size, cell));
  while (uncovered.length > 0 && corners.length < MAX_WINDOWS) {
    const choices = uncovered.map((rex) => {
      const corner = { column: edge(rex.column), row: edge(rex.row) };
      return { corner, outside: uncovered.filter((other) => !encloses(corner, other)) };
    });
    const best = choices.reduce((a, b) => (b.outside.length < a.outside.length ? b : a));
    corners.push(best.corner);
    uncovered = best.outside;
  }
  return corners;
}

/**
 * Finds a pen in a park too large for a `Board`. A wall that keeps T-Rexes inside a window keeps them inside the park,
 * so each window is solved as a small park, with its `share` of the work. Pens are joined if that captures more.
 */
export function penInWindows(park: Park, solveWindow: (window: Park, share: number) => Pen): Pen {
  const corners = chooseCorners(park);
  const windowBorder = Array.from({ length: WINDOW_SIZE * WINDOW_SIZE }, (_, cell) => cell).filter((cell) =>
    isBorder(WINDOW_SIZE, cell),
  );
  let best: Pen = { starts: [], wall: [] };
  let maxCaptured = 0;
  for (const corner of corners) {
    const inPark = (cell: number): number => cellOf(park.size, corner) + cellOf(park.size, squareOf(WINDOW_SIZE, cell));
    const { starts, wall } = solveWindow(crop(park, corner), 1 / corners.length);
    const alone = { starts: starts.map(inPark), wall: [...wall, ...windowBorder].map(inPark) };
    const joined = { starts: [...best.starts, ...alone.starts], wall: [...best.wall, ...alone.wall] };
    for (const pen of [joined, alone]) {
      const captured = countCaptured(park, planOfWall(park, pen.starts, pen.wall));
      if (captured > maxCaptured) [best, maxCaptured] = [pen, captured];
    }
  }
  return best;
}
