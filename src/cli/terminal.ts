import chalk, { Chalk, chalkStderr, type ChalkInstance } from 'chalk';
import { yieldToSignals, type Observer, type Progress } from '../system/progress.js';
import { printable } from '../problem/text.js';
import { defuseWorkflowCommands } from '../report/github.js';
import { progressLine } from '../report/terminal/progress.js';
import { causeOf, errorCode } from '../system/error.js';
import { EXIT } from './command.js';

const ANIMATE_EVERY_MS = 80;
const LOG_EVERY_MS = 2000;
const CLEAR_LINE = '\r\x1b[K';

const honourNoColor = (paint: ChalkInstance): ChalkInstance => (process.env.NO_COLOR ? new Chalk({ level: 0 }) : paint);

async function flushed(stream: NodeJS.WriteStream): Promise<void> {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  // A failed write is reported a moment later.
  await yieldToSignals();
}

/** The process's streams and signals. Results go to stdout, and all else to stderr. */
export class Terminal {
  readonly paint: ChalkInstance = honourNoColor(chalk);
  readonly onGithub: boolean = process.env.GITHUB_ACTIONS === 'true';
  private readonly paintErrors: ChalkInstance = honourNoColor(chalkStderr);
  private interruption: AbortController | undefined;
  /** Kept for the end, so that the reports are still written. */
  private stdoutFault: Error | undefined;
  private progressOnScreen: boolean = false;
  private counting: { readonly startedMs: number; lastDone: number; shownMs: number } | undefined;

  constructor() {
    process.stdout.on('error', (error) => {
      // The reader, such as `head`, has all it wants.
      if (errorCode(error) !== 'EPIPE') this.stdoutFault ??= error;
    });
    // Progress and notices that nobody reads are no reason to lose a run.
    process.stderr.on('error', () => undefined);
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
        process.on(name, () => {
          // npx passes on the signal that the terminal has already sent to both of us.
          if (interruption.signal.aborted && performance.now() - lastMs > 500) process.exit(EXIT.interrupted);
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
    this.write(process.stdout, `${lines.join('\n')}\n`);
  }

  /** Indented for a person, and compact for a program. */
  printJson(value: unknown): void {
    this.print([JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined)]);
  }

  /** Lines that are already safe to show, on stderr. */
  aside(lines: readonly string[]): void {
    this.write(process.stderr, `${lines.join('\n')}\n`);
  }

  notice(message: string): void {
    this.aside([`${this.paintErrors.cyan('blackout:')} ${printable(message)}`]);
  }

  error(message: string): void {
    this.aside([`${this.paintErrors.red('blackout: error:')} ${printable(message)}`]);
  }

  /** Ends the process once all that was written has gone out. */
  async exit(code: number): Promise<void> {
    this.clearProgress();
    await flushed(process.stdout);
    if (this.stdoutFault) this.error(`cannot write to stdout: ${causeOf(this.stdoutFault)}`);
    await flushed(process.stderr);
    process.exit(this.stdoutFault ? EXIT.notTheSubmission : code);
  }

  clearProgress(): void {
    if (this.progressOnScreen) process.stderr.write(CLEAR_LINE);
    this.progressOnScreen = false;
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    this.clearProgress();
    stream.write(this.onGithub ? defuseWorkflowCommands(text) : text);
  }

  private progress(progress: Progress): void {
    const animated = process.stderr.isTTY && process.env.TERM !== 'dumb';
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
    if (!animated) return this.aside([line]);
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.progressOnScreen = true;
  }
}
