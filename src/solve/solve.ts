import { countCaptured } from '../problem/simulate/capture.js';
import { BlackoutError } from '../problem/error.js';
import { inlandStarts, type Park, type Plan } from '../problem/park.js';
import { anneal } from './anneal/anneal.js';
import { greedy } from './greedy.js';
import { minCut } from './min-cut.js';
import { solutionOf, type Solution } from './solution.js';

export interface SolveOptions {
  /** Multiplies the work done before giving up on capturing more. The default is 1. */
  readonly effort?: number;
}

/** This effort is enough for most parks in which every T-Rex can be captured. */
const QUICK_EFFORT = 0.02;

function bestOf(park: Park, solvers: readonly ((park: Park) => Plan)[], enough: number): Solution {
  const goal = Math.min(enough, inlandStarts(park).length);
  let best: Plan = [];
  for (const solver of solvers) {
    const maxCaptured = countCaptured(park, best);
    if (maxCaptured >= goal) break;
    const plan = solver(park);
    if (countCaptured(park, plan) > maxCaptured) best = plan;
  }
  return solutionOf(park, best);
}

/** The best plan of the reference solvers, stopping at one that captures `enough`. */
export function solveUntil(park: Park, enough: number, effort: number): Solution {
  if (!(effort > 0 && effort < Infinity)) throw new BlackoutError(`the effort must be a number above 0, not ${effort}`);
  return bestOf(park, [greedy, (): Plan => anneal(park, { effort, enough }), minCut], enough);
}

/** Runs only the start of `solve`. In a park that fits a `Board`, `solve` returns the same plan or a better one. */
export function solveQuickly(park: Park): Solution {
  return bestOf(park, [greedy, (): Plan => anneal(park, { effort: QUICK_EFFORT })], Infinity);
}

/** The best plan of the reference solvers. The same park and effort always give the same plan. */
export function solve(park: Park, { effort = 1 }: SolveOptions = {}): Solution {
  return solveUntil(park, Infinity, effort);
}
