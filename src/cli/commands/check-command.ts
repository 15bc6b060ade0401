import { setFlagsFromString } from 'node:v8';
import { checkFiles, buildCheckReport } from '../../grade/check.js';
import { formatScore, isValid, reaches } from '../../problem/score.js';
import { checkLines } from '../../report/terminal/check-lines.js';
import { previewOutput } from '../../results/output-preview.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { PROOF_FLAGS } from '../flags/flags.js';
import { commandLine, shellPath } from '../grading/suggested-command.js';
import { readProofOptions } from '../flags/flag-options.js';

/**
 * Node 20 starts to optimise code almost at once, and waits for the optimiser at exit, which takes a tenth of a usual
 * check's time. With this V8 flag, only a large park triggers the optimiser. Later versions of Node wait longer by
 * themselves, and have no such flag.
 */
function optimiseLater(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=2000000');
}

async function isSource(path: string): Promise<boolean> {
  const { languageOf, loadLanguages } = await import('../../run/languages/languages.js');
  return languageOf(loadLanguages(), path) !== undefined;
}

export const command: Command = {
  operands: '<input> <output> [answer]',
  summary: "Judge one output, for a park's file or a test's name",
  flags: ['json', 'strict', 'min-score', 'tests', ...PROOF_FLAGS],
  examples: [
    ['park.in plan.out', 'Score a plan against the reference'],
    ['s1-02 plan.out', 'Score a plan for a bundled test'],
    ['park.in - park.ans', 'Read the plan from stdin, and score it against your own answer'],
  ],
  async run([input, output, answer], flags, terminal) {
    optimiseLater();
    const { strict, tests, json, 'min-score': minScore = 0 } = flags;
    const observer = terminal.observer(flags.prove === true);
    const { test, judged } = await checkFiles(input, output, {
      ...readProofOptions(flags, observer),
      strict,
      tests,
      answer,
    });
    // Only the JSON report has the T-Rexes' routes, so none are computed for the terminal.
    const report = buildCheckReport(test, judged, json ? undefined : 0);
    if (json) terminal.printJson(report);
    else terminal.print(checkLines(terminal.paint, report, previewOutput(judged.output, judged.assessed).excerpt));
    if (report.code === 'not-a-number' && (await isSource(output)))
      terminal.notice(
        `that is a program, not its output; to run it: ${commandLine(['replay', shellPath(input), shellPath(output)], flags)}`,
      );
    if (!reaches(report.score, minScore))
      terminal.notice(`the score ${formatScore(report.score, minScore)} is below --min-score ${minScore}`);
    if (terminal.interrupted) return EXIT.interrupted;
    return isValid(report.verdict) && reaches(report.score, minScore) ? EXIT.judged : EXIT.submissionAtFault;
  },
};
