import { EXPORTERS, exportTask } from '../../export/export.js';
import { BlackoutError } from '../../problem/error.js';
import { plural, printable } from '../../problem/text.js';
import { EXIT, type Command } from '../command.js';
import { PROOF_FLAGS } from '../flags.js';
import { optionsOf } from '../options.js';
import { suggestion } from '../suggest.js';

const FORMATS = [...EXPORTERS.keys()];

export const command: Command = {
  operands: '<format> <folder>',
  summary: `Write the task for a contest system: ${FORMATS.join(', ')}`,
  flags: ['tests', 'subtask', 'time-limit', 'memory-limit', ...PROOF_FLAGS, 'force'],
  examples: [
    ['kattis blackout', 'Write a package for Kattis or DOMjudge'],
    ['cms for-cms --tests my-tests', 'Write a checker, your own tests and set-up steps for CMS'],
  ],
  async run([format, folder], flags, terminal) {
    const exporter = EXPORTERS.get(format);
    if (!exporter)
      throw new BlackoutError(
        `there is no format "${format}"${suggestion(format, FORMATS) || `; choose ${FORMATS.join(', ')}`}`,
      );
    const count = await exportTask(exporter, folder, { ...optionsOf(flags, terminal.observer()), force: flags.force });
    terminal.print([`Wrote ${plural(count, 'file')} to ${printable(folder)}; README.md there has the set-up steps.`]);
    return EXIT.judged;
  },
};
