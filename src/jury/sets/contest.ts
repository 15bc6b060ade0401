import { BlackoutError } from '../../problem/error.js';
import type { Recipe } from '../../problem/generate/generate.js';
import { subtaskNumbered } from '../../problem/task.js';
import type { Observer } from '../../system/progress.js';
import { findCandidateParks, MAX_DRAWS } from './contest-candidates.js';
import type { Level } from './contest-level.js';
import { toGeneratedTest, type GeneratedTest } from './make-test.js';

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

interface Wanted {
  readonly name: string;
  readonly level: Level;
  readonly givesUp: boolean;
}

export function contestNames(subtask: number, count: number): string[] {
  const digits = Math.max(2, String(count).length);
  return Array.from({ length: count }, (_, at) => `s${subtask}-${String(at + 1).padStart(digits, '0')}`);
}

function wantedTests(subtask: number, count: number): Wanted[] {
  return contestNames(subtask, count).map((name, at) => {
    const level = LADDER[Math.floor(((at + 0.5) * LADDER.length) / count)];
    const givesUp = level !== 'easy' && at % 2 === 1 && subtaskNumbered(subtask).rexes >= REXES_TO_CHOOSE_FROM;
    return { name, level, givesUp };
  });
}

/** The tests of one subtask for an exam, from easy to hard. The same seed gives the same tests on every machine. */
export async function* contestTests(exam: Recipe, count: number, observer: Observer): AsyncGenerator<GeneratedTest> {
  const wanted = wantedTests(exam.subtask, count);
  const used = new Set<string>();
  let latestDraw = 0;
  while (wanted.length > 0) {
    const { level } = wanted[0];
    const candidates = findCandidateParks(exam, level, latestDraw, used, observer);
    for await (const { draw, recipe, park, hash, solution } of candidates) {
      if (draw > latestDraw + MAX_DRAWS) break;
      const { name, givesUp } = wanted[0];
      if (!solution || used.has(hash) || (givesUp && solution.captured === park.rexes.length)) continue;
      used.add(hash);
      latestDraw = draw;
      wanted.shift();
      yield toGeneratedTest({ name, recipe, note: level }, park, solution);
      if (wanted.at(0)?.level !== level) break;
    }
    if (wanted.at(0)?.level === level)
      throw new BlackoutError(
        `found no new ${level} park for ${wanted[0].name}; ask for fewer tests, or another terrain or placement`,
      );
  }
}
