import { BlackoutError } from '../../problem/error.js';
import type { Park } from '../../problem/park.js';
import type { Solution } from '../../solve/solution.js';
import { mapParks } from './map-parks.js';
import type { ProofOptions } from './prove.js';
import { bundledAnswer } from '../sets/test-files.js';
import type { Test } from '../sets/test-set.js';

export interface ReferenceOptions extends ProofOptions {
  /** Try to prove each reference that has no proof yet. */
  readonly prove?: boolean;
}

/** A test with the plan that it is scored against. */
export interface TestWithReference extends Test {
  readonly reference: Solution;
}

/**
 * Returns the plan to score against: the test's answer, else the bundled answer for its park, else the solvers' plan.
 */
export async function findReference(
  park: Park,
  name: string,
  answer: Solution | undefined,
  options: ReferenceOptions,
  inputPath?: string,
): Promise<Solution> {
  const stored = answer ?? bundledAnswer(park);
  if (stored && (stored.optimal || !options.prove)) return stored;
  const { provenReference, solvedReference } = await import('./solved-reference.js');
  return options.prove
    ? provenReference({ park, name, inputPath, answer }, options)
    : solvedReference(park, name, options);
}

export async function withReferences(tests: readonly Test[], options: ReferenceOptions): Promise<TestWithReference[]> {
  const ready: TestWithReference[] = [];
  const prepare = async (test: Test): Promise<TestWithReference> => ({
    ...test,
    reference: await findReference(test.park, test.name, test.answer, options, test.inputPath),
  });
  for await (const test of mapParks(tests, prepare, options.signal)) ready.push(test);
  options.signal?.throwIfAborted();
  return ready;
}

/** A plan that beats a proof shows that the judge is wrong, and no verdict may be built on that. */
export function requireWithinBound(name: string, captured: number, reference: Solution): void {
  if (captured <= reference.upperBound) return;
  throw new BlackoutError(
    `the judge's own error: a plan captures ${captured} in ${name}, where at most ${reference.upperBound} was marked as proven. ` +
      'Run "blackout verify --prove" on the test set, and please report this',
  );
}
