// HiGHS and the searches run on a thread of their own: they block, and the main thread must stay free to end them.
import { parentPort } from 'node:worker_threads';
import loadHighs, { type Highs } from 'highs';
import type { Park } from '../problem/park.js';
import type { BinaryProgram } from '../solve/prove/integer-model.js';
import { certify } from '../solve/prove/search.js';
import type { Solution } from '../solve/solution.js';
import { solveUntil } from '../solve/solve.js';
import { solveBinary, withLinearSolver } from './highs.js';

/** Its replies are each better solution. */
interface CertifyJob {
  readonly park: Park;
  readonly start: Solution;
  readonly mostPivots: number;
}

/** Its reply is the solution of `solveUntil`. */
interface SolveJob {
  readonly park: Park;
  readonly enough: number;
  readonly effort: number;
}

/** Its reply is an OracleReply. */
interface BinaryJob {
  readonly program: BinaryProgram;
  readonly seconds: number;
}

/** The replies to each job end with null. */
export type WorkerJob = CertifyJob | SolveJob | BinaryJob;

// The package's types describe its CommonJS entry, whose default export is one level deeper.
const loading: Promise<Highs> = (loadHighs as unknown as () => Promise<Highs>)();
const reply = (message: unknown): void => parentPort?.postMessage(message, []);

parentPort?.on('message', async (job: WorkerJob) => {
  const highs = await loading;
  if ('program' in job) reply(solveBinary(highs, job.program, job.seconds));
  else if ('effort' in job) reply(solveUntil(job.park, job.enough, job.effort));
  else {
    withLinearSolver(highs, (solver) => {
      for (const better of certify(job.park, job.start, solver, job.mostPivots)) reply(better);
    });
  }
  reply(null);
});
