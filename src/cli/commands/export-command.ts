import { exportTask, FORMATS } from '../../export/export.js';
import { BlackoutError } from '../../problem/error.js';
import { plural, printable } from '../../problem/text.js';
import { suggestion } from '../../system/nearest.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { PROOF_FLAGS } from '../flags/flags.js';
import { readProofOptions } from '../flags/flag-options.js';

const NAMES = [...FORMATS.keys()];

export const command: Command = {
  operands: '<format> <folder>',
  summary: `Write the task for ${NAMES.join(', ')}`,
  flags: ['tests', 'subtask', 'time-limit', 'memory-limit', 'percent', ...PROOF_FLAGS, 'force'],
  examples: [
    ['kattis blackout', 'Write a package for Kattis or DOMjudge 10'],
    ['cms for-cms --tests my-tests', 'Write your own tests as a task that cmsImportTask takes'],
    ['testlib for-polygon --percent', 'Write a checker and tests for Polygon'],
  ],
  async run([name, folder], flags, terminal) {
    const {
      tests,
      subtask: subtasks,
      'time-limit': timeLimitSeconds,
      'memory-limit': memoryLimitMb,
      percent,
      force,
    } = flags;
    const format = FORMATS.get(name);
    if (!format)
      throw new BlackoutError(
        `there is no format "${name}"${suggestion(name, NAMES) || `; choose ${NAMES.join(', ')}`}`,
      );
    if (percent && name !== 'testlib') throw new BlackoutError(`--percent goes with the format testlib, not ${name}`);
    const count = await exportTask(format, folder, {
      tests,
      subtasks,
      timeLimitSeconds,
      memoryLimitMb,
      percent,
      force,
      ...readProofOptions(flags, terminal.observer()),
    });
    terminal.print([`Wrote ${plural(count, 'file')} to ${printable(folder)}; README.md there has the set-up steps.`]);
    return EXIT.judged;
  },
};
