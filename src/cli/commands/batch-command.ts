import { gradeClass, planClass } from '../../grade/class/grade-class.js';
import { withSession } from '../../grade/session.js';
import type { Command } from '../command.js';
import { GRADING_FLAGS } from '../flags/flags.js';
import { readSessionOptions } from '../flags/flag-options.js';
import { Publisher } from '../grading/publisher.js';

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
    const gradebook =
      (flags.gradebook ?? flags.column)
        ? (await import('../../publish/marks-file.js')).openGradebook(flags)
        : undefined;
    const outputs = gradebook ? [gradebook.output] : [];
    if (flags.feedback) {
      const { openFeedback } = await import('../../publish/feedback.js');
      outputs.push(openFeedback({ path: flags.feedback, force: flags.force, gradebook }));
    }
    const publisher = new Publisher(flags, terminal, { inputs: sources, outputs });
    const options = { ...readSessionOptions(flags, terminal.observer()), sandbox: flags.sandbox ?? true };
    const graded = await withSession(options, async (session) => {
      publisher.checkBaseline(true, session.testSet.fingerprint);
      const plan = await planClass(session, sources, {
        picks: flags.pick,
        enrolled: gradebook?.enrolled,
        journalPath: flags.journal,
      });
      publisher.protect(plan.submissionPaths);
      gradebook?.setRoster([...plan.roster.entries, ...plan.roster.skipped]);
      return gradeClass(session, plan);
    });
    publisher.protect(graded.filesRead);
    return publisher.publish({ ...graded, report: { ...graded.report, ...gradebook?.findUnmatched(graded.report) } });
  },
};
