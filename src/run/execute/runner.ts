import { setMaxListeners } from 'node:events';
import type { Language } from '../languages/languages.js';
import { Toolchains } from '../languages/toolchain.js';
import { sandboxWeakness } from './bubblewrap.js';
import { host } from './host.js';
import { findLowLimits } from './inherited-limits.js';
import type { Execute, Job, Limits } from './job.js';
import { Slots, type Slot } from './slots.js';

interface RunnerOptions {
  readonly languages: readonly Language[];
  /** The programs' limits, which are compared with the ulimits of the user's shell. */
  readonly limits: Limits;
  /** How many programs and compilers may run at once. The default is no limit. */
  readonly jobs?: number;
  /** If given, jobs run in a sandbox, which also hides the files and folders in `hidden`. */
  readonly sandbox?: { readonly hidden: readonly string[] };
  readonly signal?: AbortSignal;
  readonly onNotice?: (message: string) => void;
}

/** Runs the compilers and programs of one run. Either all of them are sandboxed or none is: a job cannot choose. */
export interface Runner {
  readonly sandboxed: boolean;
  /** Whether the launcher measures CPU time and memory. */
  readonly isMeasured: boolean;
  /** The shell's limits that are below the contest's, each as a command such as `ulimit -s 8192`. */
  readonly lowLimits: readonly string[];
  readonly toolchains: Toolchains;
  /**
   * Waits for a slot, or with `alone` for all of them, and lends an executor of the job to `use`. Its processes are
   * ended afterwards, or when the run's signal aborts. `use` must not wait for another slot.
   */
  withExecutor<Result>(
    job: Job,
    use: (execute: Execute, slot: Readonly<Slot>) => Promise<Result>,
    options?: { readonly alone?: boolean },
  ): Promise<Result>;
}

/** Creates the runner for this machine. Throws if programs cannot be run as asked. */
export function openRunner(options: RunnerOptions): Runner {
  const { languages, limits, jobs = Infinity, signal, onNotice } = options;
  const sandbox = options.sandbox && { ...options.sandbox, bubblewrap: host.requireBubblewrap() };
  const launcher = host.findLauncher();
  const isMeasured = launcher.path !== undefined;
  if (!isMeasured) onNotice?.(`memory is not measured, and time is wall-clock instead of CPU: ${launcher.reason}`);
  const weakness = sandbox && sandboxWeakness(sandbox.bubblewrap, isMeasured);
  if (weakness) onNotice?.(weakness);
  const lowLimits = findLowLimits(limits, host.readLimits());
  if (lowLimits.length > 0)
    onNotice?.(
      `your shell gives programs less than the contest does (${lowLimits.join(', ')}), so a crash may not be their own`,
    );
  if (signal) setMaxListeners(0, signal);

  const slots = new Slots(jobs);
  const withExecutor: Runner['withExecutor'] = (job, use, { alone = false } = {}) =>
    slots.use(alone, async (slot) => {
      const executor = host.newExecutor(job, sandbox, isMeasured);
      const abort = (): void => void executor.close();
      signal?.addEventListener('abort', abort);
      const execute: Execute = async (input) => {
        signal?.throwIfAborted();
        try {
          return await executor.execute(input);
        } finally {
          // The result of an aborted run says nothing about the program, so it is dropped.
          signal?.throwIfAborted();
        }
      };
      try {
        return await use(execute, slot);
      } finally {
        signal?.removeEventListener('abort', abort);
        await executor.close();
      }
    });
  const sandboxed = sandbox !== undefined;
  const toolchains = new Toolchains(languages, sandboxed, host.tools);
  return { sandboxed, isMeasured, lowLimits, toolchains, withExecutor };
}
