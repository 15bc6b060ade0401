// `countCaptured` for a park of any size, as a breadth-first search.
import { cellOf, hourOfDrop, type Park, type Plan } from '../park.js';

// Flags of a cell. A row is followed by one BLOCKED cell and the grid is framed by BLOCKED rows,
// so that the search needs no bounds checks.
const BLOCKED = 1;
const WET = 2;
const ESCAPES = 4;

interface PaddedGrid {
  readonly flags: Uint8Array;
  readonly exits: readonly number[];
}

const gridCache: WeakMap<Uint8Array, PaddedGrid> = new WeakMap();
let scratchFlags: Uint8Array = new Uint8Array(0);
let scratchQueue: Int32Array = new Int32Array(0);

function paddedGridOf(park: Park): PaddedGrid {
  const known = gridCache.get(park.obstacles);
  if (known) return known;
  const { size } = park;
  const flags = new Uint8Array((size + 2) * (size + 1)).fill(BLOCKED);
  const exits: number[] = [];
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      if (park.obstacles[cellOf(size, { column, row })]) continue;
      const at = (row + 1) * (size + 1) + column;
      const isExit = row === 0 || column === 0 || row === size - 1 || column === size - 1;
      flags[at] = isExit ? ESCAPES : 0;
      if (isExit) exits.push(at);
    }
  }
  gridCache.set(park.obstacles, { flags, exits });
  return { flags, exits };
}

/** Marks the neighbours of queue[from..to) as escaping, queues the dry ones, and returns the queue's new length. */
function stepBack(flags: Uint8Array, queue: Int32Array, stride: number, from: number, to: number): number {
  const sides = [-1, 1, -stride, stride];
  let length = to;
  for (let head = from; head < to; head++) {
    const at = queue[head];
    for (let side = 0; side < 4; side++) {
      const next = at + sides[side];
      const flag = flags[next];
      if (flag === 0) queue[length++] = next;
      flags[next] = flag | ESCAPES;
    }
  }
  return length;
}

export function countCapturedByCells(park: Park, plan: Plan, headStart: number): number {
  const grid = paddedGridOf(park);
  if (scratchFlags.length < grid.flags.length) {
    scratchFlags = new Uint8Array(grid.flags.length);
    scratchQueue = new Int32Array(grid.flags.length);
  }
  const flags = scratchFlags;
  const queue = scratchQueue;
  const stride = park.size + 1;
  flags.set(grid.flags);
  for (let drop = 0; drop < plan.length; drop++) flags[(plan[drop].row + 1) * stride + plan[drop].column] |= WET;

  let head = 0;
  let length = 0;
  for (let exit = 0; exit < grid.exits.length; exit++) {
    if (flags[grid.exits[exit]] === ESCAPES) queue[length++] = grid.exits[exit];
  }
  // After the last drop the park no longer changes, so a route of any length escapes.
  while (head < length) {
    const layerEnd = length;
    length = stepBack(flags, queue, stride, head, layerEnd);
    head = layerEnd;
  }
  let drop = plan.length - 1;
  for (let hour = hourOfDrop(park, drop) - 1; hour > headStart; hour--) {
    // The squares watered after this hour can still be entered in it.
    for (; drop >= hour * park.dropsPerHour; drop--) {
      const at = (plan[drop].row + 1) * stride + plan[drop].column;
      flags[at] &= ~WET;
      if (flags[at] === ESCAPES) queue[length++] = at;
    }
    const layerEnd = length;
    length = stepBack(flags, queue, stride, head, layerEnd);
    head = layerEnd;
  }

  let captured = 0;
  for (let rex = 0; rex < park.rexes.length; rex++) {
    if (!(flags[(park.rexes[rex].row + 1) * stride + park.rexes[rex].column] & ESCAPES)) captured++;
  }
  return captured;
}
