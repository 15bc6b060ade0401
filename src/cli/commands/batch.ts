import { gradeBatch } from '../../grade/batch.js';
import type { Command } from '../command.js';
import { GRADING_FLAGS } from '../flags.js';
import { gradingOptionsOf } from '../options.js';
import { Publisher } from '../publisher.js';

export const command: Command = {
  operands: '<sources..>',
  summary: 'Score and rank the submissions in folders, zips or globs',
  flags: [...GRADING_FLAGS, 'gradebook', 'column', 'feedback', 'journal', 'pick'],
  examples: [
    ['class.zip --csv marks.csv --html class.html', 'Rank a download from a course site'],
    [
      'class.zip --gradebook sheet.csv --csv marks.csv --feedback pages.zip',
      'Make the marks and the feedback to upload',
    ],
    ['class.zip --journal class.journal', 'Next time, run only what has changed'],
    ['class.zip --pick "Ann Lee=v2.py"', 'Say which file is the program'],
    ['"entries/**/*.cpp" --no-sandbox', 'Score programs that you trust'],
  ],
  async run(sources, flags, terminal) {
    const notify = (text: string): void => terminal.notice(text);
    const gradebook =
      (flags.gradebook ?? flags.column)
        ? (await import('../../publish/marks-file.js')).openGradebook(flags, notify)
        : undefined;
    const outputs = gradebook ? [gradebook.output] : [];
    if (flags.feedback) {
      const { openFeedback } = await import('../../publish/feedback.js');
      outputs.push(openFeedback({ path: flags.feedback, force: flags.force, gradebook }, notify));
    }
    const publisher = new Publisher(flags, terminal, { inputs: sources, outputs });
    const { report, tests } = await gradeBatch(sources, {
      ...gradingOptionsOf(flags, terminal.observer()),
      journal: flags.journal,
      picks: flags.pick,
      enrolled: gradebook?.enrolled,
      onTestSet: (fingerprint) => publisher.expect(true, fingerprint),
      onFiles: (paths) => publisher.protect(paths),
      onShown:
        (flags.html ?? flags.feedback)
          ? (submission, name, shown) => publisher.keepShown(submission, name, () => shown)
          : undefined,
    });
    return publisher.publish(report, tests);
  },
};
