import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { describeError, SystemError } from '../../../system/system-error.js';
import { StartError, type Execution, type Executor, type Job } from '../job.js';
import type { Sandbox } from '../sandbox.js';
import { findLauncher } from './find-launcher.js';
import { LauncherProcess, type ReplyHeader } from './process.js';

interface Request {
  readonly input: Uint8Array;
  resolve(execution: Execution): void;
  reject(error: unknown): void;
}

function nameOf(number: number, names: object): string | undefined {
  return Object.entries(names).find(([, value]) => value === number)?.[0];
}

function executionOf(header: ReplyHeader, body: Buffer): Execution {
  const { ending, exitCode, signal, runnable, cpuUs, memoryKb, stackKb, stdoutBytes } = header;
  return {
    ending,
    exitCode,
    signal: signal === 0 ? null : (nameOf(signal, constants.signals) ?? `signal ${signal}`),
    runnable: runnable === 1,
    timeMs: cpuUs / 1000,
    memoryKb,
    stackKb,
    stdout: body.subarray(0, stdoutBytes),
    stderr: body.subarray(stdoutBytes),
  };
}

/** These errors mean that the machine is short of a resource, so the program is not to blame. */
const RESOURCE_ERRORS = ['EAGAIN', 'EMFILE', 'ENFILE', 'ENOMEM'];

function startFailure(program: string, errno: number): SystemError {
  const code = nameOf(errno, constants.errno);
  const lacksInterpreter = code === 'ENOENT' && existsSync(program);
  const cause = lacksInterpreter
    ? 'its interpreter is missing'
    : describeError(Object.assign(new Error(code), { code }));
  return new (RESOURCE_ERRORS.includes(code ?? '') ? SystemError : StartError)(`cannot start ${program}: ${cause}`);
}

/** Runs a job through the native launcher, with the kernel's own accounting. */
export class LauncherExecutor implements Executor {
  private readonly job: Job;
  private readonly sandbox: Sandbox | undefined;
  /** The requests that have no reply yet, oldest first. */
  private readonly requests: Request[] = [];
  private live: LauncherProcess | undefined;
  private sentCount: number = 0;
  /** How many launchers died since the last reply. One death is retried, as the cache may just have been removed. */
  private unexpectedExits: number = 0;
  private closed: boolean = false;

  constructor(job: Job, sandbox: Sandbox | undefined) {
    this.job = job;
    this.sandbox = sandbox;
  }

  execute(input: Uint8Array): Promise<Execution> {
    return new Promise((resolve, reject) => {
      // Requests that are made together go in one write.
      if (this.requests.length === this.sentCount) queueMicrotask(() => this.flush());
      this.requests.push({ input, resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.live?.stop();
    await this.live?.gone;
  }

  private flush(): void {
    if (this.requests.length === this.sentCount) return;
    try {
      if (this.closed) throw new SystemError('the run was stopped');
      (this.live ??= this.start()).send(this.requests.slice(this.sentCount).map(({ input }) => input));
      this.sentCount = this.requests.length;
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    for (const request of this.requests.splice(0)) request.reject(error);
    this.sentCount = 0;
  }

  private start(): LauncherProcess {
    // The launcher is looked up at each start, as the cache can be damaged or removed during a run.
    const launcher = findLauncher();
    if (launcher.path === undefined) throw new SystemError(`cannot build the launcher again: ${launcher.reason}`);
    let retired = false;
    const live = new LauncherProcess(launcher.path, this.job, this.sandbox, (header, body) => {
      retired = header.last === 1;
      this.answer(header, body);
    });
    void live.gone.then((why) => {
      this.live = undefined;
      this.sentCount = 0;
      if (!retired && ++this.unexpectedExits > 1) this.fail(new SystemError(`the launcher stopped: ${why}`));
      else this.flush();
    });
    return live;
  }

  private answer(header: ReplyHeader, body: Buffer): void {
    const request = this.requests.shift();
    if (!request) return;
    this.sentCount--;
    this.unexpectedExits = 0;
    if (header.startErrno === 0) request.resolve(executionOf(header, body));
    else request.reject(startFailure(this.job.argv[0], header.startErrno));
  }
}
