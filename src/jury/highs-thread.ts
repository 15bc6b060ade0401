import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../system/package.js';
import type { WorkerJob } from './highs-worker.js';

/** HiGHS takes a second to warm up, so its thread waits this long for the next park. */
const IDLE_MS = 30_000;

let idle: { readonly worker: Worker; readonly timer: NodeJS.Timeout } | undefined;

function takeWorker(): Worker {
  const worker = idle?.worker ?? new Worker(packagePath('dist', 'highs-worker.mjs'), { execArgv: [] });
  clearTimeout(idle?.timer);
  idle = undefined;
  worker.ref();
  return worker;
}

function dismissIdle(): void {
  clearTimeout(idle?.timer);
  void idle?.worker.terminate();
  idle = undefined;
}

/** Runs a job on the thread of HiGHS. It throws if HiGHS fails, or when `stop` ends the job. */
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
  dismissIdle();
  worker.unref();
  idle = { worker, timer: setTimeout(dismissIdle, IDLE_MS).unref() };
}
