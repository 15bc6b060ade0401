import { countCaptured } from '../simulate/capture.js';
import type { Park, Plan, Square } from '../park.js';

export const swapped = (squares: readonly Square[]): Square[] =>
  squares.map(({ column, row }) => ({ column: row, row: column }));

const mirrors: WeakMap<Park, Park> = new WeakMap();

/** The park with columns and rows swapped. Swapping it once is cheaper than swapping each plan for it. */
export function mirrored(park: Park): Park {
  const { size, obstacles, rexes } = park;
  const mirror = mirrors.get(park) ?? {
    ...park,
    obstacles: obstacles.map((_, cell) => obstacles[(cell % size) * size + Math.floor(cell / size)]),
    rexes: swapped(rexes),
  };
  mirrors.set(park, mirror);
  return mirror;
}

/** Subtracts 1 from each coordinate. Returns undefined if a coordinate is 0, and so was not counted from 1. */
export function countedFromOne(squares: readonly Square[]): Square[] | undefined {
  if (squares.some(({ column, row }) => column === 0 || row === 0)) return undefined;
  return squares.map(({ column, row }) => ({ column: column - 1, row: row - 1 }));
}

/** Returns the misreadings of the format under which the plan would capture more. One plan may do so by luck. */
export function hintsFor(park: Park, plan: Plan, captured: number): string[] {
  const hints: string[] = [];
  const ifSwapped = countCaptured(mirrored(park), plan);
  if (ifSwapped > captured)
    hints.push(`perhaps the row is printed first: with column and row swapped, the plan would capture ${ifSwapped}`);
  const shifted = countedFromOne(plan);
  const ifShifted = shifted ? countCaptured(park, shifted) : 0;
  if (ifShifted > captured)
    hints.push(
      `perhaps it counts from 1, but squares are counted from 0: with 1 taken off each number, the plan would capture ${ifShifted}`,
    );
  return hints;
}
