import { describeError } from '../../../system/system-error.js';
import { removeTemporaryFolder } from '../../../system/temporary.js';
import { createScratch } from '../working-folder.js';
import { AwakeClock } from '../awake-clock.js';
import { cpuCutoffSeconds, MAX_PROCESSES, wallLimitSeconds, type Termination, type Job } from '../job.js';
import { startJob, type ChildProcessWithoutNullStreams, type JobOptions } from '../processes.js';
import { folderBytesFor, SANDBOX_FOLDERS, SANDBOX_SCRATCH, type Sandbox } from '../sandbox.js';

/** The first line of a reply, as `reply` in judge/launcher/launcher.c writes it. */
export interface ReplyHeader {
  readonly stdoutBytes: number;
  readonly stderrBytes: number;
  readonly ending: Termination;
  readonly runnable: 0 | 1;
  readonly exitCode: number;
  /** The number of the signal that killed the program, or 0. */
  readonly signal: number;
  /** Why the program could not be started, or 0. */
  readonly startErrno: number;
  readonly cpuUs: number;
  readonly memoryKb: number;
  readonly stackKb: number;
  /** 1 if this launcher takes no more requests: the run changed its folders, or had a large input or output. */
  readonly last: 0 | 1;
}

/** How long past the wall-clock limit the launcher may take to reply, or to exit. */
const GRACE_MS = 30_000;
const NEWLINE = 10;
/** The launcher ends its run when this descriptor closes. On Windows it is killed, and its Job Object does the rest. */
const LIFELINE = 3;
const WINDOWS = process.platform === 'win32';

function launcherArgv(launcher: string, { argv, limits }: Job, folders: readonly string[], bytes: number): string[] {
  const thresholds = {
    cpuUs: cpuCutoffSeconds(limits) * 1e6,
    asleepUs: wallLimitSeconds(limits, false) * 1e6,
    wallUs: wallLimitSeconds(limits, true) * 1e6,
    memoryKb: limits.memoryMb * 1024,
    outputBytes: limits.outputBytes,
    fileBytes: limits.scratchBytes,
    processes: MAX_PROCESSES,
    folderBytes: bytes,
  };
  return [
    launcher,
    ...Object.values(thresholds).map((threshold) => String(Math.ceil(threshold))),
    ...folders,
    '--',
    ...argv,
  ];
}

/** The job that starts the launcher, which then starts the given job's program for each request. */
export function planLauncher(
  launcher: string,
  job: Job,
  sandbox: Sandbox | undefined,
  scratch: string,
): { job: Job; options: JobOptions } {
  const folderBytes = sandbox ? folderBytesFor(job) : 0;
  const folders = sandbox ? SANDBOX_FOLDERS : [WINDOWS && job.isCommand ? `"${scratch}"` : scratch];
  const argv = launcherArgv(launcher, job, folders, sandbox?.bubblewrap.limitsFolderSize ? 0 : folderBytes);
  return {
    job: { ...job, argv, readable: [...(job.readable ?? []), launcher] },
    options: { scratch, stdio: WINDOWS ? 'pipe' : ['pipe', 'pipe', 'pipe', 'pipe'], folderBytes, asInit: true },
  };
}

/** One live launcher. judge/launcher/launcher.c describes the protocol. */
export class LauncherProcess {
  /** Resolves to the reason why the launcher stopped, once it and its programs have exited. */
  readonly gone: Promise<string>;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly watchdog: AwakeClock;
  private readonly onReply: (header: ReplyHeader, body: Buffer) => void;
  private header: ReplyHeader | undefined;
  private chunks: Buffer[] = [];
  private received: number = 0;
  private unanswered: number = 0;

  constructor(
    launcher: string,
    job: Job,
    sandbox: Sandbox | undefined,
    onReply: (header: ReplyHeader, body: Buffer) => void,
  ) {
    this.onReply = onReply;
    const scratch = sandbox ? SANDBOX_SCRATCH : createScratch(job.files);
    const plan = planLauncher(launcher, job, sandbox, scratch);
    this.child = startJob(plan.job, sandbox, plan.options) as ChildProcessWithoutNullStreams;
    this.watchdog = new AwakeClock(wallLimitSeconds(job.limits, true) * 1000 + GRACE_MS, () => {
      this.child.kill('SIGKILL');
    });
    let errorText = '';
    this.child.on('error', (error) => (errorText = describeError(error)));
    this.child.stderr.on('data', (chunk: Buffer) => (errorText += chunk.toString()));
    this.child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    // A broken pipe means that the launcher has gone, which 'close' reports.
    for (const stream of this.child.stdio) stream?.on('error', () => undefined);
    this.gone = new Promise((resolve) => {
      this.child.on('close', (code, signal) => {
        this.watchdog.stop();
        if (!sandbox) removeTemporaryFolder(scratch);
        resolve(errorText.trim() || signal || `exit code ${code}`);
      });
    });
  }

  send(inputs: readonly Uint8Array[]): void {
    if (this.unanswered === 0) this.watchdog.reset();
    this.unanswered += inputs.length;
    this.child.stdin.write(Buffer.concat(inputs.flatMap((input) => [Buffer.from(`${input.length}\n`), input])));
  }

  /** Ends any run in progress, and drops those not yet started. */
  stop(): void {
    this.child.stdin.destroy();
    this.child.stdio[LIFELINE]?.destroy();
    if (WINDOWS && this.unanswered > 0) this.child.kill();
  }

  private receive(chunk: Buffer): void {
    this.watchdog.reset();
    this.chunks.push(chunk);
    this.received += chunk.length;
    if (this.header && this.received < this.header.stdoutBytes + this.header.stderrBytes) return;
    let rest = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    for (;;) {
      if (!this.header) {
        const lineEnd = rest.indexOf(NEWLINE);
        if (lineEnd < 0) break;
        this.header = JSON.parse(rest.toString('latin1', 0, lineEnd)) as ReplyHeader;
        rest = rest.subarray(lineEnd + 1);
      }
      const length = this.header.stdoutBytes + this.header.stderrBytes;
      if (rest.length < length) break;
      this.unanswered--;
      this.onReply(this.header, rest.subarray(0, length));
      this.header = undefined;
      rest = rest.subarray(length);
    }
    this.chunks = rest.length === 0 ? [] : [rest];
    this.received = rest.length;
  }
}
