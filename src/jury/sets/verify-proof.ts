import { lstatSync } from 'node:fs';
import { BlackoutError } from '../../problem/error.js';
import type { Park } from '../../problem/park.js';
import type { ProvenSolution, Solution } from '../../solve/solution.js';
import { onDisk } from '../../system/file-names.js';
import { readCertificate } from '../references/proof-files.js';
import type { ManifestEntry } from './manifest.js';
import type { ReferenceOptions } from '../references/reference.js';

/**
 * How an answer is known to be optimal: not at all (`unproven`), by the manifest alone (`recorded`), by HiGHS in this
 * run (`redone`), or by a certificate or by capturing every T-Rex off the border (`certified`).
 */
export type ProofStatus = 'unproven' | 'recorded' | 'redone' | 'certified';

interface Claim {
  readonly name: string;
  readonly park: Park;
  readonly answer: Solution;
  readonly certificatePath: string;
  readonly proof: ManifestEntry['proof'] | undefined;
}

/** A proof with no certificate is quick if it covers at most this many hours, so it is always redone. */
const MAX_QUICK_PROOF_HOURS = 6;

async function redo({ park, answer }: Claim, hours: number, options: ReferenceOptions): Promise<void> {
  const { redoProof, PROOF_SECONDS } = await import('../references/prove.js');
  const outcome = await redoProof(park, answer.captured, hours, options);
  options.signal?.throwIfAborted();
  if (outcome === 'unknown')
    throw new BlackoutError(
      `the proof was not redone within ${options.proofSeconds ?? PROOF_SECONDS} s; raise --proof-time`,
    );
  if (outcome === 'feasible')
    throw new BlackoutError(`the proof does not hold: ${answer.captured + 1} T-Rexes can be held for ${hours} hours`);
}

/** Throws if an answer's proof is false. `found` is a proof that the set did not have. */
export async function verifyProof(
  claim: Claim,
  warn: (message: string) => void,
  options: ReferenceOptions,
): Promise<{ status: ProofStatus; found?: ProvenSolution }> {
  const { name, park, answer, certificatePath, proof } = claim;
  if (lstatSync(onDisk(certificatePath), { throwIfNoEntry: false })) {
    const { upperBound } = readCertificate(park, certificatePath);
    if (upperBound === answer.captured || answer.optimal) return { status: 'certified' };
    const shows = `the certificate shows only that no plan captures more than ${upperBound}, and the plan captures ${answer.captured}`;
    if (proof?.certified) throw new BlackoutError(shows);
    warn(shows);
  } else if (proof?.certified && !options.prove) warn(`${certificatePath} is missing; --prove makes it again`);
  if (answer.optimal) return { status: 'certified' };

  if (options.prove) {
    // The cache and the bundled set are bypassed: a proof that is only looked up has not been verified.
    const found = await (await import('../references/best-plan.js')).findBestPlan(park, name, options, answer);
    options.signal?.throwIfAborted();
    if (found.captured > answer.captured) {
      const better = `the plan captures ${answer.captured}, but another captures ${found.captured}`;
      throw new BlackoutError(proof ? `the proof does not hold: ${better}` : better);
    }
    if (found.optimal) return { status: found.certificate ? 'certified' : 'redone', found };
  }
  if (!proof) return { status: 'unproven' };
  if (proof.hours > MAX_QUICK_PROOF_HOURS && !options.prove) return { status: 'recorded' };
  await redo(claim, proof.hours, options);
  return { status: 'redone' };
}
