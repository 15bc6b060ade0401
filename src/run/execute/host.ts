// A runner's only access to the machine. This module decides nothing, so the unit tests can replace it with a fake.
import { readFileSync } from 'node:fs';
import { unlessAbsent } from '../../system/system-error.js';
import { installedTools, type ToolAccess } from '../languages/toolchain.js';
import { requireBubblewrap } from './bubblewrap.js';
import type { Executor, Job } from './job.js';
import { LauncherExecutor } from './launcher/executor.js';
import { findLauncher, type Launcher } from './launcher/find-launcher.js';
import { PlainExecutor } from './plain.js';
import type { Bubblewrap, Sandbox } from './sandbox.js';

interface Host {
  readonly tools: ToolAccess;
  requireBubblewrap(): Bubblewrap;
  findLauncher(): Launcher;
  /** Returns the resource limits that the judge inherited, as Linux lists them; '' on other systems. */
  readLimits(): string;
  newExecutor(job: Job, sandbox: Sandbox | undefined, isMeasured: boolean): Executor;
}

export const host: Host = {
  tools: installedTools,
  requireBubblewrap,
  findLauncher,
  readLimits: () =>
    process.platform === 'linux' ? unlessAbsent(() => readFileSync('/proc/self/limits', 'utf8'), '') : '',
  newExecutor: (job, sandbox, isMeasured) =>
    isMeasured ? new LauncherExecutor(job, sandbox) : new PlainExecutor(job, sandbox),
};
