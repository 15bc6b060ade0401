import yargs from 'yargs';
import { COMMANDS } from './command-list.js';
import type { Command } from './command.js';
import { FLAGS, type Flag, type FlagName } from './flags/flags.js';

/** The groups of flags in the help, with a contestant's groups first. Flags in no group are listed before them all. */
const GROUPS: Record<string, readonly FlagName[]> = {
  'Finding a mistake:': ['test', 'subtask', 'watch', 'html', 'sanitize', 'keep', 'strict'],
  'Running the program:': ['cmd', 'time-limit', 'memory-limit', 'jobs', 'sandbox', 'languages'],
  'Marking a class:': ['gradebook', 'column', 'pick', 'feedback', 'journal'],
  'Tests and their best plans:': ['tests', 'prove', 'proof-time', 'hide-reference'],
  'Reports:': ['json', 'csv', 'decimal-comma', 'markdown', 'junit', 'force'],
  'For CI:': ['min-score', 'baseline', 'tolerance', 'shard'],
};
const EXIT_CODES = "Exit codes: 0 judged; 1 the submission's fault; 2 any other fault.";

async function describeAll(): Promise<string> {
  const rows: string[] = [];
  for (const [name, load] of COMMANDS) rows.push(`  ${name.padEnd(12)}${(await load()).command.summary}`);
  return [
    'blackout <command>: a local judge for the olympiad task Blackout.',
    '',
    'Commands:',
    ...rows,
    '',
    'New here? Run "blackout init", and then "blackout grade".',
    '"blackout <command> --help" lists its flags, with examples.',
    '-v or --version prints the version.',
  ].join('\n');
}

async function describeOne(
  name: string,
  { operands, summary, flags, examples }: Command,
  width: number,
): Promise<string> {
  const page = yargs([]).scriptName('blackout').locale('en').wrap(width).help(false).version(false);
  page.usage(`$0 ${name} ${operands}\n\n${summary}`);
  const grouped = Object.values(GROUPS).flat();
  const groups = { 'Flags:': flags.filter((flag) => !grouped.includes(flag)), ...GROUPS };
  for (const [group, members] of Object.entries(groups)) {
    for (const member of members.filter((flag) => flags.includes(flag))) {
      const { describe, kind }: Flag = FLAGS[member];
      page.option(kind ? `${member} ${kind.placeholder}` : member, { describe, group });
    }
  }
  // Each example is on a line of its own, and is never wrapped, so that it can be pasted.
  const lines = examples.map(([args, effect]) => `  # ${effect}\n  ${`blackout ${name} ${args}`.trimEnd()}`);
  return `${await page.getHelp()}\n\nExamples:\n${lines.join('\n\n')}`;
}

/** Returns the help for one command, or for the whole program if `name` is no command. */
export async function helpText(name: string | undefined, columns: number | undefined): Promise<string> {
  const command = (await COMMANDS.get(name ?? '')?.())?.command;
  const text = name && command ? describeOne(name, command, Math.min(columns || 100, 110)) : describeAll();
  return `${await text}\n\n${EXIT_CODES}`;
}
