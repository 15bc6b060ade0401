import { lstatSync } from 'node:fs';
import { BlackoutError } from '../../problem/error.js';
import type { Park } from '../../problem/park.js';
import type { ProvenSolution, Solution } from '../../solve/solution.js';
import { onDisk } from '../../system/file-names.js';
import { readCertificate } from '../references/proof-files.js';
import type { ManifestEntry } from './manifest.js';
import type { ReferenceOptions } from '../references/reference.js';

/** How well an answer is shown to be the best: not at all, by a manifest's word, by HiGHS just now, or by a certificate. */
export type ProofStatus = 'unproven' | 'recorded' | 'redone' | 'certified';

interface Claim {
  readonly name: string;
  readonly park: Park;
  readonly answer: Solution;
  readonly certificatePath: string;
  readonly proof: ManifestEntry['proof'] | undefined;
}

/** Proofs without a certificate over at most this many hours take a moment, and are always redone. */
const QUICK_HOURS = 6;

async function redo({ park, answer }: Claim, hours: number, options: ReferenceOptions): Promise<void> {
  const { redoProof, PROOF_SECONDS } = await import('../references/prove.js');
  const status = await redoProof(park, answer.captured, hours, options);
  options.signal?.throwIfAborted();
  if (status === 'unknown')
    throw new BlackoutError(
      `the proof was not redone within ${options.proofSeconds ?? PROOF_SECONDS} s; raise --proof-time`,
    );
  if (status === 'feasible')
    throw new BlackoutError(`the proof does not hold: ${answer.captured + 1} T-Rexes can be held for ${hours} hours`);
}

/** Throws if an answer's proof is false. `found` is a proof that the set did not have. */
export async function verifyProof(
  claim: Claim,
  warn: (message: string) => void,
  options: ReferenceOptions,
): Promise<{ standing: ProofStatus; found?: ProvenSolution }> {
  const { name, park, answer, certificatePath, proof } = claim;
  if (lstatSync(onDisk(certificatePath), { throwIfNoEntry: false })) {
    const { upperBound } = readCertificate(park, certificatePath);
    if (upperBound === answer.captured || answer.optimal) return { standing: 'certified' };
    const shows = `the certificate shows only that no plan captures more than ${upperBound}, and the plan captures ${answer.captured}`;
    if (proof?.certified) throw new BlackoutError(shows);
    warn(shows);
  } else if (proof?.certified && !options.prove) warn(`${certificatePath} is missing; --prove makes it again`);
  if (answer.optimal) return { standing: 'certified' };

  if (options.prove) {
    // Not by way of the cache or the bundled set: a proof that is only remembered has not been shown again.
    const found = await (await import('../references/best-plan.js')).findBestPlan(park, name, options, answer);
    options.signal?.throwIfAborted();
    if (found.captured > answer.captured) {
      const better = `the plan captures ${answer.captured}, but another captures ${found.captured}`;
      throw new BlackoutError(proof ? `the proof does not hold: ${better}` : better);
    }
    if (found.optimal) return { standing: found.certificate ? 'certified' : 'redone', found };
  }
  if (!proof) return { standing: 'unproven' };
  if (proof.hours > QUICK_HOURS && !options.prove) return { standing: 'recorded' };
  await redo(claim, proof.hours, options);
  return { standing: 'redone' };
}
