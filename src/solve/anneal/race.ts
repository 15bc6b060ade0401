import type { Random } from '../../problem/generate/random.js';
import type { Board } from './board.js';
import type { Budget } from '../budget.js';
import { tryMove } from './moves.js';

/** T-Rexes' starting cells and a wall around them. */
export interface Pen {
  readonly starts: readonly number[];
  readonly wall: readonly number[];
}

export interface RacingPen extends Pen {
  readonly cost: number;
  readonly buildable: boolean;
}

// Temperatures, in the units of a wall's cost.
const HOT = 38;
const COLD = 12;
const STEPS_PER_TEMPERATURE = 100;
const SURVIVING_ONE_IN = 3;
const GROWTH = 3;

/** Quantiles of the exponential distribution, times 256. Rounded, so that no platform's logarithm matters. */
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
  const stages = Math.ceil(steps / STEPS_PER_TEMPERATURE);
  for (let stage = 0; stage < stages && !board.buildable; stage++) {
    if (stage % 32 === 0 && budget.exhausted()) break;
    walk(board, random, HOT - Math.floor(((HOT - COLD) * (stage + 1)) / stages));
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
  let field = pens;
  for (let steps = firstSteps; field.length > 0; steps *= GROWTH) {
    const runners: RacingPen[] = [];
    for (const pen of field) {
      if (budget.exhausted()) return;
      const runner = annealPen(board, pen, steps, random, budget);
      runners.push(runner);
      yield runner;
    }
    field = runners.toSorted((a, b) => a.cost - b.cost).slice(0, Math.floor(runners.length / SURVIVING_ONE_IN));
  }
}
