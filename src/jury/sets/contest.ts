import { BlackoutError } from '../../problem/error.js';
import { completeRecipe, generatePark, type Recipe } from '../../problem/generate/generate.js';
import { Random } from '../../problem/generate/random.js';
import { swapped } from '../../problem/hints/misreadings.js';
import { formatPlan, inlandStarts, type Park } from '../../problem/park.js';
import { parsePlan } from '../../problem/parse/parse-plan.js';
import { countCaptured } from '../../problem/simulate/capture.js';
import { subtaskNumbered } from '../../problem/task.js';
import { greedy } from '../../solve/greedy.js';
import { minCut } from '../../solve/min-cut.js';
import { FOR_CONTEST_SEEDS, QUICKEST } from '../../solve/prove/tactics.js';
import type { ProvenSolution } from '../../solve/solution.js';
import { solveQuickly } from '../../solve/solve.js';
import { yieldToSignals, type Observer } from '../../system/progress.js';
import { search } from '../references/prove.js';
import { madeTest, PATIENCE, type MadeTest } from './make-test.js';
import { hashPark } from './manifest.js';
import { findBundledEntry } from './test-files.js';

/** Named by the weakest solver that finds the best plan: greedy, min-cut, or neither. */
type Level = 'easy' | 'medium' | 'hard';

/** Of every ten tests, as in the bundled set. */
const TESTS_PER_LEVEL: readonly (readonly [Level, number])[] = [
  ['easy', 2],
  ['medium', 4],
  ['hard', 4],
];
const LADDER: readonly Level[] = TESTS_PER_LEVEL.flatMap(([level, count]) =>
  Array.from({ length: count }, () => level),
);
/** With this many T-Rexes, every second test after the easy ones is a park in which one must be given up. */
const REXES_TO_CHOOSE_FROM = 5;
/** Small parks are few, so chance would repeat them. Each park belongs to one seed in this many. */
const SEED_CLASSES = 8;
/** A park that needs more is passed over, so a change here changes what a seed gives. */
const PROOF_ALLOWANCE = { tactics: FOR_CONTEST_SEEDS, work: 20_000, seconds: 0 };

interface Wanted {
  readonly level: Level;
  readonly givesUp: boolean;
}

export function contestNames(subtask: number, count: number): string[] {
  const digits = Math.max(2, String(count).length);
  return Array.from({ length: count }, (_, at) => `s${subtask}-${String(at + 1).padStart(digits, '0')}`);
}

/** The park's certified best plan, if the park makes the test that is wanted. The cheap reasons to say no come first. */
async function solveIfWanted(
  park: Park,
  { level, givesUp }: Wanted,
  observer: Observer,
): Promise<ProvenSolution | undefined> {
  const everyone = inlandStarts(park).length;
  const byGreedy = countCaptured(park, greedy(park));
  if (everyone < park.rexes.length || (level !== 'easy' && byGreedy === everyone)) return undefined;
  const byMinCut = level === 'easy' ? byGreedy : countCaptured(park, minCut(park));
  if (level === 'medium' && byMinCut <= byGreedy) return undefined;
  if ((level === 'hard' || givesUp) && byMinCut === everyone) return undefined;

  const quick = solveQuickly(park);
  const { drops, captured } = quick;
  const isFit =
    level === (byGreedy >= captured ? 'easy' : byMinCut >= captured ? 'medium' : 'hard') &&
    captured >= byMinCut &&
    !(givesUp && captured === everyone) &&
    [[], swapped(drops)].every((plan) => countCaptured(park, plan) < captured) &&
    parsePlan(park, formatPlan(drops), { strict: true }).valid;
  if (!isFit) return undefined;
  const proven = await search(park, quick, PROOF_ALLOWANCE, observer);
  if (!proven.optimal || proven.captured > captured) return undefined;
  // The set keeps the certificate that rebuilding it would give.
  const usual = await search(park, quick, { tactics: QUICKEST, work: Infinity, seconds: 0 }, observer);
  return usual.optimal ? usual : proven;
}

/** The tests of one subtask for an exam, from easy to hard. The same seed gives the same tests on every machine. */
export async function* contestTests(exam: Recipe, count: number, observer: Observer): AsyncGenerator<MadeTest> {
  const { subtask, seed } = exam;
  const random = new Random(seed, subtask, 2);
  const used = new Set<string>();

  const find = async (name: string, wanted: Wanted): Promise<MadeTest> => {
    const tried = new Set(used);
    for (let tries = 0; tries < PATIENCE * SEED_CLASSES; tries++) {
      const recipe = completeRecipe({ ...exam, seed: random.bits() >>> 0 });
      const park = generatePark(recipe);
      const hash = hashPark(park);
      const belongs = parseInt(hash.slice(-4), 16) % SEED_CLASSES === seed % SEED_CLASSES;
      if (!belongs || tried.has(hash) || findBundledEntry(park)) continue;
      tried.add(hash);
      const solution = await solveIfWanted(park, wanted, observer);
      await yieldToSignals();
      observer.signal?.throwIfAborted();
      if (!solution) continue;
      used.add(hash);
      return madeTest({ name, recipe, note: wanted.level }, park, solution);
    }
    throw new BlackoutError(
      `found no new ${wanted.level} park for ${name}; ask for fewer tests, or another terrain or placement`,
    );
  };

  for (const [at, name] of contestNames(subtask, count).entries()) {
    const level = LADDER[Math.floor(((at + 0.5) * LADDER.length) / count)];
    const givesUp = level !== 'easy' && at % 2 === 1 && subtaskNumbered(subtask).rexes >= REXES_TO_CHOOSE_FROM;
    yield await find(name, { level, givesUp });
  }
}
