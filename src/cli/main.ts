import { readFileSync } from 'node:fs';
import { BlackoutError } from '../problem/error.js';
import { causeOf, errorCode, SystemError } from '../system/error.js';
import { packagePath } from '../system/package.js';
import { COMMANDS, EXIT } from './command.js';
import { parseCommandLine } from './parse.js';
import { suggestion } from './suggest.js';
import { Terminal } from './terminal.js';

const terminal = new Terminal();

async function main(words: readonly string[]): Promise<number> {
  const [name, ...rest] = words;
  const asksForHelp = name === 'help' || words.includes('--help') || words.includes('-h');
  if (asksForHelp || name === undefined) {
    const help = await (await import('./help.js')).helpText(name === 'help' ? rest[0] : name);
    (asksForHelp ? process.stdout : process.stderr).write(`${help}\n`);
    return asksForHelp ? EXIT.judged : EXIT.notTheSubmission;
  }
  if (name === '--version') {
    terminal.print([(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version]);
    return EXIT.judged;
  }
  const load = COMMANDS.get(name);
  if (!load) {
    const advice =
      suggestion(name, [...COMMANDS.keys(), '--help', '--version']) ||
      '; the command comes first, and blackout --help lists them';
    throw new BlackoutError(`there is no command "${name}"${advice}`);
  }
  const { command } = await load();
  const { operands, flags } = parseCommandLine(name, command, rest);
  return command.run(operands, flags, terminal);
}

function fail(error: unknown): number {
  if (terminal.interrupted) {
    terminal.notice('interrupted');
    return EXIT.interrupted;
  }
  const foreseen = error instanceof BlackoutError || error instanceof SystemError || errorCode(error) !== undefined;
  terminal.error(
    foreseen ? (error as Error).message : `the judge itself failed: ${causeOf(error)} (BLACKOUT_DEBUG=1 shows where)`,
  );
  if (process.env.BLACKOUT_DEBUG) console.error(error);
  return EXIT.notTheSubmission;
}

// Node's own exit code for a crash is 1, which would blame the submission.
process.on('uncaughtException', (error) => process.exit(fail(error)));
// Should the work ever stop without an answer, that must not read as a pass.
process.exitCode = EXIT.notTheSubmission;
void main(process.argv.slice(2))
  .catch(fail)
  // Node 20 can hang for ever at a natural exit after heavy work, so the end is explicit.
  .then((code) => terminal.exit(code));
