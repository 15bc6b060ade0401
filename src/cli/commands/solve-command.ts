import { statSync } from 'node:fs';
import { findBestPlan } from '../../jury/references/best-plan.js';
import { formatCertificate } from '../../jury/references/proof-files.js';
import { cacheProof } from '../../jury/references/reference-cache.js';
import { readPark } from '../../jury/sets/test-files.js';
import { locateTest } from '../../jury/sets/test-set.js';
import type { Certificate } from '../../problem/proof/certificate.js';
import { BlackoutError } from '../../problem/error.js';
import { formatPlan, inlandStarts, type Park } from '../../problem/park.js';
import { countRexes } from '../../problem/text.js';
import { SCHEMA_VERSION } from '../../results/reports.js';
import type { ProvenSolution } from '../../solve/solution.js';
import { displayName, readJson, STDIN } from '../../system/read.js';
import { saveFile } from '../../system/write/write.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { PROOF_FLAGS } from '../flags/flags.js';
import { readProofOptions } from '../flags/flag-options.js';

/** If every T-Rex that starts off the border is captured, the certificate needs no cases. */
function certificateOf(park: Park, { captured, certificate }: ProvenSolution): Certificate | undefined {
  return captured === inlandStarts(park).length ? { formatVersion: 1, upperBound: captured, cases: [] } : certificate;
}

function holdsCertificate(path: string): boolean {
  try {
    return statSync(path).isFile() && 'cases' in (readJson(path) as Certificate);
  } catch {
    return false;
  }
}

export const command: Command = {
  operands: '[input]',
  summary: 'Print the reference plan for a park',
  flags: ['effort', ...PROOF_FLAGS, 'certificate', 'tests', 'json', 'force'],
  examples: [
    ['park.in > park.ans', 'Save the best plan that the solvers find'],
    ['park.in --prove --json', 'Also prove that no plan captures more'],
    ['s5-07 --prove --certificate s5-07.proof.json', 'Save the proof for a bundled test'],
  ],
  async run([input], flags, terminal) {
    if (input === undefined && terminal.stdin.isTTY)
      throw new BlackoutError('solve needs a park: name a file, or pipe one in');
    const { effort = 1, certificate: path } = flags;
    if (path !== undefined && !flags.prove) throw new BlackoutError('--certificate goes with --prove');
    const options = readProofOptions(flags, terminal.observer(false));
    const { name, inputPath } = locateTest(input ?? STDIN, flags.tests);
    if (path !== undefined) {
      const { checkDestinations } = await import('../../publish/destinations.js');
      checkDestinations(
        { ...flags, force: flags.force || holdsCertificate(path) },
        [inputPath],
        [{ flag: 'certificate', path }],
      );
    }
    const park = readPark(inputPath);
    // Ctrl-C is caught only with --prove, because only a proof has a partial result to show.
    const signal = flags.prove ? terminal.catchInterrupts() : undefined;
    const solution = await findBestPlan(park, displayName(name), { ...options, effort, signal });
    cacheProof(park, solution);

    const { captured, upperBound, optimal, drops } = solution;
    const certificate = certificateOf(park, solution);
    const certified = optimal && certificate !== undefined;
    if (flags.json)
      terminal.printJson({ schemaVersion: SCHEMA_VERSION, captured, upperBound, optimal, certified, drops });
    else {
      terminal.print([formatPlan(drops).trimEnd()]);
      const standing = optimal
        ? `optimal, proven${certified ? '' : ' without a certificate'}`
        : `not proven optimal; no plan captures more than ${upperBound}`;
      terminal.notice(`captures ${captured} of ${countRexes(park.rexes.length)}: ${standing}`);
    }
    if (path !== undefined) {
      if (certificate) saveFile(path, formatCertificate(certificate));
      if (!certificate) terminal.notice(`no certificate was found, so ${path} was not written`);
      else if (!optimal) terminal.notice(`${path} shows only that no plan captures more than ${upperBound}`);
    }
    return terminal.interrupted ? EXIT.interrupted : EXIT.judged;
  },
};
