import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { getSystemErrorName } from 'node:util';
import { causeOf, SystemError } from '../system/error.js';
import { cpuCutoffSeconds, MOST_PROCESSES, wallLimitSeconds } from './execution.js';
import type { Ending, Execution, Executor, Job } from './execution.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { SANDBOX_ENVIRONMENT, SANDBOX_SCRATCH, sandboxed } from './sandbox.js';

/** In the order of `enum ending` in judge/launcher/launcher.h. */
const ENDINGS: readonly Ending[] = ['itself', 'cpu', 'wall', 'memory', 'output', 'processes'];
/** How long past the wall-clock limit the launcher may take to answer, or to leave. */
const GRACE_MS = 30_000;

/** ru_maxrss is in bytes on macOS, and in kilobytes elsewhere. */
export function maxRssToKb(maxRss: number, platform: NodeJS.Platform): number {
  return platform === 'darwin' ? Math.ceil(maxRss / 1024) : maxRss;
}

function signalName(number: number): string {
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}

interface Reply {
  readonly execution: Execution;
  readonly startErrno: number;
  /** The program left files in its scratch folder. */
  readonly dirty: boolean;
}

function parseReply(numbers: readonly number[], body: Buffer): Reply {
  const [outLength, , ending, exitCode, signal, startErrno, runnable, dirty, cpuUs, maxRss, sampledKb] = numbers;
  const execution: Execution = {
    ending: ENDINGS[ending],
    exitCode,
    signal: signal === 0 ? null : signalName(signal),
    runnable: runnable === 1,
    timeMs: cpuUs / 1000,
    memoryKb: Math.max(maxRssToKb(maxRss, process.platform), sampledKb),
    stdout: body.subarray(0, outLength),
    stderr: body.subarray(outLength),
  };
  return { execution, startErrno, dirty: dirty === 1 };
}

/** One live launcher process. judge/launcher/launcher.c describes the protocol. */
class LauncherProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly gone: Promise<void>;
  private readonly patienceMs: number;
  private pending: { resolve(reply: Reply): void; reject(error: Error): void } | undefined;
  private failure: SystemError | undefined;
  private header: number[] | undefined;
  private chunks: Buffer[] = [];
  private received: number = 0;

  constructor(launcher: string, { argv, limits, cwd, sandbox }: Job) {
    const scratch = sandbox ? undefined : createTemporaryFolder();
    const seconds = [cpuCutoffSeconds(limits), wallLimitSeconds(limits, false), wallLimitSeconds(limits, true)];
    const levels = [...seconds.map((time) => time * 1e6), limits.memoryMb * 1024];
    const numbers = [...levels, limits.outputBytes, limits.scratchBytes, MOST_PROCESSES].map((n) =>
      String(Math.ceil(n)),
    );
    const line = [launcher, ...numbers, scratch ?? SANDBOX_SCRATCH, ...argv];
    const view = sandbox && { ...sandbox, readable: [...sandbox.readable, launcher] };
    const [command, ...args] = view
      ? sandboxed(line, view, { scratchBytes: limits.scratchBytes, cwd, asInit: true })
      : line;
    this.patienceMs = wallLimitSeconds(limits, true) * 1000 + GRACE_MS;

    // Detached, so that Ctrl-C does not kill the launcher before it has killed the program.
    const env = sandbox ? SANDBOX_ENVIRONMENT : process.env;
    this.child = spawn(command, args, { cwd: cwd ?? scratch, env, detached: true });
    let complaint = '';
    this.child.stderr.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
    this.child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    this.child.on('error', (error) => (complaint = causeOf(error)));
    // A broken pipe means that the launcher has gone, which 'close' reports.
    this.child.stdin.on('error', () => undefined);
    this.gone = new Promise((resolve) => {
      this.child.on('close', (code, signal) => {
        if (scratch) removeTemporaryFolder(scratch);
        this.failure = new SystemError(`the launcher stopped: ${complaint.trim() || signal || `exit code ${code}`}`);
        this.pending?.reject(this.failure);
        resolve();
      });
    });
  }

  async request(input: Uint8Array): Promise<Reply> {
    if (this.failure) throw this.failure;
    const watchdog = setTimeout(() => this.child.kill('SIGKILL'), this.patienceMs);
    try {
      return await new Promise<Reply>((resolve, reject) => {
        this.pending = { resolve, reject };
        this.child.stdin.write(Buffer.concat([Buffer.from(`${input.length}\n`), input]));
      });
    } finally {
      clearTimeout(watchdog);
    }
  }

  async close(): Promise<void> {
    const watchdog = setTimeout(() => this.child.kill('SIGKILL'), GRACE_MS);
    this.child.stdin.end();
    await this.gone;
    clearTimeout(watchdog);
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.received += chunk.length;
    if (!this.header) {
      const start = Buffer.concat(this.chunks);
      const lineEnd = start.indexOf('\n');
      if (lineEnd < 0) return;
      this.header = start.toString('latin1', 0, lineEnd).split(' ').map(Number);
      this.chunks = [start.subarray(lineEnd + 1)];
      this.received -= lineEnd + 1;
    }
    if (this.received < this.header[0] + this.header[1]) return;
    this.pending?.resolve(parseReply(this.header, Buffer.concat(this.chunks)));
    this.header = undefined;
    this.chunks = [];
    this.received = 0;
  }
}

/** Runs a job through the native launcher, with the kernel's own accounting. */
export function launcherExecutor(launcher: string, job: Job): Executor {
  let live: LauncherProcess | undefined;
  const close = async (): Promise<void> => {
    const closing = live;
    await closing?.close();
    if (live === closing) live = undefined;
  };
  return {
    close,
    async execute(input: Uint8Array): Promise<Execution> {
      live ??= new LauncherProcess(launcher, job);
      const { execution, startErrno, dirty } = await live.request(input);
      if (startErrno) {
        const code = getSystemErrorName(-startErrno);
        const cause = code === 'ENOENT' && existsSync(job.argv[0]) ? 'its interpreter is missing' : causeOf({ code });
        throw new SystemError(`cannot start ${job.argv[0]}: ${cause}`);
      }
      if (dirty) await close();
      return execution;
    },
  };
}
