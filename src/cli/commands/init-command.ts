import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import { printable } from '../../problem/text.js';
import { languageOf, loadLanguages } from '../../run/languages/languages.js';
import { packageText } from '../../system/package.js';
import { requireWritableFolder, saveFile } from '../../system/write/write.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { commandLine, shellPath } from '../grading/suggested-command.js';

/** For each language id that has a starter: the starter's name in solutions/, and its name in the new folder. */
const STARTERS: ReadonlyMap<string, readonly [bundled: string, written: string]> = new Map([
  ['cpp', ['starter.cpp', 'main.cpp']],
  ['c', ['starter.c', 'main.c']],
  ['python', ['starter.py', 'main.py']],
  ['java', ['Starter.java', 'Main.java']],
  ['rust', ['starter.rs', 'main.rs']],
  ['javascript', ['starter.js', 'main.js']],
  ['typescript', ['starter.ts', 'main.ts']],
]);

/** A language may also be given by its extension, such as py or c++. */
function starterFor(name: string): readonly [string, string] {
  const languages = loadLanguages();
  const byExtension = languageOf(languages, `main.${name.toLowerCase()}`);
  const starter =
    STARTERS.get(name.toLowerCase()) ??
    [...STARTERS.values()].find(([file]) => languageOf(languages, file) === byExtension);
  const names = [...STARTERS.keys()];
  if (!starter) throw new BlackoutError(`there is no starter for "${name}"; choose ${names.join(', ')}`);
  return starter;
}

/** Builds TASK.md from the statement that `export` uses, without the dollar signs that mark its formulas. */
function composeTask(): string {
  const statement = packageText('judge', 'export', 'statement.md').replaceAll('$', '').trimEnd();
  return packageText('judge', 'task.md').replace('<!-- export/statement.md -->', statement);
}

export const command: Command = {
  operands: '[folder]',
  summary: 'Start here: write the task, the sample and a first program',
  flags: ['language'],
  examples: [
    ['', 'Start in this folder, in C++'],
    ['my-park --language python', `Start in a new folder. Languages: ${[...STARTERS.keys()].join(', ')}`],
  ],
  async run([folder = '.'], flags, terminal) {
    const [starter, program] = starterFor(flags.language ?? 'cpp');
    const files = [
      ['TASK.md', composeTask(), 'the task: read this first'],
      [
        program,
        packageText('solutions', starter).replace('class Starter', 'class Main'),
        'a first program, for you to improve',
      ],
      ['sample.in', packageText('testdata', 'sample.in'), 'the sample park'],
      ['sample.ans', packageText('testdata', 'sample.ans'), 'a best plan for it'],
    ];
    requireWritableFolder(folder);
    const { paint } = terminal;
    for (const [name, content, what] of files) {
      const path = join(folder, name);
      const exists = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
      if (!exists) saveFile(path, content);
      terminal.print([
        exists
          ? `Kept  ${printable(path)} ${paint.dim('(it was already there)')}`
          : `Wrote ${printable(path)} ${paint.dim(`(${what})`)}`,
      ]);
    }
    terminal.print([
      '',
      'Next, score the program:',
      `  ${paint.cyan(commandLine(['grade', shellPath(join(folder, program))], flags))}`,
    ]);
    return EXIT.judged;
  },
};
