import { on } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../system/package.js';
import type { WorkerJob } from './highs-worker.js';

/** HiGHS takes a second to warm up, so a thread waits this long for the next park. */
const IDLE_MS = 30_000;

/** Each with the timer that ends it. */
const idle: Map<Worker, NodeJS.Timeout> = new Map();

function startWorker(): Worker {
  // Node aborts the whole process if a thread ends while V8 still optimises its code in the background. With this,
  // each thread that starts from now on does that work itself.
  setFlagsFromString('--no-concurrent-recompilation');
  return new Worker(packagePath('dist', 'highs-worker.mjs'), { execArgv: [] });
}

function takeWorker(): Worker {
  const worker = [...idle.keys()].at(-1) ?? startWorker();
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  worker.ref();
  return worker;
}

function dismiss(worker: Worker): void {
  idle.delete(worker);
  void worker.terminate();
}

/** Runs a job on a thread of HiGHS. It throws if HiGHS fails, or when `stop` ends the job. */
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
  idle.set(worker, setTimeout(dismiss, IDLE_MS, worker).unref());
}
