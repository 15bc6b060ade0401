import { countCaptured } from '../../problem/simulate/capture.js';
import { BlackoutError } from '../../problem/error.js';
import { completeRecipe, generatePark, MAX_SEED, type Recipe } from '../../problem/generate/generate.js';
import { inlandStarts, type Park } from '../../problem/park.js';
import { subtaskOf } from '../../problem/task.js';
import { greedy } from '../../solve/greedy.js';
import { minCut } from '../../solve/min-cut.js';
import { combine, solutionOf, type ProvenSolution } from '../../solve/solution.js';
import { solveUntil } from '../../solve/solve.js';
import { yieldToSignals, type Observer } from '../../system/progress.js';
import { findBestPlan } from '../references/best-plan.js';
import { proofOf } from '../references/proof-files.js';
import { hashPark, hashPlan, type ManifestEntry } from './manifest.js';
import { annealFurther, redoProof } from '../references/prove.js';
import { parkOf } from './recipe.js';
import type { ReferenceOptions } from '../references/reference.js';

export type TestSource = Pick<ManifestEntry, 'name' | 'recipe' | 'note'>;

export interface GeneratedTest {
  readonly entry: ManifestEntry;
  readonly park: Park;
  readonly solution: ProvenSolution;
}

/** How many seeds to try for one park before saying that there is none. */
export const MAX_SEEDS_PER_PARK = 20_000;
const HARDNESS_CHECK_EFFORT = 0.05;

/** A park is hard if neither the greedy solver nor the minimum cut finds its best plan. */
function isHard(park: Park): boolean {
  const inlandCount = inlandStarts(park).length;
  const byGreedy = countCaptured(park, greedy(park));
  const bySimpleSolvers =
    byGreedy === inlandCount ? inlandCount : Math.max(byGreedy, countCaptured(park, minCut(park)));
  return (
    bySimpleSolvers < inlandCount &&
    solveUntil(park, bySimpleSolvers + 1, HARDNESS_CHECK_EFFORT).captured > bySimpleSolvers
  );
}

/** Yields `count` recipes of different parks, from `first`'s seed upwards. With `hard`, only hard parks count. */
export async function* findRecipes(
  first: Recipe,
  count: number,
  hard: boolean,
  signal?: AbortSignal,
): AsyncGenerator<Recipe> {
  const found = new Set<string>();
  for (let seed = first.seed, misses = 0; found.size < count; seed = (seed + 1) % (MAX_SEED + 1)) {
    const recipe = completeRecipe({ ...first, seed });
    const park = generatePark(recipe);
    const hash = hashPark(park);
    if (!found.has(hash) && (!hard || isHard(park))) {
      found.add(hash);
      misses = 0;
      yield recipe;
    } else if (++misses === MAX_SEEDS_PER_PARK) {
      throw new BlackoutError(
        `found only ${found.size} different${hard ? ' hard' : ''} parks of subtask ${first.subtask}; try another terrain or placement`,
      );
    }
    await yieldToSignals();
    signal?.throwIfAborted();
  }
}

export function toGeneratedTest(
  { name, recipe, note }: TestSource,
  park: Park,
  solution: ProvenSolution,
  proof: ManifestEntry['proof'] = proofOf(solution),
): GeneratedTest {
  const hashes = { parkSha256: hashPark(park), planSha256: hashPlan(solution.drops) };
  const entry = { name, subtask: subtaskOf(park), recipe, note, ...hashes, best: solution.captured, proof };
  return { entry, park, solution };
}

async function solveTest(park: Park, name: string, options: ReferenceOptions): Promise<ProvenSolution> {
  const solution = await findBestPlan(park, name, options);
  options.signal?.throwIfAborted();
  return solution;
}

/** Makes a new test: its park, its best plan, and whatever proof was found. */
export async function makeTest(source: TestSource, options: ReferenceOptions): Promise<GeneratedTest> {
  const park = parkOf(source);
  return toGeneratedTest(source, park, await solveTest(park, source.name, options));
}

/**
 * Reproduces the plan whose hash the manifest lists, if annealing finds it. A manifest from an earlier release lists
 * the annealer's plan, while the search may find a different plan that is as good.
 */
async function withListedPlan(
  park: Park,
  { planSha256, best }: ManifestEntry,
  solution: ProvenSolution,
  observer: Observer,
): Promise<ProvenSolution> {
  if (solution.captured !== best || hashPlan(solution.drops) === planSha256) return solution;
  const { drops } = await annealFurther(park, solutionOf(park, [], best), 1, observer);
  // The listed best only tells the annealer when to stop. It is no proven bound, so it is not kept.
  const annealed = solutionOf(park, drops);
  observer.signal?.throwIfAborted();
  return hashPlan(annealed.drops) === planSha256 ? combine(annealed, solution) : solution;
}

/** Rebuilds a test, and redoes its proof. A test that had no certificate gets one only with the option `prove`. */
export async function remakeTest(entry: ManifestEntry, options: ReferenceOptions): Promise<GeneratedTest> {
  const { name, best, proof } = entry;
  const park = parkOf(entry);
  const solved = await solveTest(park, name, { ...options, prove: options.prove || Boolean(proof?.hours) });
  const solution = await withListedPlan(park, entry, solved, options);
  if (!proof?.hours) return toGeneratedTest(entry, park, options.prove ? solution : solutionOf(park, solution.drops));

  const isRedone = solution.optimal || (await redoProof(park, best, proof.hours, options)) === 'infeasible';
  options.signal?.throwIfAborted();
  if (solution.captured > best) throw new BlackoutError(`cannot rebuild ${name}: its proof does not hold`);
  if (!isRedone || solution.captured < best)
    throw new BlackoutError(`cannot rebuild ${name}: its proof did not finish; raise --proof-time`);
  if (solution.optimal && (proof.certified || options.prove)) return toGeneratedTest(entry, park, solution);
  return toGeneratedTest(entry, park, solutionOf(park, solution.drops, best), { hours: proof.hours });
}
