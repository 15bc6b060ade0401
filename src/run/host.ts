import { setMaxListeners } from 'node:events';
import type { Executor, Job } from './execution.js';
import type { Language } from './languages.js';
import { findLauncher, type Launcher } from './launcher-build.js';
import { launcherExecutor } from './launcher.js';
import { plainExecutor } from './plain.js';
import { requireSandbox, type SandboxView } from './sandbox.js';

interface HostOptions {
  readonly languages: readonly Language[];
  /** Run in a sandbox that also hides these folders. */
  readonly sandbox?: { readonly hidden: readonly string[] };
  readonly signal?: AbortSignal;
  readonly onNotice?: (message: string) => void;
}

/** This machine, as a place to run programs. It looks for the launcher and the sandbox once, on first use. */
export class Host {
  readonly languages: readonly Language[];
  private readonly options: HostOptions;
  private launcher: Launcher | undefined;

  constructor(options: HostOptions) {
    this.options = options;
    this.languages = options.languages;
    if (options.signal) setMaxListeners(0, options.signal);
  }

  get sandboxed(): boolean {
    return this.options.sandbox !== undefined;
  }

  /** Throws if programs cannot be run as asked. */
  open(): Launcher {
    if (this.launcher) return this.launcher;
    if (this.sandboxed) requireSandbox();
    const launcher = findLauncher();
    if (launcher.path === undefined) {
      this.options.onNotice?.(`memory is not measured, and time is wall-clock instead of CPU: ${launcher.whyNot}`);
    }
    return (this.launcher = launcher);
  }

  /** The sandbox that shows these paths, or undefined if this host has none. */
  view(readable: readonly string[], writable?: readonly string[]): SandboxView | undefined {
    return this.options.sandbox && { readable, writable, hidden: this.options.sandbox.hidden };
  }

  /** Lends an executor of the job to `use`, and ends its processes afterwards, or when the host's signal aborts. */
  async withExecutor<Result>(job: Job, use: (execute: Executor['execute']) => Promise<Result>): Promise<Result> {
    const { signal } = this.options;
    const { path } = this.open();
    const executor = path === undefined ? plainExecutor(job) : launcherExecutor(path, job);
    const abort = (): void => void executor.close();
    signal?.addEventListener('abort', abort);
    try {
      return await use((input) => {
        signal?.throwIfAborted();
        // However a run that was cut short ends, that says nothing about the program.
        return executor.execute(input).finally(() => signal?.throwIfAborted());
      });
    } finally {
      signal?.removeEventListener('abort', abort);
      await executor.close();
    }
  }
}
