import { cellOf, hourOfDrop, isBorder, neighboursOf, squareOf, type Park, type Plan, type Square } from './park.js';

/** The hour of something that does not happen. */
export const NEVER = 0x3fffffff;

export interface RexFate extends Square {
  /** The first hour in which it can step off the grid, or null if it is captured. */
  readonly escapeHour: number | null;
  /** One quickest way out: entry h is where it stands after hour h. Empty if it is captured. */
  readonly route: readonly Square[];
}

/** For each cell, the hour in which it gets wet, or NEVER. */
export function dropHours(park: Park, plan: Plan): Int32Array {
  const hours = new Int32Array(park.size * park.size).fill(NEVER);
  plan.forEach((square, position) => (hours[cellOf(park.size, square)] = hourOfDrop(park, position)));
  return hours;
}

/**
 * Writes into `arrival` the first hour at which a T-Rex from `starts` can stand on each cell. Water is
 * permanent, so waiting never helps and a breadth-first search covers every route.
 * With `untilOut` it stops at the first border cell and gives that; otherwise, or if there is none, -1.
 */
function spread(
  { size, obstacles }: Park,
  wet: Int32Array,
  starts: readonly number[],
  arrival: Int32Array,
  queue: Int32Array,
  untilOut: boolean,
): number {
  let length = 0;
  const enter = (cell: number, hour: number): void => {
    if (arrival[cell] !== NEVER || obstacles[cell] || wet[cell] <= hour) return;
    arrival[cell] = hour;
    queue[length++] = cell;
  };
  arrival.fill(NEVER);
  for (const start of starts) enter(start, 0);
  for (let head = 0; head < length; head++) {
    const cell = queue[head];
    if (untilOut && isBorder(size, cell)) return cell;
    const hour = arrival[cell] + 1;
    const column = cell % size;
    if (cell >= size) enter(cell - size, hour);
    if (column > 0) enter(cell - 1, hour);
    if (column < size - 1) enter(cell + 1, hour);
    if (cell < size * (size - 1)) enter(cell + size, hour);
  }
  return -1;
}

/** For each cell, the first hour at which a T-Rex from one of `starts` can stand on it, or NEVER. */
export function arrivalHours(park: Park, wet: Int32Array, starts: readonly number[]): Int32Array {
  const arrival = new Int32Array(wet.length);
  spread(park, wet, starts, arrival, new Int32Array(wet.length), false);
  return arrival;
}

function routeTo(park: Park, arrival: Int32Array, exit: number): Square[] {
  const cells = [exit];
  for (let hour = arrival[exit] - 1; hour >= 0; hour--) {
    cells.push(neighboursOf(park, cells[cells.length - 1]).filter((cell) => arrival[cell] === hour)[0]);
  }
  return cells.toReversed().map((cell) => squareOf(park.size, cell));
}

/** What becomes of each T-Rex under a valid plan. */
export function replay(park: Park, plan: Plan): RexFate[] {
  const wet = dropHours(park, plan);
  const arrival = new Int32Array(wet.length);
  const queue = new Int32Array(wet.length);
  return park.rexes.map((rex) => {
    const exit = spread(park, wet, [cellOf(park.size, rex)], arrival, queue, true);
    if (exit < 0) return { ...rex, escapeHour: null, route: [] };
    return { ...rex, escapeHour: arrival[exit] + 1, route: routeTo(park, arrival, exit) };
  });
}
