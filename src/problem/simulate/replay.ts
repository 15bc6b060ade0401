import { cellOf, hourOfDrop, squareOf, type Park, type Plan, type Square } from '../park.js';

/** The hour of something that does not happen. */
export const NEVER = 0x3fffffff;

/** The limit on the total length of a report's routes. A contest park's routes have at most 9,000 squares. */
const MAX_ROUTE_SQUARES = 1_000_000;

/** A drop that landed on an escape route after the T-Rex had passed. */
export interface LateDrop extends Square {
  /** The hour in which the drop landed. */
  readonly hour: number;
  readonly hoursLate: number;
}

export interface RexFate extends Square {
  /** The first hour in which the T-Rex can step off the grid, or null if it is captured. */
  readonly escapeHour: number | null;
  /** The border square from which the T-Rex leaves, or null if it is captured. */
  readonly exit?: Square | null;
  /**
   * A shortest escape route: entry h is the T-Rex's square after hour h. Empty if it is captured, or `routeOmitted`.
   */
  readonly route: readonly Square[];
  /** The route was left out, to keep the report within its limit. */
  readonly routeOmitted?: true;
  /** The drop on the T-Rex's route that came closest to being in time. */
  readonly lateDrop: LateDrop | null;
}

/** For each cell, the hour in which it gets wet, or NEVER. */
export function dropHours(park: Park, plan: Plan): Int32Array {
  const hours = new Int32Array(park.size * park.size).fill(NEVER);
  plan.forEach((square, position) => (hours[cellOf(park.size, square)] = hourOfDrop(park, position)));
  return hours;
}

/** Water is permanent, so waiting never helps, and a breadth-first search covers every route. */
class ArrivalSearch {
  /** For each cell, the first hour at which a T-Rex can stand on it, or NEVER. */
  readonly arrival: Int32Array;
  private readonly size: number;
  /** For each cell, the first hour in which it can no longer be entered. */
  private readonly closed: Int32Array;
  private readonly queue: Int32Array;

  constructor({ size, obstacles }: Park, wet: Int32Array) {
    this.size = size;
    this.closed = wet.slice();
    for (let cell = 0; cell < wet.length; cell++) if (obstacles[cell]) this.closed[cell] = 0;
    this.arrival = new Int32Array(wet.length);
    this.queue = new Int32Array(wet.length);
  }

  /** Fills in `arrival`. With `stopAtBorder`, returns the first border cell reached, if any. Otherwise returns -1. */
  run(starts: readonly number[], stopAtBorder: boolean): number {
    const { size, arrival, queue } = this;
    const lastRow = size * (size - 1);
    let length = 0;
    arrival.fill(NEVER);
    for (const start of starts) length = this.enter(start, 0, length);
    for (let head = 0; head < length; head++) {
      const cell = queue[head];
      const column = cell % size;
      if (stopAtBorder && (column === 0 || column === size - 1 || cell < size || cell >= lastRow)) return cell;
      const hour = arrival[cell] + 1;
      if (cell >= size) length = this.enter(cell - size, hour, length);
      if (column > 0) length = this.enter(cell - 1, hour, length);
      if (column < size - 1) length = this.enter(cell + 1, hour, length);
      if (cell < lastRow) length = this.enter(cell + size, hour, length);
    }
    return -1;
  }

  /** Returns a shortest path from `start` to the border, or an empty one. The next search overwrites the result. */
  shortestEscape(start: number): Int32Array {
    const { size, arrival, queue } = this;
    let cell = this.run([start], true);
    const path = queue.subarray(0, cell < 0 ? 0 : arrival[cell] + 1);
    for (let hour = path.length - 1; hour >= 0; hour--) {
      path[hour] = cell;
      const before = hour - 1;
      // No step wraps round a row's end, because no border cell is reached before the exit.
      if (cell >= size && arrival[cell - size] === before) cell -= size;
      else if (cell > 0 && arrival[cell - 1] === before) cell -= 1;
      else cell += arrival[cell + 1] === before ? 1 : size;
    }
    return path;
  }

  private enter(cell: number, hour: number, length: number): number {
    if (this.arrival[cell] !== NEVER || this.closed[cell] <= hour) return length;
    this.arrival[cell] = hour;
    this.queue[length] = cell;
    return length + 1;
  }
}

/** For each cell, the first hour at which a T-Rex from one of `starts` can stand on it, or NEVER. */
export function arrivalHours(park: Park, wet: Int32Array, starts: readonly number[]): Int32Array {
  const search = new ArrivalSearch(park, wet);
  search.run(starts, false);
  return search.arrival;
}

function nearestMiss(size: number, wet: Int32Array, path: Int32Array): LateDrop | null {
  let closest: LateDrop | null = null;
  for (let passed = 1; passed < path.length; passed++) {
    const hour = wet[path[passed]];
    if (hour === NEVER || (closest && closest.hoursLate <= hour - passed)) continue;
    closest = { ...squareOf(size, path[passed]), hour, hoursLate: hour - passed };
  }
  return closest;
}

/** Returns each T-Rex's fate under a valid plan. Routes beyond a total of `maxRouteSquares` squares are omitted. */
export function replay(park: Park, plan: Plan, maxRouteSquares: number = MAX_ROUTE_SQUARES): RexFate[] {
  const { size } = park;
  const wet = dropHours(park, plan);
  const search = new ArrivalSearch(park, wet);
  let room = maxRouteSquares;
  return park.rexes.map((rex) => {
    const path = search.shortestEscape(cellOf(size, rex));
    if (path.length === 0) return { ...rex, escapeHour: null, exit: null, route: [], lateDrop: null };
    const escape = { ...rex, escapeHour: path.length, exit: squareOf(size, path[path.length - 1]) };
    const lateDrop = nearestMiss(size, wet, path);
    if (path.length > room) return { ...escape, route: [], routeOmitted: true, lateDrop };
    room -= path.length;
    return { ...escape, route: Array.from(path, (cell) => squareOf(size, cell)), lateDrop };
  });
}

/** Returns the escape route of the T-Rex at index `rex`. */
export function routeOf(park: Park, plan: Plan, rex: number): readonly Square[] {
  return replay({ ...park, rexes: [park.rexes[rex]] }, plan)[0].route;
}
