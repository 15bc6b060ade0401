// All that a runner asks of the machine. It decides nothing, so that the unit tests can put a fake in its place.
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
  /** The resource limits that the judge inherited, as Linux lists them. Other systems give an empty text. */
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
