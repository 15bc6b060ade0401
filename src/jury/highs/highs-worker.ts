// HiGHS and the searches run on a thread of their own: they block, and the main thread must stay free to end them.
import { parentPort } from 'node:worker_threads';
import loadHighs, { type Highs } from 'highs';
import type { Park } from '../../problem/park.js';
import type { BinaryProgram } from '../../solve/prove/integer-model.js';
import type { LinearSolver } from '../../solve/prove/linear.js';
import { Relaxation } from '../../solve/prove/relaxation.js';
import { Search } from '../../solve/prove/search.js';
import type { Tactics } from '../../solve/prove/tactics.js';
import type { Solution } from '../../solve/solution.js';
import { solveUntil } from '../../solve/solve.js';
import { createLinearSolver, solveBinary } from './highs.js';

/** A search gives up only when it has spent both its work and its time. */
export interface Allowance {
  readonly tactics: Tactics;
  readonly work: number;
  readonly seconds: number;
}

/** Its replies are each better solution. */
interface SearchJob extends Allowance {
  readonly kind: 'search';
  readonly park: Park;
  readonly start: Solution;
}

/** Its reply is the solution of `solveUntil`. */
interface AnnealJob {
  readonly kind: 'anneal';
  readonly park: Park;
  readonly enough: number;
  readonly effort: number;
}

/** Its reply is an OracleReply. */
interface BinaryJob {
  readonly kind: 'binary';
  readonly program: BinaryProgram;
  readonly seconds: number;
}

/** The replies to each job end with null. */
export type WorkerJob = SearchJob | AnnealJob | BinaryJob;

const reply = (message: unknown): void => parentPort?.postMessage(message, []);

let highs: Highs | undefined;
let solver: LinearSolver | undefined;

async function loadOnce(): Promise<Highs> {
  // The package's types describe its CommonJS entry, whose default export is one level deeper.
  return (highs ??= await (loadHighs as unknown as () => Promise<Highs>)());
}

async function runSearch({ park, start, tactics, work, seconds }: SearchJob): Promise<void> {
  const deadline = performance.now() + seconds * 1000;
  solver ??= createLinearSolver(await loadOnce());
  const relaxation = new Relaxation(park, tactics, solver);
  const search = new Search(relaxation, start);
  let known = search.best;
  while ((relaxation.work < work || performance.now() < deadline) && search.step()) {
    if (search.best !== known) reply((known = search.best));
  }
}

parentPort?.on('message', async (job: WorkerJob) => {
  if (job.kind === 'search') await runSearch(job);
  else if (job.kind === 'anneal') reply(solveUntil(job.park, job.enough, job.effort));
  else reply(solveBinary(await loadOnce(), job.program, job.seconds));
  reply(null);
});
