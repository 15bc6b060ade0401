import { join } from 'node:path';
import { countCaptured } from '../problem/capture.js';
import { BlackoutError } from '../problem/error.js';
import { completeRecipe, generatePark, MAX_SEED, type Recipe } from '../problem/generate.js';
import { formatPark, formatPlan, inlandStarts, type Park } from '../problem/park.js';
import { parsePark } from '../problem/parse-park.js';
import { subtaskOf } from '../problem/task.js';
import { greedy } from '../solve/greedy.js';
import { minCut } from '../solve/min-cut.js';
import type { Solution } from '../solve/solution.js';
import { solve, solveUntil } from '../solve/solve.js';
import { refuseToReplace, saveFile } from '../system/write.js';
import { formatManifest, hashPark, hashPlan, MANIFEST_FILE, type ManifestEntry } from './manifest.js';
import { yieldToSignals, type Observer } from '../system/progress.js';
import { redoProof } from './prove.js';
import { proofOptionsOf, proveObserved, type ReferenceOptions } from './reference.js';

interface MadeTest {
  readonly entry: ManifestEntry;
  readonly park: Park;
  readonly solution: Solution;
}

/** How many seeds to try for one park before saying that there is none. */
const PATIENCE = 20_000;
const MINING_EFFORT = 0.05;

export function parkOf({ name, recipe }: Pick<ManifestEntry, 'name' | 'recipe'>): Park {
  return 'park' in recipe ? parsePark(String(recipe.park), `the recipe of ${name}`) : generatePark(recipe);
}

/** A park is hard if neither the greedy solver nor the minimum cut finds its best plan. */
function isHard(park: Park): boolean {
  const everyone = inlandStarts(park).length;
  const byGreedy = countCaptured(park, greedy(park));
  const easy = byGreedy === everyone ? everyone : Math.max(byGreedy, countCaptured(park, minCut(park)));
  return easy < everyone && solveUntil(park, easy + 1, MINING_EFFORT).captured > easy;
}

/** `count` recipes of different parks, from `first`'s seed upwards; with `hard`, of hard parks only. */
export async function findRecipes(
  first: Recipe,
  count: number,
  hard: boolean,
  { signal, onProgress }: Observer,
): Promise<Recipe[]> {
  const found = new Map<string, Recipe>();
  for (let seed = first.seed, misses = 0; found.size < count; seed = (seed + 1) % (MAX_SEED + 1)) {
    const recipe = completeRecipe({ ...first, seed });
    const park = generatePark(recipe);
    const hash = hashPark(park);
    if (!found.has(hash) && (!hard || isHard(park))) {
      found.set(hash, recipe);
      misses = 0;
    } else if (++misses === PATIENCE) {
      throw new BlackoutError(
        `found only ${found.size} different${hard ? ' hard' : ''} parks of subtask ${first.subtask}; try another terrain or placement`,
      );
    }
    if (hard) onProgress?.({ activity: `mining subtask ${first.subtask}`, done: found.size, total: count });
    await yieldToSignals();
    signal?.throwIfAborted();
  }
  return [...found.values()];
}

function made(
  source: Pick<ManifestEntry, 'name' | 'recipe' | 'note'>,
  park: Park,
  solution: Solution,
  proof: ManifestEntry['proof'],
): MadeTest {
  const { name, recipe, note } = source;
  const hashes = { parkSha256: hashPark(park), planSha256: hashPlan(solution.drops) };
  return {
    entry: { name, subtask: subtaskOf(park), recipe, note, ...hashes, best: solution.captured, proof },
    park,
    solution,
  };
}

/** Makes a new test: its park, its best plan and, if asked for, a proof. */
export async function makeTest(
  source: Pick<ManifestEntry, 'name' | 'recipe' | 'note'>,
  options: ReferenceOptions,
): Promise<MadeTest> {
  const park = parkOf(source);
  const solved = solve(park);
  const solution = options.prove
    ? await proveObserved(park, source.name, solved, options)
    : { ...solved, proofHours: null };
  return made(source, park, solution, solution.optimal ? { hours: solution.proofHours ?? 0 } : null);
}

/** Makes a test again from its manifest entry, and redoes its proof. */
export async function remakeTest(entry: ManifestEntry, options: ReferenceOptions): Promise<MadeTest> {
  const park = parkOf(entry);
  // The search is the same as `solve`'s, less the part that looks in vain for more than was proven possible.
  const solution = solveUntil(park, entry.proof ? entry.best : Infinity, 1);
  if (solution.optimal) return made(entry, park, solution, { hours: 0 });
  if (!entry.proof || entry.proof.hours === 0) return made(entry, park, solution, null);
  const status = await redoProof(park, solution.captured, entry.proof.hours, proofOptionsOf(options));
  options.signal?.throwIfAborted();
  if (status !== 'infeasible')
    throw new BlackoutError(
      `cannot rebuild ${entry.name}: its proof ${status === 'unknown' ? 'did not finish' : 'does not hold'}`,
    );
  return made(entry, park, solution, entry.proof);
}

/** Makes every test, and only then writes them all and their manifest. */
export async function writeSet<Source extends { readonly name: string }>(
  folder: string,
  sources: readonly Source[],
  make: (source: Source, options: ReferenceOptions) => Promise<MadeTest>,
  options: ReferenceOptions & { readonly force?: boolean },
): Promise<ManifestEntry[]> {
  const manifestPath = join(folder, MANIFEST_FILE);
  if (!options.force)
    refuseToReplace([
      manifestPath,
      ...sources.flatMap(({ name }) => [join(folder, `${name}.in`), join(folder, `${name}.ans`)]),
    ]);
  const tests: MadeTest[] = [];
  for (const source of sources) {
    options.onProgress?.({ activity: 'solving', done: tests.length, total: sources.length });
    tests.push(await make(source, options));
    await yieldToSignals();
    options.signal?.throwIfAborted();
  }
  for (const { entry, park, solution } of tests) {
    saveFile(join(folder, `${entry.name}.in`), formatPark(park));
    saveFile(join(folder, `${entry.name}.ans`), formatPlan(solution.drops));
  }
  const entries = tests.map(({ entry }) => entry);
  saveFile(manifestPath, formatManifest(entries));
  return entries;
}
