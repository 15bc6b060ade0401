// References that take work. A test with a stored answer loads none of this, and a cached one loads no solver.
import type { Park } from '../../problem/park.js';
import { combine, withBoundOf, type ProvenSolution, type Solution } from '../../solve/solution.js';
import type { Observer } from '../../system/progress.js';
import { findCertificate } from './proof-files.js';
import type { ProofOptions } from './prove.js';
import { cachedReference, cacheProof, cacheReference, legacyCachedReference } from './reference-cache.js';
import { bundledAnswer } from '../sets/test-files.js';
import type { Test } from '../sets/test-set.js';

/** Without its grounds, a reference is the same whether it was just made or came from the cache. */
function bare({ drops, captured, upperBound, optimal }: Solution): Solution {
  return { drops, captured, upperBound, optimal };
}

function withStoredCertificate(park: Park, reference: ProvenSolution, inputPath?: string): ProvenSolution {
  const certificate = reference.optimal ? undefined : findCertificate({ park, inputPath, reference });
  return certificate ? withBoundOf(reference, { upperBound: certificate.upperBound }) : reference;
}

/** The plan that `solve` gives. The cache only saves time, and adds bounds that were proven before. */
export async function solvedReference(park: Park, name: string, observer: Observer): Promise<Solution> {
  // What an earlier release proved stays proven. Nothing writes such entries any more.
  const released = legacyCachedReference(park);
  const cached = released?.optimal ? released : cachedReference(park);
  if (cached) return cached;
  observer.onProgress?.({ activity: `solving ${name}, which has no stored answer` });
  const solved = await (await import('./best-plan.js')).findBestPlan(park, name, { ...observer, prove: false });
  observer.signal?.throwIfAborted();
  const reference = withBoundOf(withStoredCertificate(park, solved), released);
  if (reference.optimal || !solved.isCutShort) cacheReference(park, reference);
  cacheProof(park, reference);
  return bare(reference);
}

/** The best plan there is, or the best found in the time. It is never worse than the answer, or than `solve`'s. */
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
  return bare(best);
}
