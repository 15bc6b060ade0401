import { bundledTests } from '../../jury/test-files.js';
import { verify, type SetRemark } from '../../jury/verify.js';
import { plural, printable } from '../../problem/text.js';
import { EXIT, type Command } from '../command.js';
import { PROOF_FLAGS } from '../flags.js';
import { proofOptionsOf } from '../options.js';

const describe = ({ test, message }: SetRemark): string => printable(test === null ? message : `${test}: ${message}`);

export const command: Command = {
  operands: '[folder]',
  summary: "Check a test set's parks, plans, manifest and proofs",
  flags: ['strict', ...PROOF_FLAGS, 'json'],
  examples: [
    ['my-tests', 'Check a set and its certificates'],
    ['my-tests --prove', 'Also find the certificates that it lacks, and save them'],
  ],
  async run([folder = bundledTests()], flags, terminal) {
    const report = await verify(folder, { ...proofOptionsOf(flags, terminal.observer()), strict: flags.strict });
    const { ok, tests, proven, certified, written, problems, warnings } = report;
    const { paint } = terminal;
    const advice = flags.prove ? '' : '; --prove looks for them';
    const grounds =
      certified < proven
        ? ` (${proven - certified} without a certificate${advice})`
        : proven > 0
          ? ' (checked just now)'
          : '';
    if (flags.json) terminal.printJson(report);
    else {
      terminal.print([
        ...warnings.map((warning) => `${paint.yellow('warning:')} ${describe(warning)}`),
        ...problems.map((problem) => `${paint.red('problem:')} ${describe(problem)}`),
        ...(written > 0 ? [`Wrote ${plural(written, 'certificate')} to ${printable(folder)}.`] : []),
        `${ok ? paint.green('ok') : paint.red(plural(problems.length, 'problem'))}: ${plural(tests, 'test')}, ${proven} proven optimal${grounds}`,
      ]);
    }
    return ok ? EXIT.judged : EXIT.submissionAtFault;
  },
};
