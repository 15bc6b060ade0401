import { on } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../system/package.js';
import type { WorkerJob } from './highs-worker.js';

/** HiGHS takes a second to warm up, so an idle thread waits this long for the next job. */
const MAX_IDLE_MS = 30_000;

/** The idle workers, each with the timer that will terminate it. */
const idleWorkers: Map<Worker, NodeJS.Timeout> = new Map();

function startWorker(): Worker {
  // Node aborts the whole process if a thread ends while V8 still optimises its code in the background. With this flag,
  // each new thread optimises its code itself.
  setFlagsFromString('--no-concurrent-recompilation');
  return new Worker(packagePath('dist', 'highs-worker.mjs'), { execArgv: [] });
}

function takeWorker(): Worker {
  const worker = [...idleWorkers.keys()].at(-1) ?? startWorker();
  clearTimeout(idleWorkers.get(worker));
  idleWorkers.delete(worker);
  worker.ref();
  return worker;
}

function terminateWorker(worker: Worker): void {
  idleWorkers.delete(worker);
  void worker.terminate();
}

/** Runs a job on a worker thread. Throws if HiGHS fails, or when `stop` ends the job. */
export async function runJob<Reply>(
  job: WorkerJob,
  stop: AbortSignal | undefined,
  onReply: (reply: Reply) => void,
): Promise<void> {
  const worker = takeWorker();
  try {
    worker.postMessage(job, []);
    for await (const [reply] of on(worker, 'message', { signal: stop })) {
      if (reply === null) break;
      onReply(reply as Reply);
    }
  } catch (error) {
    worker.on('error', () => undefined);
    await worker.terminate();
    throw error;
  }
  worker.unref();
  idleWorkers.set(worker, setTimeout(terminateWorker, MAX_IDLE_MS, worker).unref());
}
