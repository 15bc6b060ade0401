import { gradeBatch } from '../../grade/batch.js';
import type { Command } from '../command.js';
import { GRADING_FLAGS } from '../flags.js';
import { optionsOf } from '../options.js';
import { Publisher } from '../publisher.js';

export const command: Command = {
  operands: '<sources..>',
  summary: 'Score and rank the submissions in folders, zips or globs',
  flags: GRADING_FLAGS,
  examples: [
    ['class.zip --csv marks.csv --html class.html', 'Rank a download from Moodle or Canvas'],
    ['"entries/**/*.cpp" --no-sandbox', 'Score programs that you trust'],
  ],
  async run(sources, flags, terminal) {
    const publisher = new Publisher(flags, terminal);
    const { report, tests } = await gradeBatch(sources, {
      ...optionsOf(flags, terminal.observer()),
      onTestSet: ({ fingerprint }) => publisher.expect(true, fingerprint),
      onEvidence: flags.html ? (evidence) => publisher.collect(evidence) : undefined,
    });
    return publisher.publish(report, tests);
  },
};
