import { join } from 'node:path';
import { BlackoutError } from '../problem/error.js';
import type { Park } from '../problem/park.js';
import type { ProvenSolution } from '../solve/prove/proof.js';
import type { Solution } from '../solve/solution.js';
import { hashPark, manifestIn } from './manifest.js';
import { yieldToSignals, type Observer } from '../system/progress.js';
import type { Test } from './test-set.js';
import type { ProofOptions } from './prove.js';
import { cachedSolution, cacheSolution, combine } from './reference-cache.js';
import { bundledTests, readAnswer, readPark } from './test-files.js';

export interface ReferenceOptions extends Observer {
  /** Try to prove each reference that has no proof yet. */
  readonly prove?: boolean;
  /** The time to spend on each proof. The default is 120. */
  readonly proofSeconds?: number;
}

/** A test with the plan that it is scored against. */
export interface ReadyTest extends Test {
  readonly reference: Solution;
}

const PROOF_SECONDS = 120;

export function proofOptionsOf({ signal, onNotice, proofSeconds = PROOF_SECONDS }: ReferenceOptions): ProofOptions {
  return { seconds: proofSeconds, signal, onNotice };
}

function bundledSolution(park: Park): Solution | undefined {
  const parkHash = hashPark(park);
  const manifest = manifestIn(bundledTests());
  const entry = manifest?.find(({ parkSha256 }) => parkSha256 === parkHash);
  if (!entry) return undefined;
  const path = join(bundledTests(), entry.name);
  return hashPark(readPark(`${path}.in`)) === parkHash
    ? readAnswer(park, parkHash, `${path}.ans`, manifest)
    : undefined;
}

/** Tries to prove a solution optimal, telling the observer how it goes. HiGHS is loaded only here. */
export async function proveObserved(
  park: Park,
  name: string,
  solution: Solution,
  options: ReferenceOptions,
): Promise<ProvenSolution> {
  const { prove } = await import('./prove.js');
  return prove(park, solution, {
    ...proofOptionsOf(options),
    onProgress: ({ captured, upperBound, count, hours }) => {
      options.onProgress?.({
        activity: `proving ${name}: best ${captured}, bound ${upperBound}; can ${count} be held for ${hours} hours?`,
      });
    },
  });
}

async function solveAndCache(park: Park, name: string, { onProgress }: Observer): Promise<Solution> {
  onProgress?.({ activity: `solving ${name}, which has no stored answer` });
  const solution = (await import('../solve/solve.js')).solve(park);
  cacheSolution(park, solution);
  return solution;
}

/** The plan to score against: the answer, else the bundled test's, else the cache's, else the solvers'. */
export async function findReference(
  park: Park,
  name: string,
  answer: Solution | undefined,
  options: ReferenceOptions,
): Promise<Solution> {
  const withoutAnswer = async (): Promise<Solution> =>
    bundledSolution(park) ?? cachedSolution(park) ?? solveAndCache(park, name, options);
  const found = answer ?? (await withoutAnswer());
  if (!options.prove || found.optimal) return found;

  // An answer may be weak, and the solvers find a better plan far sooner than the integer program does.
  const strongest = answer ? combine(park, answer, await withoutAnswer()) : found;
  const proven = await proveObserved(park, name, strongest, options);
  cacheSolution(park, proven);
  if (answer && proven.captured > answer.captured) {
    options.onNotice?.(
      `${name}: scoring against a plan that captures ${proven.captured}; the answer captures ${answer.captured}`,
    );
  }
  if (!proven.optimal)
    options.onNotice?.(`${name} is not proven: the best is from ${proven.captured} to ${proven.upperBound}`);
  return proven;
}

export async function withReferences(tests: readonly Test[], options: ReferenceOptions): Promise<ReadyTest[]> {
  const ready: ReadyTest[] = [];
  for (const test of tests) {
    ready.push({ ...test, reference: await findReference(test.park, test.name, test.answer, options) });
    if (!test.answer) await yieldToSignals();
    options.signal?.throwIfAborted();
  }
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
