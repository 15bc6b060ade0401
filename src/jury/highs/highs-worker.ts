// HiGHS and the searches run on a thread of their own: they block, and the main thread must stay free to end them.
import { parentPort } from 'node:worker_threads';
import loadHighs, { type Highs } from 'highs';
import type { Park } from '../../problem/park.js';
import type { BinaryProgram } from '../../solve/prove/integer-model.js';
import type { LinearSolver } from '../../solve/prove/linear.js';
import { runSearch, type SearchLimits } from '../../solve/prove/run-search.js';
import type { Solution } from '../../solve/solution.js';
import { solveUntil } from '../../solve/solve.js';
import { screenPark, type Level } from '../sets/contest-level.js';
import { createLinearSolver, solveBinary } from './highs.js';

/** Searches for a certificate. Each reply is a SearchProgress. */
interface SearchJob extends SearchLimits {
  readonly kind: 'search';
  readonly park: Park;
  readonly start: Solution;
}

/** Anneals a park. The reply is the result of `solveUntil`. */
interface AnnealJob {
  readonly kind: 'anneal';
  readonly park: Park;
  readonly enough: number;
  readonly effort: number;
}

/** Checks whether a park is of a level. The reply is the result of `screenPark`. */
interface ScreenJob {
  readonly kind: 'screen';
  readonly park: Park;
  readonly level: Level;
}

/** Solves an integer program. The reply is an OracleReply. */
interface BinaryJob {
  readonly kind: 'binary';
  readonly program: BinaryProgram;
  readonly seconds: number;
}

/** The replies to each job end with null. */
export type WorkerJob = SearchJob | AnnealJob | ScreenJob | BinaryJob;

const reply = (message: unknown): void => parentPort?.postMessage(message, []);

let highs: Highs | undefined;
let solver: LinearSolver | undefined;

async function loadOnce(): Promise<Highs> {
  // The package's types describe its CommonJS entry, whose default export is one level deeper.
  return (highs ??= await (loadHighs as unknown as () => Promise<Highs>)());
}

async function search(job: SearchJob): Promise<void> {
  solver ??= createLinearSolver(await loadOnce());
  for (const progress of runSearch(job.park, job.start, job, solver)) reply(progress);
}

parentPort?.on('message', async (job: WorkerJob) => {
  if (job.kind === 'search') await search(job);
  else if (job.kind === 'anneal') reply(solveUntil(job.park, job.enough, job.effort));
  else if (job.kind === 'screen') reply(screenPark(job.park, job.level));
  else reply(solveBinary(await loadOnce(), job.program, job.seconds));
  reply(null);
});
