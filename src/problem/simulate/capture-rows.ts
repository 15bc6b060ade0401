// `countCaptured` for a park whose row fits in one number, with a bit for each column. Every contest park does.
// A batch spends much of its time here. Each loop is a small function of its own, which V8 optimises far sooner.
import type { Park, Plan } from '../park.js';

export const MAX_ROW_WIDTH = 32;

/** A set of squares. Row r is at r + 1, between two empty rows. */
type Rows = Int32Array;

interface ParkMasks {
  readonly free: Rows;
  readonly exits: Rows;
}

const newRows = (): Rows => new Int32Array(MAX_ROW_WIDTH + 2);
const maskCache: WeakMap<Uint8Array, ParkMasks> = new WeakMap();
/** The squares that can be entered, and those from which a T-Rex gets out. */
const scratch = { open: newRows(), escapes: newRows() };

function buildMasks(size: number, obstacles: Uint8Array): ParkMasks {
  const masks = { free: newRows(), exits: newRows() };
  for (let row = 0; row < size; row++) {
    let free = 0;
    for (let column = 0; column < size; column++) if (!obstacles[row * size + column]) free |= 1 << column;
    masks.free[row + 1] = free;
    masks.exits[row + 1] = row === 0 || row === size - 1 ? free : free & (1 | (1 << (size - 1)));
  }
  maskCache.set(obstacles, masks);
  return masks;
}

function water(open: Rows, plan: Plan): void {
  for (let drop = 0; drop < plan.length; drop++) open[plan[drop].row + 1] &= ~(1 << plan[drop].column);
}

/** Returns the runs of consecutive 1 bits in `within` that contain a bit of `seeds`. */
function runsContaining(seeds: number, within: number): number {
  // An addition's carry fills each run up to its high end. Doubling shifts then fill it down to its low end.
  let filled = seeds | ((((within + seeds) | 0) ^ within) & within);
  for (let step = 1; step < MAX_ROW_WIDTH; step *= 2) {
    filled |= within & (filled >>> step);
    within &= within >>> step;
  }
  return filled;
}

/** Sets `escapes` to the exits, and every open square that is connected to an open exit. */
function flood(escapes: Rows, open: Rows, exits: Rows, size: number): void {
  for (let row = 0; row <= size + 1; row++) escapes[row] = 0;
  for (let row = 1; row <= size;) {
    const seeds = (exits[row] | escapes[row - 1] | escapes[row + 1]) & open[row] & ~escapes[row];
    if (seeds !== 0) escapes[row] |= runsContaining(seeds, open[row]);
    const leadsUp = (escapes[row] & open[row - 1] & ~escapes[row - 1]) !== 0;
    row += leadsUp ? -1 : 1;
  }
  for (let row = 1; row <= size; row++) escapes[row] |= exits[row];
}

/** In rows `first` to `last`, adds to `escapes` each square next to an open square that is already in `escapes`. */
function stepBack(escapes: Rows, open: Rows, first: number, last: number): void {
  let above = escapes[first - 1] & open[first - 1];
  let here = escapes[first] & open[first];
  for (let row = first; row <= last; row++) {
    const below = escapes[row + 1] & open[row + 1];
    escapes[row] |= above | (here << 1) | (here >>> 1) | below;
    above = here;
    here = below;
  }
}

/** Undoes the hours of a plan, last first, until only `keptDrops` drops are left. */
function rewind(
  escapes: Rows,
  open: Rows,
  free: Rows,
  size: number,
  plan: Plan,
  perHour: number,
  keptDrops: number,
): void {
  // Only the rows that have an enclosed square can still change.
  let first = 1;
  let last = size;
  while (first < last && (free[first] & ~escapes[first]) === 0) first++;
  while (first < last && (free[last] & ~escapes[last]) === 0) last--;
  for (let drop = plan.length - 1; drop >= keptDrops; drop--) {
    const { column, row } = plan[drop];
    open[row + 1] |= free[row + 1] & (1 << column);
    // The squares watered in an hour can still be entered in the one before.
    if (drop % perHour === 0) stepBack(escapes, open, first, last);
  }
}

function countHeld(escapes: Rows, rexes: Park['rexes']): number {
  let held = 0;
  for (let rex = 0; rex < rexes.length; rex++) held += ~(escapes[rexes[rex].row + 1] >>> rexes[rex].column) & 1;
  return held;
}

export function countCapturedByRows(park: Park, plan: Plan, headStart: number): number {
  const { size, dropsPerHour, obstacles, rexes } = park;
  const { free, exits } = maskCache.get(obstacles) ?? buildMasks(size, obstacles);
  const { open, escapes } = scratch;
  open.set(free);
  water(open, plan);
  // After the last drop the park no longer changes, so a route of any length escapes.
  flood(escapes, open, exits, size);
  stepBack(escapes, open, 1, size);
  if (countHeld(escapes, rexes) === 0) return 0;
  rewind(escapes, open, free, size, plan, dropsPerHour, (headStart + 1) * dropsPerHour);
  return countHeld(escapes, rexes);
}
