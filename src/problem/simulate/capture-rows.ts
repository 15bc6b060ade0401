// `countCaptured` for a park whose row fits in one number, with a bit for each column. Every contest park does.
import { hourOfDrop, type Park, type Plan } from '../park.js';

export const WIDEST_ROW = 32;

/** Sets of squares. Row r is at r + 1, between two empty rows. */
const newRows = (): Int32Array => new Int32Array(WIDEST_ROW + 2);

const frames: WeakMap<Uint8Array, { readonly free: Int32Array; readonly exits: Int32Array }> = new WeakMap();
/** The squares that can be entered, and those from which a T-Rex gets out. */
const open: Int32Array = newRows();
const escapes: Int32Array = newRows();

function frameOf({ size, obstacles }: Park): { readonly free: Int32Array; readonly exits: Int32Array } {
  const known = frames.get(obstacles);
  if (known) return known;
  const frame = { free: newRows(), exits: newRows() };
  for (let row = 0; row < size; row++) {
    let free = 0;
    for (let column = 0; column < size; column++) if (!obstacles[row * size + column]) free |= 1 << column;
    frame.free[row + 1] = free;
    frame.exits[row + 1] = row === 0 || row === size - 1 ? free : free & (1 | (1 << (size - 1)));
  }
  frames.set(obstacles, frame);
  return frame;
}

/** Adds to a row every open square that is joined to one of `sources`, or to an escape above or below. Says whether it grew. */
function fillRow(row: number, sources: number): boolean {
  let within = open[row];
  let filled = (sources | escapes[row - 1] | escapes[row + 1]) & within & ~escapes[row];
  if (filled === 0) return false;
  // A carry runs to the upper end of each stretch of open squares; doubling steps then run to its lower end.
  filled |= (((within + filled) | 0) ^ within) & within;
  for (let step = 1; step < WIDEST_ROW; step *= 2) {
    filled |= within & (filled >>> step);
    within &= within >>> step;
  }
  escapes[row] |= filled;
  return true;
}

/** Adds every square of some rows that is one step from an open escape. */
function stepBack(first: number, last: number): void {
  let above = escapes[first - 1] & open[first - 1];
  let here = escapes[first] & open[first];
  for (let row = first; row <= last; row++) {
    const below = escapes[row + 1] & open[row + 1];
    escapes[row] |= above | (here << 1) | (here >>> 1) | below;
    above = here;
    here = below;
  }
}

function countHeld(rexes: Park['rexes']): number {
  let held = 0;
  for (let rex = 0; rex < rexes.length; rex++) held += ~(escapes[rexes[rex].row + 1] >>> rexes[rex].column) & 1;
  return held;
}

export function countCapturedByRows(park: Park, plan: Plan, headStart: number): number {
  const { size, dropsPerHour, rexes } = park;
  const { free, exits } = frameOf(park);
  open.set(free);
  escapes.fill(0);
  for (let drop = 0; drop < plan.length; drop++) open[plan[drop].row + 1] &= ~(1 << plan[drop].column);

  // After the last drop there is no hurry: a route of any length will do.
  for (let row = 1; row <= size; row++) fillRow(row, exits[row]);
  for (let grew = true, upwards = true; grew; upwards = !upwards) {
    grew = false;
    for (let at = 1; at <= size; at++) if (fillRow(upwards ? size + 1 - at : at, 0)) grew = true;
  }
  for (let row = 1; row <= size; row++) escapes[row] |= exits[row];
  stepBack(1, size);
  if (countHeld(rexes) === 0) return 0;

  // Only the rows that have a pen in them can still change.
  let [first, last] = [1, size];
  while (first < last && (free[first] & ~escapes[first]) === 0) first++;
  while (first < last && (free[last] & ~escapes[last]) === 0) last--;
  let drop = plan.length - 1;
  for (let hour = hourOfDrop(park, drop) - 1; hour > headStart; hour--) {
    // The squares watered after this hour can still be entered in it.
    for (; drop >= hour * dropsPerHour; drop--)
      open[plan[drop].row + 1] |= free[plan[drop].row + 1] & (1 << plan[drop].column);
    stepBack(first, last);
  }
  return countHeld(rexes);
}
