import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { withFileError, describeError, SystemError } from '../../system/system-error.js';
import { removeTemporaryFolder } from '../../system/temporary.js';
import { createScratch } from './working-folder.js';
import { AwakeClock } from './awake-clock.js';
import { cpuCutoffSeconds, type Termination, type Execution, type Executor, type Job } from './job.js';
import { startJob, type ChildProcess } from './processes.js';
import { folderBytesFor, SANDBOX_SCRATCH, type Sandbox } from './sandbox.js';
import { killTree } from './windows-kill.js';

const KEPT_STDERR_BYTES = 2 ** 20;
/** How long to wait for pipes that a process outside the program's group still holds. */
const PIPE_TIMEOUT_MS = 500;
const MAX_ATTEMPTS = 3;

function killGroup(child: ChildProcess): void {
  if (child.pid === undefined) return;
  if (process.platform === 'win32') return killTree(child);
  try {
    process.kill(-child.pid, 'SIGKILL');
  } catch {
    // Nothing was left to kill.
  }
}

function start(job: Job, sandbox: Sandbox | undefined, inputFile: string, scratch: string): ChildProcess {
  const { argv, limits } = job;
  // The shell raises the stack limit as far as it may, which Node cannot do for a child.
  const raiseStack = `ulimit -S -s ${Math.ceil(limits.memoryMb * 1024)} 2>/dev/null || ulimit -S -s "$(ulimit -H -s)"; exec "$@"`;
  const command = process.platform === 'win32' ? argv : ['/bin/sh', '-c', raiseStack, 'sh', ...argv];
  const stdin = openSync(inputFile, 'r');
  try {
    return startJob({ ...job, argv: command }, sandbox, {
      scratch: sandbox ? SANDBOX_SCRATCH : scratch,
      stdio: [stdin, 'pipe', 'pipe'],
      folderBytes: sandbox ? folderBytesFor(job) : 0,
    });
  } finally {
    closeSync(stdin);
  }
}

interface Observed {
  readonly execution: Execution;
  /** Whether the judge was suspended for so long that the program may or may not have exceeded its time limit. */
  readonly isTimeUncertain: boolean;
}

function observe(child: ChildProcess, { argv, limits }: Job): Promise<Observed> {
  const stdout: Buffer[] = [];
  let stdoutLength = 0;
  let stderr = Buffer.alloc(0);
  let ending: Termination = 'itself';
  let timeMs = 0;
  let isTimeUncertain = false;
  // The clock is read before any process is killed, because killing is slow on Windows.
  const readClock = (): void => {
    timeMs = clock.elapsedMs();
    isTimeUncertain = timeMs <= limits.cpuSeconds * 1000 && timeMs + clock.pausedMs > limits.cpuSeconds * 1000;
    clock.stop();
  };
  const end = (reason: Termination): void => {
    if (ending !== 'itself') return;
    ending = reason;
    readClock();
    killGroup(child);
  };
  let clock = new AwakeClock(cpuCutoffSeconds(limits) * 1000, () => end('cpu'));
  child.stdout?.on('data', (chunk: Buffer) => {
    if (stdoutLength <= limits.outputBytes) stdout.push(chunk);
    if ((stdoutLength += chunk.length) > limits.outputBytes) end('output');
  });
  child.stderr?.on('data', (chunk: Buffer) => (stderr = Buffer.concat([stderr.subarray(-KEPT_STDERR_BYTES), chunk])));
  child.on('exit', () => {
    if (ending === 'itself') readClock();
    killGroup(child);
    clock = new AwakeClock(PIPE_TIMEOUT_MS, () => child.stdio.forEach((stream) => stream?.destroy()));
  });
  return new Promise<Observed>((resolve, reject) => {
    child.on('error', (error) => reject(new SystemError(`cannot start ${argv[0]}: ${describeError(error)}`)));
    child.on('close', (code, signal) => {
      const measured = { ending, exitCode: code ?? 0, signal, runnable: true, timeMs, memoryKb: null };
      resolve({ execution: { ...measured, stdout: Buffer.concat(stdout), stderr }, isTimeUncertain });
    });
  }).finally(() => clock.stop());
}

/** Runs a job straight from Node, for machines with no launcher: time is wall-clock and memory is unknown. */
export class PlainExecutor implements Executor {
  private readonly job: Job;
  private readonly sandbox: Sandbox | undefined;
  private running: ChildProcess | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private closed: boolean = false;

  constructor(job: Job, sandbox: Sandbox | undefined) {
    this.job = job;
    this.sandbox = sandbox;
  }

  execute(input: Uint8Array): Promise<Execution> {
    const execution = this.queue.then(async () => {
      // Let the caller judge the previous output first, or that work would count in this run's time.
      await nextTurn();
      for (let attempts = 1; ; attempts++) {
        const observed = await this.runOnce(input);
        if (!observed.isTimeUncertain || attempts === MAX_ATTEMPTS) return observed.execution;
      }
    });
    this.queue = execution.catch(() => undefined);
    return execution;
  }

  async close(): Promise<void> {
    this.closed = true;
    this.kill();
    await this.queue;
  }

  private readonly kill = (): void => this.running && killGroup(this.running);

  private async runOnce(input: Uint8Array): Promise<Observed> {
    if (this.closed) throw new SystemError('the run was stopped');
    const folders = [createScratch(undefined), createScratch(this.sandbox ? undefined : this.job.files)];
    process.on('exit', this.kill);
    try {
      const inputFile = join(folders[0], 'input');
      withFileError('write the input file', () => writeFileSync(inputFile, input));
      this.running = withFileError(`start ${this.job.argv[0]}`, () =>
        start(this.job, this.sandbox, inputFile, folders[1]),
      );
      return await observe(this.running, this.job);
    } finally {
      this.running = undefined;
      process.off('exit', this.kill);
      folders.forEach((folder) => removeTemporaryFolder(folder));
    }
  }
}
