import { bundledTests } from '../../jury/test-files.js';
import { verify, type SetRemark } from '../../jury/verify.js';
import { plural, printable } from '../../problem/text.js';
import { EXIT, type Command } from '../command.js';
import { PROOF_FLAGS } from '../flags.js';
import { optionsOf } from '../options.js';

const describe = ({ test, message }: SetRemark): string => printable(test === null ? message : `${test}: ${message}`);

export const command: Command = {
  operands: '[folder]',
  summary: "Check a test set's parks, plans, manifest and proofs",
  flags: ['strict', ...PROOF_FLAGS, 'json'],
  examples: [
    ['my-tests', 'Check a set, and redo its quick proofs'],
    ['--prove', 'Redo every proof of the bundled set'],
  ],
  async run([folder = bundledTests()], flags, terminal) {
    const report = await verify(folder, optionsOf(flags, terminal.observer()));
    const { ok, tests, proven, confirmed, problems, warnings } = report;
    const { paint } = terminal;
    const rest = confirmed < proven ? '; --prove redoes the rest' : '';
    if (flags.json) terminal.printJson(report);
    else {
      terminal.print([
        ...warnings.map((warning) => `${paint.yellow('warning:')} ${describe(warning)}`),
        ...problems.map((problem) => `${paint.red('problem:')} ${describe(problem)}`),
        `${ok ? paint.green('ok') : paint.red(plural(problems.length, 'problem'))}: ${plural(tests, 'test')}, ${proven} proven optimal (${confirmed} shown again just now${rest})`,
      ]);
    }
    return ok ? EXIT.judged : EXIT.submissionAtFault;
  },
};
