import yargs from 'yargs';
import { COMMANDS, type Command } from './command.js';
import { FLAGS, type Flag } from './flags.js';

const EXAMPLES: Command['examples'] = [
  ['init', 'New here? Get the task and a first program'],
  ['grade main.cpp', 'Score a program out of 100'],
  ['batch class.zip --csv marks.csv', 'Rank a class'],
  ['grade --help', "List a command's flags"],
];
const EXIT_CODES = "Exit codes: 0 judged; 1 the submission's fault; 2 any other fault.";

/** Each on a line of its own, and never wrapped, so that it can be pasted. */
function exampleLines(examples: Command['examples'], name: string = ''): string {
  const line = (words: string): string => ['blackout', name, words].filter(Boolean).join(' ');
  return `Examples:\n${examples.map(([words, effect]) => `  # ${effect}\n  ${line(words)}`).join('\n\n')}`;
}

/** The help of one command, or of the whole program. */
export async function helpText(name: string | undefined, columns: number | undefined): Promise<string> {
  const width = Math.min(columns || 100, 110);
  const page = yargs([]).scriptName('blackout').locale('en').wrap(width).help(false).version(false);
  const load = COMMANDS.get(name ?? '');
  let examples = exampleLines(EXAMPLES);
  if (load) {
    const { command } = await load();
    page.usage(`$0 ${name} ${command.operands}\n\n${command.summary}`);
    for (const flagName of command.flags) {
      const { describe, kind }: Flag = FLAGS[flagName];
      page.option(kind ? `${flagName} ${kind.placeholder}` : flagName, { describe });
    }
    examples = exampleLines(command.examples, name);
  } else {
    page.usage('$0 <command>\n\nA local judge for the olympiad task Blackout.');
    for (const [each, loadEach] of COMMANDS) {
      const { operands, summary } = (await loadEach()).command;
      page.command(`${each} ${operands}`, summary);
    }
    page.option('version', { describe: 'Print the version' });
  }
  return [await page.getHelp(), examples, EXIT_CODES].join('\n\n');
}
