import { SystemError } from '../../system/system-error.js';
import { textOf, type Execution, type Job, type Limits } from './job.js';
import type { Runner } from './runner.js';
import { missingCommand } from './windows-command.js';

/** A shell's exit codes and messages when it finds no such command, or cannot execute it. */
const NOT_STARTED = { codes: [126, 127], message: /not found|No such file|Permission denied/ };
const NOT_STARTED_BY_CMD = { code: 9009, message: /as an internal or external command/ };
const SYNTAX_CHECK_LIMITS: Limits = { cpuSeconds: 30, memoryMb: 128, outputBytes: 2 ** 20, scratchBytes: 2 ** 20 };

export function splitCommandLine(line: string): string[] {
  return [...line.matchAll(/"([^"]*)"|'([^']*)'|([^\s;|&<>]+)/g)].map((match) => match[1] ?? match[2] ?? match[3]);
}

/** Returns the bare command name, such as python3, that starts a command line. */
export function firstWord(line: string): string | undefined {
  return /^\s*([\w.+-]+)(?=\s|$)/.exec(line)?.[1];
}

/**
 * Throws if a command line has a syntax error. The check is a separate run, because any program may exit with the code
 * that the shell uses for a syntax error.
 */
export async function requireSyntax(line: string, runner: Runner): Promise<void> {
  if (process.platform === 'win32') return;
  const job = { argv: ['/bin/sh', '-n', '-c', line], limits: SYNTAX_CHECK_LIMITS };
  const { exitCode, stderr } = await runner.withExecutor(job, (execute) => execute(new Uint8Array()));
  if (exitCode !== 0) throw new SystemError(`cannot run the command: ${textOf(stderr).split('\n')[0]}`);
}

/**
 * Returns the job fields that run a line in this platform's shell, from the current folder. `program`, if given,
 * replaces the line's first word.
 */
export function shellCommand(line: string, program?: string): Required<Pick<Job, 'argv' | 'cwd' | 'isCommand'>> {
  if (splitCommandLine(line).length === 0) throw new SystemError('the command is empty');
  const name = program && firstWord(line);
  const rest = name ? line.trimStart().slice(name.length) : undefined;
  const common = { cwd: process.cwd(), isCommand: true };
  if (process.platform !== 'win32') {
    // The program goes in as $0, so that its path needs no quoting.
    return { ...common, argv: ['/bin/sh', '-c', ...(program && name ? [`"$0"${rest}`, program] : [line])] };
  }
  const whole = name ? `"${program}"${rest}` : line;
  const missing = missingCommand(whole);
  if (missing) throw new SystemError(`cannot run the command: ${missing} is not found`);
  // With /s, cmd.exe takes off the outer quotes and leaves the rest as it was typed.
  return { ...common, argv: [process.env.ComSpec ?? 'cmd.exe', '/d', '/s', '/c', `"${whole}"`] };
}

/** Throws if the shell could not start the command, which is no fault of the program. */
export function requireStarted({ exitCode, stderr }: Execution): void {
  if (exitCode === 0) return;
  const errorText = textOf(stderr).trim();
  const notStarted =
    process.platform === 'win32'
      ? exitCode === NOT_STARTED_BY_CMD.code || NOT_STARTED_BY_CMD.message.test(errorText)
      : NOT_STARTED.codes.includes(exitCode) && NOT_STARTED.message.test(errorText);
  if (notStarted) throw new SystemError(`cannot run the command: ${errorText.slice(-300) || 'it is not found'}`);
}
