import chalk, { Chalk, chalkStderr, type ChalkInstance } from 'chalk';
import { printable } from '../problem/text.js';
import { escapeWorkflowCommands } from '../report/ci/github-runner.js';
import { progressLine } from '../report/terminal/progress-line.js';
import { describeError, errorCode, SystemError } from '../system/system-error.js';
import { yieldToSignals, type Observer, type Progress } from '../system/progress.js';
import { EXIT } from './exit-codes.js';

const ANIMATE_EVERY_MS = 80;
const LOG_EVERY_MS = 2000;
const CLEAR_SCREEN = '\x1b[H\x1b[2J';
const CLEAR_LINE = '\r\x1b[K';

/** The members of `process` that the command line uses, so that a test can pass a fake. */
export type ProcessLike = Pick<NodeJS.Process, 'stdin' | 'stdout' | 'stderr' | 'env' | 'on' | 'exit'>;

async function flushed(stream: NodeJS.WriteStream): Promise<void> {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  // A failed write is reported a moment later.
  await yieldToSignals();
}

/** The caller's streams and signals. Results go to stdout, and all else to stderr. */
export class Terminal {
  readonly stdout: NodeJS.WriteStream;
  readonly env: NodeJS.ProcessEnv;
  readonly paint: ChalkInstance;
  readonly onGithub: boolean;
  private readonly caller: ProcessLike;
  private readonly paintErrors: ChalkInstance;
  private openStderr: NodeJS.WriteStream | undefined;
  private interruption: AbortController | undefined;
  /** An error from stdout. It is thrown only at the end, so that the report files are still written. */
  private stdoutFault: Error | undefined;
  private hasThrownStdoutFault: boolean = false;
  /** The notices that belong on the next screen. Defined only while the screen is waiting to be cleared. */
  private heldNotices: string[] | undefined;
  private progressOnScreen: boolean = false;
  private counting: { readonly startedMs: number; lastDone: number; shownMs: number } | undefined;

  constructor(caller: ProcessLike) {
    this.caller = caller;
    this.stdout = caller.stdout;
    this.env = caller.env;
    this.paint = this.env.NO_COLOR ? new Chalk({ level: 0 }) : chalk;
    this.paintErrors = this.env.NO_COLOR ? this.paint : chalkStderr;
    this.onGithub = this.env.GITHUB_ACTIONS === 'true';
    this.stdout.on('error', (error) => {
      // EPIPE only means that the reader, such as `head`, has read all it wants.
      if (errorCode(error) !== 'EPIPE') this.stdoutFault ??= error;
    });
  }

  // Node opens stdin and stderr at first use, which takes milliseconds, so these getters are lazy.
  get stdin(): NodeJS.ReadStream {
    return this.caller.stdin;
  }

  get stderr(): NodeJS.WriteStream {
    // Errors are ignored, because a closed stderr is no reason to lose a run.
    return (this.openStderr ??= this.caller.stderr.on('error', () => undefined));
  }

  get interrupted(): boolean {
    return this.interruption?.signal.aborted ?? false;
  }

  /** From now on Ctrl-C aborts this signal instead of ending the process, unless it is pressed twice. */
  catchInterrupts(): AbortSignal {
    if (!this.interruption) {
      const interruption = (this.interruption = new AbortController());
      for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
        let lastMs = 0;
        this.caller.on(name, () => {
          // npx forwards the signal that the terminal has already sent here, so a repeat within 500 ms is ignored.
          if (interruption.signal.aborted && performance.now() - lastMs > 500) this.caller.exit(EXIT.interrupted);
          lastMs = performance.now();
          interruption.abort();
        });
      }
    }
    return this.interruption.signal;
  }

  observer(interruptible: boolean = true): Observer {
    const signal = interruptible ? this.catchInterrupts() : undefined;
    return { signal, onProgress: (progress) => this.progress(progress), onNotice: (message) => this.notice(message) };
  }

  print(lines: readonly string[]): void {
    this.startNextScreen();
    this.write(this.stdout, `${lines.join('\n')}\n`);
  }

  /** Prints JSON: indented on a terminal, and compact otherwise. */
  printJson(value: unknown, formatCompact: (value: unknown) => string = JSON.stringify): void {
    this.print([this.stdout.isTTY ? JSON.stringify(value, null, 2) : formatCompact(value)]);
  }

  /** Prints lines on stderr. They must already be safe to show, as they do not pass through `printable`. */
  printToStderr(lines: readonly string[]): void {
    this.write(this.stderr, `${lines.join('\n')}\n`);
  }

  notice(message: string): void {
    if (this.heldNotices) this.heldNotices.push(message);
    else this.printToStderr([`${this.paintErrors.cyan('blackout:')} ${printable(message)}`]);
  }

  error(message: string): void {
    this.startNextScreen();
    this.printToStderr([`${this.paintErrors.red('blackout: error:')} ${printable(message)}`]);
  }

  /** Waits until stdout has taken all that was written. If a write failed, only the first call throws. */
  async flushStdout(): Promise<void> {
    await flushed(this.stdout);
    if (!this.stdoutFault || this.hasThrownStdoutFault) return;
    this.hasThrownStdoutFault = true;
    throw new SystemError(`cannot write to stdout: ${describeError(this.stdoutFault)}`);
  }

  /** Flushes both streams, and returns whether every write to stdout succeeded. */
  async flush(): Promise<boolean> {
    this.clearProgress();
    await this.flushStdout().catch((error: unknown) => this.error(describeError(error)));
    if (this.openStderr) await flushed(this.openStderr);
    return this.stdoutFault === undefined;
  }

  /** Clears the screen just before the next result or error is printed, so that the old result stays until then. */
  replaceScreenWhenReady(): void {
    if (this.stdout.isTTY && this.env.TERM !== 'dumb') this.heldNotices = [];
  }

  private clearProgress(): void {
    if (this.progressOnScreen) this.stderr.write(CLEAR_LINE);
    this.progressOnScreen = false;
  }

  private startNextScreen(): void {
    const notices = this.heldNotices;
    if (!notices) return;
    this.heldNotices = undefined;
    this.write(this.stdout, CLEAR_SCREEN);
    for (const notice of notices) this.notice(notice);
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    this.clearProgress();
    stream.write(this.onGithub ? escapeWorkflowCommands(text) : text);
  }

  private progress(progress: Progress): void {
    const animated = this.stderr.isTTY && this.env.TERM !== 'dumb';
    let elapsedMs = 0;
    if (progress.done !== undefined) {
      const now = performance.now();
      if (!this.counting || progress.done < this.counting.lastDone)
        this.counting = { startedMs: now, lastDone: 0, shownMs: now };
      this.counting.lastDone = progress.done;
      if (now - this.counting.shownMs < (animated ? ANIMATE_EVERY_MS : LOG_EVERY_MS)) return;
      this.counting.shownMs = now;
      elapsedMs = now - this.counting.startedMs;
    }
    const line = progressLine(progress, elapsedMs, animated);
    if (!animated) return this.printToStderr([line]);
    this.stderr.write(CLEAR_LINE + line.slice(0, (this.stderr.columns || 80) - 1));
    this.progressOnScreen = true;
  }
}
