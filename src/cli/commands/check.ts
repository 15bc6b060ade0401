import { checkFiles } from '../../grade/check.js';
import { formatScore, isValid, reaches } from '../../problem/score.js';
import { checkLines } from '../../report/terminal/check.js';
import { EXIT, type Command } from '../command.js';
import { PROOF_FLAGS } from '../flags.js';
import { optionsOf } from '../options.js';

export const command: Command = {
  operands: '<input> <output> [answer]',
  summary: 'Judge one output; - is stdin',
  flags: ['json', 'strict', 'min-score', ...PROOF_FLAGS],
  examples: [
    ['park.in plan.out', 'Score a plan against the reference'],
    ['park.in - park.ans', 'Read the plan from stdin, and score it against your own answer'],
  ],
  async run([input, output, answer], flags, terminal) {
    const { report, shown } = await checkFiles(input, output, {
      ...optionsOf(flags, terminal.observer(flags.prove === true)),
      answer,
    });
    if (flags.json) terminal.printJson(report);
    else terminal.print(checkLines(terminal.paint, report, shown.excerpt));
    const least = flags['min-score'] ?? 0;
    if (!reaches(report.score, least))
      terminal.notice(`the score ${formatScore(report.score, least)} is below --min-score ${least}`);
    if (terminal.interrupted) return EXIT.interrupted;
    return isValid(report.verdict) && reaches(report.score, least) ? EXIT.judged : EXIT.submissionAtFault;
  },
};
