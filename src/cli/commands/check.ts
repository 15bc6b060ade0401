import { checkFiles, checkReportOf } from '../../grade/check.js';
import { formatScore, isValid, reaches } from '../../problem/score.js';
import { checkLines } from '../../report/terminal/check.js';
import { showOutput } from '../../results/shown-output.js';
import { languageOf, loadLanguages } from '../../run/languages.js';
import { EXIT, type Command } from '../command.js';
import { PROOF_FLAGS } from '../flags.js';
import { commandLine, shellPath } from '../next-command.js';
import { proofOptionsOf } from '../options.js';

export const command: Command = {
  operands: '<input> <output> [answer]',
  summary: "Judge one output; the input is a park or a test's name, and - is stdin",
  flags: ['json', 'strict', 'min-score', 'tests', ...PROOF_FLAGS],
  examples: [
    ['park.in plan.out', 'Score a plan against the reference'],
    ['s1-02 plan.out', 'Score a plan for a bundled test'],
    ['park.in - park.ans', 'Read the plan from stdin, and score it against your own answer'],
  ],
  async run([input, output, answer], flags, terminal) {
    const { strict, tests, json, 'min-score': least = 0 } = flags;
    const observer = terminal.observer(flags.prove === true);
    const { test, judged } = await checkFiles(input, output, {
      ...proofOptionsOf(flags, observer),
      strict,
      tests,
      answer,
    });
    // The terminal shows no routes.
    const report = checkReportOf(test, judged, json ? undefined : 0);
    if (json) terminal.printJson(report);
    else terminal.print(checkLines(terminal.paint, report, showOutput(judged.output, judged.assessed).excerpt));
    if (report.code === 'not-a-number' && languageOf(loadLanguages(), output))
      terminal.notice(
        `that is a program, not its output; to run it: ${commandLine(['replay', shellPath(input), shellPath(output)])}`,
      );
    if (!reaches(report.score, least))
      terminal.notice(`the score ${formatScore(report.score, least)} is below --min-score ${least}`);
    if (terminal.interrupted) return EXIT.interrupted;
    return isValid(report.verdict) && reaches(report.score, least) ? EXIT.judged : EXIT.submissionAtFault;
  },
};
