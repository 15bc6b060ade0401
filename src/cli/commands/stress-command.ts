import { withSession } from '../../grade/session.js';
import { stress, type StressReport } from '../../grade/stress/stress.js';
import { plural, printable } from '../../problem/text.js';
import { compileErrorLines, stderrLines } from '../../report/terminal/check-lines.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { RUN_FLAGS, type Flags } from '../flags/flags.js';
import { commandLine, shellPath } from '../grading/suggested-command.js';
import { readSessionOptions } from '../flags/flag-options.js';
import { findSubmission } from '../flags/named-submission.js';
import type { Terminal } from '../terminal.js';

function describe(report: StressReport, flags: Flags, { paint }: Terminal): string[] {
  const { submission, tried, counted, compileError, found } = report;
  if (compileError !== null) return compileErrorLines(paint, compileError);
  if (!found)
    return [
      `${paint.green('No shortfall')} on ${plural(counted, 'park')} where a drop matters, of ${tried} tried.`,
      'Try more with --count, or others with --seed.',
    ];
  // `replay` cannot run a shell command, so with --cmd it is given the saved output instead.
  const replay = ['replay', ...[found.input, flags.cmd ? found.output : submission, found.answer].map(shellPath)];
  return [
    `${paint.red(found.verdict)} on park ${tried} (subtask ${found.subtask}, seed ${found.seed}), then shrunk: ${found.message}`,
    ...stderrLines(paint, found.stderr),
    ...(found.code === 'signal' && !flags.sanitize
      ? ['For C and C++, add --sanitize to find the line that crashed.']
      : []),
    `Saved ${printable(found.input)}, with the best plan and the program's output. To see it:`,
    `  ${paint.cyan(commandLine(replay, flags))}`,
  ];
}

export const command: Command = {
  operands: '[submission]',
  summary: 'Find a small park on which a program falls short',
  flags: ['cmd', 'subtask', 'seed', 'count', 'save', 'strict', ...RUN_FLAGS, 'sanitize', 'json'],
  examples: [
    ['main.cpp', 'Try parks of each subtask, smallest first'],
    ['main.cpp --subtask 3 --count 500 --save found', 'Look harder at one subtask'],
  ],
  async run([path], flags, terminal) {
    const { seed = 1, count, save = 'stress-tests' } = flags;
    const source = findSubmission(path, flags);
    const options = { ...readSessionOptions(flags, terminal.observer()), outputPaths: [save] };
    const report = await withSession(options, (session) => stress(session, source, { seed, count, save }));
    if (flags.json) terminal.printJson(report);
    else terminal.print(describe(report, flags, terminal));
    return report.found || report.compileError !== null ? EXIT.submissionAtFault : EXIT.judged;
  },
};
