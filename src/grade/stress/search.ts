import { generatePark, MAX_SEED } from '../../problem/generate/generate.js';
import { inlandStarts, type Park } from '../../problem/park.js';
import { countCaptured } from '../../problem/simulate/capture.js';
import { solveUntil } from '../../solve/solve.js';
import type { Observer } from '../../system/progress.js';

/** Subtask 1 gets more parks, because only about 1 in 100 of them is hard, and they are quick to try. */
const defaultCount = (subtask: number): number => (subtask === 1 ? 200 : 40);
const UNFILTERED_PARKS = 40;
/** Nearly every better plan is found early in the full search, and most parks have no better plan. */
const SEARCH_EFFORT = 0.1;
const FILTER_EFFORT = 0.01;

/** A program's result on one park. `captured` is undefined if it printed no valid plan. */
export interface ParkResult {
  readonly park: Park;
  readonly captured: number | undefined;
}

interface SearchOptions {
  readonly subtasks: readonly number[];
  readonly seed: number;
  /** How many parks of each subtask the program must pass, among those where a drop matters. */
  readonly count?: number;
  /** How many parks are run at a time. The result does not depend on it. */
  readonly jobs: number;
}

interface SearchResult<Tried extends ParkResult> {
  readonly tried: number;
  /** How many of the tried parks were passed by capturing more than the empty plan does. */
  readonly counted: number;
  readonly found?: { readonly subtask: number; readonly seed: number; readonly attempt: Tried };
}

export function fallsShort({ park, captured }: ParkResult): boolean {
  if (captured === undefined) return true;
  return captured < inlandStarts(park).length && solveUntil(park, captured + 1, SEARCH_EFFORT).captured > captured;
}

function dropMatters(park: Park): boolean {
  const unaided = countCaptured(park, []);
  return solveUntil(park, unaided + 1, FILTER_EFFORT).captured > unaided;
}

/** Yields the parks to try. The first 40 are unfiltered, since a park where no drop matters may still cause a crash. */
function* parksOf(subtask: number, firstSeed: number): Generator<{ seed: number; park: Park }, never> {
  for (let at = 0; ; at++) {
    const seed = (firstSeed + at) % (MAX_SEED + 1);
    const park = generatePark({ subtask, seed });
    if (at < UNFILTERED_PARKS || dropMatters(park)) yield { seed, park };
  }
}

/** Tries generated parks until the program falls short on one. */
export async function searchParks<Tried extends ParkResult>(
  { subtasks, seed, count, jobs }: SearchOptions,
  tryParks: (parks: readonly Park[]) => Promise<Tried[]>,
  { onProgress }: Observer = {},
): Promise<SearchResult<Tried>> {
  const countOf = (subtask: number): number => count ?? defaultCount(subtask);
  const total = subtasks.reduce((sum, subtask) => sum + countOf(subtask), 0);
  let tried = 0;
  let counted = 0;
  for (const subtask of subtasks) {
    const parks = parksOf(subtask, seed);
    for (const goal = counted + countOf(subtask); counted < goal;) {
      const batch = Array.from({ length: Math.min(jobs, goal - counted) }, () => parks.next().value);
      for (const [at, attempt] of (await tryParks(batch.map(({ park }) => park))).entries()) {
        tried++;
        if (fallsShort(attempt)) return { tried, counted, found: { subtask, seed: batch[at].seed, attempt } };
        if (attempt.captured !== countCaptured(attempt.park, [])) counted++;
        onProgress?.({ activity: `trying subtask ${subtask}`, done: counted, total });
      }
    }
  }
  return { tried, counted };
}
