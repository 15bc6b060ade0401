import type { Park } from '../../problem/park.js';
import type { ProvenSolution, Solution } from '../solution.js';
import { solveUntil } from '../solve.js';
import type { LinearSolver } from './linear.js';
import { Relaxation } from './relaxation.js';
import { Search } from './search.js';
import type { Tactics } from './tactics.js';

/** A search gives up only when it has spent both its work and its time. */
export interface SearchLimits {
  readonly tactics: Tactics;
  readonly work: number;
  readonly seconds: number;
  /** The other solvers get one turn, with this effort, once half of the work is spent. */
  readonly annealingEffort?: number;
}

export interface SearchProgress {
  readonly best: ProvenSolution;
  readonly workDone: number;
}

/** This much work takes about a second. */
export const WORK_PER_REPORT = 4_000_000;

/** Runs a search within its limits. It reports after each improvement, after each `WORK_PER_REPORT`, and at the end. */
export function* runSearch(
  park: Park,
  start: Solution,
  { tactics, work, seconds, annealingEffort }: SearchLimits,
  solver: LinearSolver,
): Generator<SearchProgress> {
  const deadline = performance.now() + seconds * 1000;
  const relaxation = new Relaxation(park, tactics, solver);
  const search = new Search(relaxation, start);
  const progress = (): SearchProgress => ({ best: search.best, workDone: relaxation.work });
  let reported = progress();
  let hasAnnealed = false;
  while ((relaxation.work < work || performance.now() < deadline) && search.step()) {
    if (search.best !== reported.best || relaxation.work >= reported.workDone + WORK_PER_REPORT)
      yield (reported = progress());
    if (annealingEffort && !hasAnnealed && !search.best.optimal && relaxation.work >= work / 2) {
      hasAnnealed = true;
      search.offer(solveUntil(park, search.best.upperBound, annealingEffort).drops);
    }
  }
  yield progress();
}
