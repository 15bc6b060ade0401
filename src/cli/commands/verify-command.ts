import { bundledTests } from '../../jury/sets/test-files.js';
import { verify, type SetDiagnostic } from '../../jury/sets/verify.js';
import { plural, printable } from '../../problem/text.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { PROOF_FLAGS } from '../flags/flags.js';
import { readProofOptions } from '../flags/flag-options.js';

const describe = ({ test, message }: SetDiagnostic): string =>
  printable(test === null ? message : `${test}: ${message}`);

function describeCertificates(proven: number, certified: number, hasSearched: boolean | undefined): string {
  if (certified === proven) return proven > 0 ? ' (checked just now)' : '';
  return ` (${proven - certified} without a certificate${hasSearched ? '' : '; --prove looks for them'})`;
}

export const command: Command = {
  operands: '[folder]',
  summary: "Check a test set's parks, plans, manifest and proofs",
  flags: ['strict', ...PROOF_FLAGS, 'json'],
  examples: [
    ['my-tests', 'Check a set and its certificates'],
    ['my-tests --prove', 'Also find the certificates that it lacks, and save them'],
  ],
  async run([folder = bundledTests()], flags, terminal) {
    const report = await verify(folder, { ...readProofOptions(flags, terminal.observer()), strict: flags.strict });
    const { ok, tests, proven, certified, written, problems, warnings } = report;
    const { paint } = terminal;
    const certificates = describeCertificates(proven, certified, flags.prove);
    if (flags.json) terminal.printJson(report);
    else {
      terminal.print([
        ...warnings.map((warning) => `${paint.yellow('warning:')} ${describe(warning)}`),
        ...problems.map((problem) => `${paint.red('problem:')} ${describe(problem)}`),
        ...(written > 0 ? [`Wrote ${plural(written, 'certificate')} to ${printable(folder)}.`] : []),
        `${ok ? paint.green('ok') : paint.red(plural(problems.length, 'problem'))}: ${plural(tests, 'test')}, ${proven} proven optimal${certificates}`,
      ]);
    }
    return ok ? EXIT.judged : EXIT.submissionAtFault;
  },
};
