// Finds the references that must be solved or proven. Grading against a stored answer does not load this module, and a
// cached reference loads no solver.
import type { Park } from '../../problem/park.js';
import { combine, withBoundOf, type ProvenSolution, type Solution } from '../../solve/solution.js';
import type { Observer } from '../../system/progress.js';
import { findCertificate } from './proof-files.js';
import type { ProofOptions } from './prove.js';
import { cachedReference, cacheProof, cacheReference, legacyCachedReference } from './reference-cache.js';
import { bundledAnswer } from '../sets/test-files.js';
import type { Test } from '../sets/test-set.js';

/** Drops the details of the proof, so that a reference is the same whether it was just made or came from the cache. */
function withoutProof({ drops, captured, upperBound, optimal }: Solution): Solution {
  return { drops, captured, upperBound, optimal };
}

function withStoredCertificate(park: Park, reference: ProvenSolution, inputPath?: string): ProvenSolution {
  const certificate = reference.optimal ? undefined : findCertificate({ park, inputPath, reference });
  return certificate ? withBoundOf(reference, { upperBound: certificate.upperBound }) : reference;
}

/** Returns the plan that `solve` finds. The cache only saves time, and adds bounds that were proven before. */
export async function solvedReference(park: Park, name: string, observer: Observer): Promise<Solution> {
  // A plan that an earlier release proved optimal stays the reference. This release writes no such entries.
  const legacy = legacyCachedReference(park);
  const cached = legacy?.optimal ? legacy : cachedReference(park);
  if (cached) return cached;
  observer.onProgress?.({ activity: `solving ${name}, which has no stored answer` });
  const solved = await (await import('./best-plan.js')).findBestPlan(park, name, { ...observer, prove: false });
  observer.signal?.throwIfAborted();
  const reference = withBoundOf(withStoredCertificate(park, solved), legacy);
  if (reference.optimal || !solved.isCutShort) cacheReference(park, reference);
  cacheProof(park, reference);
  return withoutProof(reference);
}

/** Returns an optimal plan, or else the best found in time. It is never worse than the answer or `solve`'s plan. */
export async function provenReference(
  { park, name, inputPath, answer }: Pick<Test, 'park' | 'name' | 'answer'> & { readonly inputPath?: string },
  options: ProofOptions,
): Promise<Solution> {
  let best = answer && withStoredCertificate(park, answer, inputPath);
  if (!best?.optimal) {
    const solved = bundledAnswer(park) ?? (await solvedReference(park, name, options));
    best = best ? combine(best, solved) : withStoredCertificate(park, solved, inputPath);
  }
  if (!best.optimal) {
    best = await (await import('./prove.js')).prove(park, name, best, options);
    cacheProof(park, best);
  }
  if (answer && best.captured > answer.captured) {
    options.onNotice?.(
      `${name}: scoring against a plan that captures ${best.captured}; the answer captures ${answer.captured}`,
    );
  }
  if (!best.optimal)
    options.onNotice?.(`${name} is not proven: the best is from ${best.captured} to ${best.upperBound}`);
  return withoutProof(best);
}
