import { inspect } from 'node:util';
import { BlackoutError } from '../problem/error.js';
import { describeError, errorCode, SystemError } from '../system/system-error.js';
import { suggestion } from '../system/nearest.js';
import { packageVersion } from '../system/package.js';
import { COMMANDS } from './command-list.js';
import { EXIT } from './exit-codes.js';
import { parseCommandLine } from './flags/parse-arguments.js';
import { Terminal, type ProcessLike } from './terminal.js';

const GRADE_SYNONYMS = ['run', 'test', 'judge', 'score', 'submit'];

async function runCommand(args: readonly string[], terminal: Terminal): Promise<number> {
  const [name, ...rest] = args;
  if (name === '--get-yargs-completions') {
    const choices = await (await import('./tab-completion.js')).complete(rest);
    if (choices.length > 0) terminal.print(choices);
    return EXIT.judged;
  }
  const asksForHelp = name === 'help' || args.includes('--help') || args.includes('-h');
  if (asksForHelp || name === undefined) {
    const { helpText } = await import('./help.js');
    const help = await helpText(name === 'help' ? rest[0] : name, terminal.stdout.columns);
    terminal[asksForHelp ? 'print' : 'printToStderr']([help]);
    return asksForHelp ? EXIT.judged : EXIT.judgeAtFault;
  }
  if (name === '--version' || name === '-v') {
    terminal.print([packageVersion()]);
    return EXIT.judged;
  }
  const load = COMMANDS.get(name);
  if (!load) {
    const advice =
      (GRADE_SYNONYMS.includes(name) && '; to run a program on the tests, use "blackout grade"') ||
      suggestion(name, [...COMMANDS.keys(), '--help', '--version']) ||
      '; the command comes first, and blackout --help lists them';
    throw new BlackoutError(`there is no command "${name}"${advice}`);
  }
  const { command } = await load();
  const { operands, flags } = parseCommandLine(name, command, rest);
  return command.run(operands, flags, terminal);
}

function reportFailure(error: unknown, terminal: Terminal): number {
  if (terminal.interrupted) {
    terminal.notice('interrupted');
    return EXIT.interrupted;
  }
  const isExpected = error instanceof BlackoutError || error instanceof SystemError || errorCode(error) !== undefined;
  terminal.error(
    isExpected
      ? (error as Error).message
      : `the judge itself failed: ${describeError(error)} (BLACKOUT_DEBUG=1 shows where)`,
  );
  if (terminal.env.BLACKOUT_DEBUG) terminal.printToStderr([inspect(error)]);
  return EXIT.judgeAtFault;
}

/** Runs `blackout ARGS…`, and returns its exit code once all its output has been flushed. */
export async function runCommandLine(args: readonly string[], caller: ProcessLike): Promise<number> {
  const terminal = new Terminal(caller);
  // Node's own exit code for a crash is 1, which would blame the submission.
  caller.on('uncaughtException', (error) => caller.exit(reportFailure(error, terminal)));
  const code = await runCommand(args, terminal).catch((error: unknown) => reportFailure(error, terminal));
  return (await terminal.flush()) ? code : EXIT.judgeAtFault;
}
