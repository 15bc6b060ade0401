import yargs from 'yargs';
import { COMMANDS } from './command.js';
import { FLAGS, type Flag } from './flags.js';

const EXAMPLES: readonly (readonly [string, string])[] = [
  ['$0 grade main.cpp', 'Score a program out of 100'],
  ['$0 check park.in plan.out', 'Judge one output'],
  ['$0 batch class.zip --csv marks.csv', 'Rank a class'],
  ['$0 grade --help', "List a command's flags"],
];
const EXIT_CODES = "Exit codes: 0 judged; 1 the submission's fault; 2 wrong usage, a broken test or a missing tool.";

/** The help of one command, or of the whole program. */
export async function helpText(name?: string): Promise<string> {
  const width = Math.min(process.stdout.columns || 100, 110);
  const page = yargs([])
    .scriptName('blackout')
    .locale('en')
    .wrap(width)
    .help(false)
    .version(false)
    .epilogue(EXIT_CODES);
  const load = COMMANDS.get(name ?? '');
  if (load) {
    const { command } = await load();
    page.usage(`$0 ${name} ${command.operands}\n\n${command.summary}`);
    for (const flagName of command.flags) {
      const { describe, kind }: Flag = FLAGS[flagName];
      page.option(kind ? `${flagName} ${kind.placeholder}` : flagName, { describe });
    }
    for (const [words, effect] of command.examples) page.example(`$0 ${name} ${words}`.trim(), effect);
  } else {
    page.usage('$0 <command>\n\nA local judge for the olympiad task Blackout.');
    for (const [each, loadEach] of COMMANDS) {
      const { operands, summary } = (await loadEach()).command;
      page.command(`${each} ${operands}`, summary);
    }
    page.option('version', { describe: 'Print the version' });
    for (const [words, effect] of EXAMPLES) page.example(words, effect);
  }
  return page.getHelp();
}
