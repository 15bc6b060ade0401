import { completeRecipe, generatePark, type Recipe } from '../../problem/generate/generate.js';
import { Random } from '../../problem/generate/random.js';
import type { Park } from '../../problem/park.js';
import { FOR_CONTEST_SEEDS, DEFAULT_TACTICS } from '../../solve/prove/tactics.js';
import type { ProvenSolution, Solution } from '../../solve/solution.js';
import type { Observer } from '../../system/progress.js';
import { runJob } from '../highs/thread-pool.js';
import { mapParks } from '../references/map-parks.js';
import { search } from '../references/prove.js';
import type { Level } from './contest-level.js';
import { MAX_SEEDS_PER_PARK } from './make-test.js';
import { hashPark } from './manifest.js';
import { findBundledEntry } from './test-files.js';

/**
 * Small parks are few, so different exams would share some by chance. Each park's hash therefore assigns it to one of
 * this many classes of seeds.
 */
const SEED_CLASSES = 8;
/** This many parks are drawn for one test before saying that there is none. */
export const MAX_DRAWS: number = MAX_SEEDS_PER_PARK * SEED_CLASSES;
/** A park whose proof needs more work is skipped, so changing these limits changes the parks that a seed gives. */
const PROOF_LIMITS = { tactics: FOR_CONTEST_SEEDS, work: 20_000, seconds: 0 };

interface DrawnPark {
  /** The park's position in the sequence that the exam's seed gives, counted from 1. */
  readonly draw: number;
  readonly recipe: Recipe;
  readonly park: Park;
  readonly hash: string;
}

export interface CandidatePark extends DrawnPark {
  /** The certified best plan; undefined if the park is not of the level that was asked for. */
  readonly solution: ProvenSolution | undefined;
}

/** Yields the exam's parks after the draw `after`, until MAX_DRAWS draws in a row give no new park. */
function* drawParks(exam: Recipe, after: number, isSkipped: (hash: string) => boolean): Generator<DrawnPark> {
  const random = new Random(exam.seed, exam.subtask, 2);
  for (let draw = 1, latestDraw = after; draw <= latestDraw + MAX_DRAWS; draw++) {
    const seed = random.bits() >>> 0;
    if (draw <= after) continue;
    const recipe = completeRecipe({ ...exam, seed });
    const park = generatePark(recipe);
    const hash = hashPark(park);
    const belongs = parseInt(hash.slice(-4), 16) % SEED_CLASSES === exam.seed % SEED_CLASSES;
    if (!belongs || isSkipped(hash) || findBundledEntry(park)) continue;
    latestDraw = draw;
    yield { draw, recipe, park, hash };
  }
}

async function solveIfOfLevel(park: Park, level: Level, observer: Observer): Promise<ProvenSolution | undefined> {
  let quick: Solution | undefined;
  // Screening takes no abort signal: it is too short to be worth terminating a thread for.
  await runJob({ kind: 'screen', park, level }, undefined, (reply: Solution | undefined) => void (quick = reply));
  if (!quick) return undefined;
  const proven = await search(park, quick, PROOF_LIMITS, observer);
  if (!proven.optimal || proven.captured > quick.captured) return undefined;
  // The set must keep the certificate that rebuilding it would give, and a rebuild uses the usual tactics.
  const byUsualTactics = await search(park, quick, { tactics: DEFAULT_TACTICS, work: Infinity, seconds: 0 }, observer);
  return byUsualTactics.optimal ? byUsualTactics : proven;
}

/**
 * Tries the exam's parks after the draw `after` for one level, on every core. The parks are yielded in the order in
 * which they were drawn, so the number of cores changes no choice. Work on later parks is aborted when the caller stops
 * reading.
 */
export async function* findCandidateParks(
  exam: Recipe,
  level: Level,
  after: number,
  used: ReadonlySet<string>,
  observer: Observer,
): AsyncGenerator<CandidatePark> {
  const rejected = new Set<string>();
  const isSkipped = (hash: string): boolean => rejected.has(hash) || used.has(hash);
  const stop = new AbortController();
  const signal = observer.signal ? AbortSignal.any([observer.signal, stop.signal]) : stop.signal;
  const solve = async (drawn: DrawnPark): Promise<CandidatePark> => {
    const solution = await solveIfOfLevel(drawn.park, level, { ...observer, signal });
    if (!solution) rejected.add(drawn.hash);
    return { ...drawn, solution };
  };
  try {
    for await (const candidate of mapParks(drawParks(exam, after, isSkipped), solve, signal)) {
      signal.throwIfAborted();
      yield candidate;
    }
  } finally {
    stop.abort();
  }
}
