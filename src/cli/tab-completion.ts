// Answers the queries of the script that `blackout completion` prints. With no answer, the shell offers files.
import { bundledTests } from '../jury/sets/test-files.js';
import { listTests } from '../jury/sets/test-set.js';
import { printable } from '../problem/text.js';
import { COMMANDS } from './command-list.js';
import { FLAGS } from './flags/flags.js';

function listTestNames(args: readonly string[]): string[] {
  const folder = args.includes('--tests') ? args[args.indexOf('--tests') + 1] : bundledTests();
  try {
    return listTests(folder).tests.map(({ name }) => name);
  } catch {
    // The command itself will say what is wrong with the folder.
    return [];
  }
}

async function listChoices([name, ...rest]: readonly string[], typed: string): Promise<string[]> {
  if (name === undefined || name === 'help') return [...COMMANDS.keys()];
  const command = (await COMMANDS.get(name)?.())?.command;
  if (!command) return [];
  if (typed.startsWith('-')) {
    const negations = typed.startsWith('--no-') ? command.flags.filter((flag) => !('kind' in FLAGS[flag])) : [];
    return [...command.flags, 'help', ...negations.map((flag) => `no-${flag}`)].map((flag) => `--${flag}`);
  }
  const takesValue = (arg: string | undefined): boolean =>
    command.flags.some((flag) => arg === `--${flag}` && 'kind' in FLAGS[flag]);
  const hasOperand = rest.some((arg, at) => !arg.startsWith('-') && !takesValue(rest[at - 1]));
  const wantsInput = command.operands.includes('input') && !hasOperand && !takesValue(rest.at(-1));
  return wantsInput || rest.at(-1) === '--test' ? listTestNames(rest) : [];
}

/** Returns the completions. `args` is the line so far, from the program's name to the argument being typed. */
export async function complete(args: readonly string[]): Promise<string[]> {
  const typed = args.length > 1 ? args[args.length - 1] : '';
  const choices = await listChoices(args.slice(1, -1), typed);
  return choices.filter((choice) => choice.startsWith(typed) && printable(choice) === choice);
}
