import { SystemError } from '../system/error.js';
import { textOf, type Execution } from './execution.js';
import type { Host } from './host.js';
import { failureOf, loadMayExplain, type Failure } from './outcome.js';
import type { Program } from './program.js';

export interface Run extends Execution {
  readonly failure: Failure | undefined;
}

/** What a shell answers when it finds no such command, or cannot execute it. */
const NOT_STARTED = [126, 127];

function concluded(program: Program, execution: Execution): Run {
  const complaint = program.isCommand && NOT_STARTED.includes(execution.exitCode) && textOf(execution.stderr).trim();
  if (complaint && /not found|No such file|Permission denied/.test(complaint)) {
    throw new SystemError(`cannot run the command: ${complaint.slice(-300)}`);
  }
  return { ...execution, failure: failureOf(execution, program.limits, program.outOfMemory) };
}

/**
 * Runs a program on each input, `jobs` at a time, and reports each final run. A time-out that the other runs
 * may have caused is not final: that input is run again at the end, alone.
 */
export async function runAll(
  program: Program,
  inputs: readonly Uint8Array[],
  jobs: number,
  host: Host,
  onRun: (index: number, run: Run) => void,
): Promise<void> {
  const drain = async (indices: readonly number[], workers: number): Promise<number[]> => {
    const doubtful: number[] = [];
    let next = 0;
    const work = (): Promise<void> =>
      host.withExecutor(program, async (execute) => {
        try {
          while (next < indices.length) {
            const index = indices[next++];
            const run = concluded(program, await execute(inputs[index]));
            if (workers > 1 && run.failure?.verdict === 'time-limit' && loadMayExplain(run)) doubtful.push(index);
            else onRun(index, run);
          }
        } finally {
          // After a fault in one worker, the others start nothing new.
          next = indices.length;
        }
      });
    for (const result of await Promise.allSettled(Array.from({ length: workers }, work))) {
      if (result.status === 'rejected') throw result.reason;
    }
    return doubtful;
  };
  await drain(await drain([...inputs.keys()], Math.min(jobs, inputs.length)), 1);
}
