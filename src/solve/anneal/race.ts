import type { Random } from '../../problem/generate/random.js';
import type { Board } from './board.js';
import type { Budget } from '../budget.js';
import { tryMove } from './moves.js';

/** A pen is some T-Rexes' starting cells and a wall around them. It is buildable if the wall can be watered in time. */
export interface Pen {
  readonly starts: readonly number[];
  readonly wall: readonly number[];
}

export interface RacingPen extends Pen {
  readonly cost: number;
  readonly buildable: boolean;
}

// Temperatures, in the units of a wall's cost.
const START_TEMPERATURE = 38;
const END_TEMPERATURE = 12;
const STEPS_PER_TEMPERATURE = 100;
const SURVIVING_ONE_IN = 3;
const RUN_LENGTH_GROWTH = 3;

/** Quantiles of the exponential distribution, times 256. They are rounded so that every platform gets the same ones. */
const NOISE = Int32Array.from({ length: 1024 }, (_, at) => Math.round(-256 * Math.log((at + 0.5) / 1024)));

function walk(board: Board, random: Random, temperature: number): void {
  for (let step = 0, attempts = 0; step < STEPS_PER_TEMPERATURE && !board.buildable; attempts++) {
    // A pen with no room for any move must still use up its steps.
    if (attempts > 20 * STEPS_PER_TEMPERATURE) return;
    if (!tryMove(board, random)) continue;
    board.submit(board.cost + ((temperature * NOISE[random.bits() & 1023]) >> 8));
    step++;
  }
}

/** Anneals one pen from hot to cold, stopping as soon as its wall can be built. */
export function annealPen(board: Board, pen: Pen, steps: number, random: Random, budget: Budget): RacingPen {
  board.load(pen.starts, pen.wall);
  budget.spend(STEPS_PER_TEMPERATURE);
  const levels = Math.ceil(steps / STEPS_PER_TEMPERATURE);
  for (let level = 0; level < levels && !board.buildable; level++) {
    if (level % 32 === 0 && budget.exhausted()) break;
    walk(board, random, START_TEMPERATURE - Math.floor(((START_TEMPERATURE - END_TEMPERATURE) * (level + 1)) / levels));
    budget.spend(STEPS_PER_TEMPERATURE);
  }
  return { starts: pen.starts, wall: board.wallCells(), cost: board.cost, buildable: board.buildable };
}

/**
 * Successive halving: every pen gets a short run, and the cheapest go on to ever longer ones.
 * Yields the outcome of each run, so that the caller can stop at a buildable one.
 */
export function* race(
  board: Board,
  pens: readonly Pen[],
  firstSteps: number,
  random: Random,
  budget: Budget,
): Generator<RacingPen> {
  let survivors = pens;
  for (let steps = firstSteps; survivors.length > 0; steps *= RUN_LENGTH_GROWTH) {
    const results: RacingPen[] = [];
    for (const pen of survivors) {
      if (budget.exhausted()) return;
      const result = annealPen(board, pen, steps, random, budget);
      results.push(result);
      yield result;
    }
    survivors = results.toSorted((a, b) => a.cost - b.cost).slice(0, Math.floor(results.length / SURVIVING_ONE_IN));
  }
}
