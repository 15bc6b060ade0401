import { setMaxListeners } from 'node:events';
import type { Language } from '../languages/languages.js';
import type { Execute, Job, SandboxView } from './job.js';
import { findLauncher, type Launcher } from './launcher/find-launcher.js';
import { LauncherExecutor } from './launcher/executor.js';
import { PlainExecutor } from './plain.js';
import { requireSandbox, sandboxWeakness } from './sandbox.js';
import { Slots, type Slot } from './slots.js';

interface HostOptions {
  readonly languages: readonly Language[];
  /** How many programs and compilers may run at once. Left out, any number may. */
  readonly jobs?: number;
  /** Run in a sandbox that also hides these files and folders. */
  readonly sandbox?: { readonly hidden: readonly string[] };
  /** From `findLowLimits`. */
  readonly lowLimits?: readonly string[];
  readonly signal?: AbortSignal;
  readonly onNotice?: (message: string) => void;
}

/** This machine, as a place to run programs. It looks for the launcher and the sandbox once, on first use. */
export class Host {
  readonly languages: readonly Language[];
  readonly lowLimits: readonly string[];
  private readonly options: HostOptions;
  private readonly slots: Slots;
  private launcher: Launcher | undefined;

  constructor(options: HostOptions) {
    this.options = options;
    this.languages = options.languages;
    this.lowLimits = options.lowLimits ?? [];
    this.slots = new Slots(options.jobs ?? Infinity);
    if (options.signal) setMaxListeners(0, options.signal);
  }

  get sandboxed(): boolean {
    return this.options.sandbox !== undefined;
  }

  /** For telling whether the sandbox is why a program of our own fails. */
  withoutSandbox(): Host {
    return new Host({ ...this.options, sandbox: undefined, onNotice: undefined });
  }

  /** Throws if programs cannot be run as asked. */
  open(): Launcher {
    if (this.launcher) return this.launcher;
    const bwrap = this.sandboxed ? requireSandbox() : undefined;
    const launcher = findLauncher();
    if (launcher.path === undefined) {
      this.options.onNotice?.(`memory is not measured, and time is wall-clock instead of CPU: ${launcher.whyNot}`);
    }
    const weakness = bwrap && sandboxWeakness(bwrap, launcher.path !== undefined);
    if (weakness) this.options.onNotice?.(weakness);
    if (this.lowLimits.length > 0)
      this.options.onNotice?.(
        `your shell gives programs less than the contest does (${this.lowLimits.join(', ')}), so a crash may not be their own`,
      );
    return (this.launcher = launcher);
  }

  /** The sandbox that shows these paths, or undefined if this host has none. */
  view(readable: readonly string[], writable?: readonly string[]): SandboxView | undefined {
    return this.options.sandbox && { readable, writable, hidden: this.options.sandbox.hidden };
  }

  /**
   * Waits for a slot, or with `alone` for all of them, and lends an executor of the job to `use`. Its processes are
   * ended afterwards, or when the host's signal aborts. `use` must not wait for another slot.
   */
  withExecutor<Result>(
    job: Job,
    use: (execute: Execute, slot: Readonly<Slot>) => Promise<Result>,
    { alone = false }: { readonly alone?: boolean } = {},
  ): Promise<Result> {
    const { signal } = this.options;
    return this.slots.use(alone, async (slot) => {
      const executor = this.open().path === undefined ? new PlainExecutor(job) : new LauncherExecutor(job);
      const abort = (): void => void executor.close();
      signal?.addEventListener('abort', abort);
      const execute: Execute = async (input) => {
        signal?.throwIfAborted();
        try {
          return await executor.execute(input);
        } finally {
          // However a run that was cut short ends, that says nothing about the program.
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
  }
}
