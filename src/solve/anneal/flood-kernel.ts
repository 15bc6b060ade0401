import {
  assemble,
  constant,
  doWhile,
  get,
  I32,
  i32,
  i64,
  instantiate,
  earlyReturn,
  select,
  set,
  V128,
  v128,
  when,
} from './wasm.js';
import type { Code, WasmFunction } from './wasm.js';

/** A row is one 32-bit word, and the test for "nothing moved" needs two bits to spare. */
export const MAX_BOARD_SIZE = 30;
/** A word for each row, rounded up to whole vectors. */
export const BOARD_WORDS = 32;

// The word offsets of the bitboards in the kernel's memory.
/** Empty squares. */
export const FREE = 0;
/** Empty border squares. They count as wall wherever the flood touches them. */
export const BORDER = 1 * BOARD_WORDS;
export const START = 2 * BOARD_WORDS;
/** The accepted wall without the border, and the squares that the flood covers inside that wall. */
export const WALL = 3 * BOARD_WORDS;
const REGION = 4 * BOARD_WORDS;
/** Copies of WALL and REGION for the caller to edit. Every run resets them. */
export const TRIAL_WALL = 5 * BOARD_WORDS;
export const TRIAL_REGION = 6 * BOARD_WORDS;
/**
 * SOLID is the trial wall and border, DRY the other empty squares, and TOUCHED the SOLID squares that the flood met.
 */
const SOLID = 7 * BOARD_WORDS;
const DRY = 8 * BOARD_WORDS;
const TOUCHED = 9 * BOARD_WORDS;
/** One word: the most drops by which the accepted wall is ever behind schedule. At 0 the wall can be built. */
export const OVERRUN = 10 * BOARD_WORDS;

const REJECTED = -1;

/** A vector holds this many words. */
const LANES = 4;
const WORD_BYTES = 4;
const VECTOR_BYTES = LANES * WORD_BYTES;

// The cost of a wall, per drop of its worst overrun, per drop of each hour's overrun, and per square.
const WORST_WEIGHT = 150;
const SUM_WEIGHT = 30;
const LENGTH_WEIGHT = 4;

/** Vector v holds rows v, v + n, v + 2n and v + 3n of n vectors, so a row's neighbours share its lane. */
export function wordOfRow(size: number, row: number): number {
  const vectors = Math.ceil(size / LANES);
  return (row % vectors) * LANES + Math.floor(row / vectors);
}

const address = (board: number, vector: number): number => WORD_BYTES * board + VECTOR_BYTES * vector;
const load = (board: number, vector: number): Code => v128.load(address(board, vector));
const store = (board: number, vector: number, value: Code): Code => v128.store(address(board, vector), value);
const larger = (a: Code, b: Code): Code => select(a, b, i32.greater(a, b));
const weighted = (local: number, weight: number): Code => i32.multiply(get(local), constant(weight));

/**
 * Assembles `run(limit)`, unrolled for one size. It floods from START inside TRIAL_WALL. If the wall costs at
 * most `limit`, the touched part becomes WALL and the cost is returned; otherwise REJECTED, as early as possible.
 */
function assembleFlood(size: number, dropsPerHour: number): WebAssembly.Module {
  const last = Math.ceil(size / LANES) - 1;
  const forEachVector = (code: (vector: number) => Code[]): Code[] =>
    Array.from({ length: last + 1 }, (_, v) => code(v)).flat();
  // These are the indices of the function's locals: the argument and the integers up to `cost`, and then the vectors.
  const [limit, dropped, touched, overrun, worst, summed, cost] = [0, 1, 2, 3, 4, 5, 6];
  const [above, belowLast, reach, checksum, lastChecksum, firstOfFlood] = [7, 8, 9, 10, 11, 12];
  const flood = (vector: number): number => firstOfFlood + vector;

  const begin = forEachVector((v) => [
    set(reach, v128.or(load(TRIAL_WALL, v), load(BORDER, v))),
    store(SOLID, v, get(reach)),
    store(DRY, v, v128.andNot(load(FREE, v), get(reach))),
    set(flood(v), load(START, v)),
  ]);
  const resetTrial = forEachVector((v) => [
    store(TRIAL_WALL, v, load(WALL, v)),
    store(TRIAL_REGION, v, load(REGION, v)),
  ]);
  const spreadOneHour = [
    set(above, v128.window(v128.zero, get(flood(last)), LANES - 1)),
    set(belowLast, v128.window(get(flood(0)), v128.zero, 1)),
    ...forEachVector((v) => {
      const row = get(flood(v));
      // Adding a row to itself shifts it left.
      const sideways = v128.or(v128.addLanes(row, row), v128.shiftLanesRight(row, constant(1)));
      const upright = v128.or(get(above), get(v === last ? belowLast : flood(v + 1)));
      return [
        set(reach, v128.or(v128.or(row, sideways), upright)),
        set(above, row),
        set(flood(v), v128.and(get(reach), load(DRY, v))),
        store(TOUCHED, v, v128.and(get(reach), load(SOLID, v))),
      ];
    }),
  ];
  // Counting bits is quicker in the scalar units, which would otherwise be idle.
  const touchedCounts = forEachVector((v) =>
    [0, VECTOR_BYTES / 2].map((half) => i64.countBits(i64.load(address(TOUCHED, v) + half))),
  );
  const updateCost = [
    set(touched, i32.fromI64(touchedCounts.reduce((a, b) => i64.add(a, b)))),
    set(dropped, i32.add(get(dropped), constant(dropsPerHour))),
    set(overrun, i32.subtract(get(touched), get(dropped))),
    set(worst, larger(get(worst), get(overrun))),
    set(summed, i32.add(get(summed), larger(get(overrun), constant(0)))),
    set(
      cost,
      i32.add(i32.add(weighted(worst, WORST_WEIGHT), weighted(summed, SUM_WEIGHT)), weighted(touched, LENGTH_WEIGHT)),
    ),
    when(i32.greater(get(cost), get(limit)), ...resetTrial, earlyReturn(constant(REJECTED))),
  ];
  // The flood only gains bits, so the sum of its rows stays the same only when nothing moved.
  const sumRows = [
    set(lastChecksum, get(checksum)),
    set(
      checksum,
      forEachVector((v) => [get(flood(v))]).reduce((a, b) => v128.addLanes(a, b)),
    ),
  ];
  const accept = [
    ...forEachVector((v) => [
      store(WALL, v, v128.andNot(load(TOUCHED, v), load(BORDER, v))),
      store(REGION, v, get(flood(v))),
    ]),
    i32.store(WORD_BYTES * OVERRUN, get(worst)),
  ];

  return assemble(
    [...Array.from({ length: cost }, () => I32), ...Array.from({ length: flood(last) - cost }, () => V128)],
    [
      ...begin,
      doWhile([...spreadOneHour, ...updateCost, ...sumRows], v128.anyBit(v128.xor(get(checksum), get(lastChecksum)))),
      ...accept,
      ...resetTrial,
      get(cost),
    ],
  );
}

/** Assembling takes longer than annealing a small park, and a search for tests tries thousands of parks of one size. */
let cachedModule: { size: number; dropsPerHour: number; module: WebAssembly.Module } | undefined;

export function createFlood(size: number, dropsPerHour: number): WasmFunction {
  if (cachedModule?.size !== size || cachedModule.dropsPerHour !== dropsPerHour)
    cachedModule = { size, dropsPerHour, module: assembleFlood(size, dropsPerHour) };
  return instantiate(cachedModule.module);
}
