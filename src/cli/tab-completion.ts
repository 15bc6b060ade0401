// Answers the script that `blackout completion` prints. With no answer, the shell offers files.
import { bundledTests } from '../jury/sets/test-files.js';
import { listTests } from '../jury/sets/test-set.js';
import { printable } from '../problem/text.js';
import { COMMANDS } from './command-list.js';
import { FLAGS } from './flags/flags.js';

function listTestNames(words: readonly string[]): string[] {
  const folder = words.includes('--tests') ? words[words.indexOf('--tests') + 1] : bundledTests();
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
  const takesValue = (word: string | undefined): boolean =>
    command.flags.some((flag) => word === `--${flag}` && 'kind' in FLAGS[flag]);
  const hasOperand = rest.some((word, at) => !word.startsWith('-') && !takesValue(rest[at - 1]));
  const wantsInput = command.operands.includes('input') && !hasOperand && !takesValue(rest.at(-1));
  return wantsInput || rest.at(-1) === '--test' ? listTestNames(rest) : [];
}

/** `words` are the line so far, from the program's name to the word that is being typed. */
export async function complete(words: readonly string[]): Promise<string[]> {
  const typed = words.length > 1 ? words[words.length - 1] : '';
  const choices = await listChoices(words.slice(1, -1), typed);
  return choices.filter((choice) => choice.startsWith(typed) && printable(choice) === choice);
}
