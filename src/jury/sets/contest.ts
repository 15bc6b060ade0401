import { BlackoutError } from '../../problem/error.js';
import type { Recipe } from '../../problem/generate/generate.js';
import { subtaskNumbered } from '../../problem/task.js';
import type { Observer } from '../../system/progress.js';
import { findCandidateParks, MAX_DRAWS } from './contest-candidates.js';
import type { Level } from './contest-level.js';
import { toGeneratedTest, type GeneratedTest } from './make-test.js';

/** How many of every ten tests are of each level, as in the bundled set. */
const TESTS_PER_LEVEL: readonly (readonly [Level, number])[] = [
  ['easy', 2],
  ['medium', 4],
  ['hard', 4],
];
const LEVELS_IN_ORDER: readonly Level[] = TESTS_PER_LEVEL.flatMap(([level, count]) =>
  Array.from({ length: count }, () => level),
);
/**
 * With at least this many T-Rexes, every second test after the easy ones must have a T-Rex that its best plan lets go.
 */
const MIN_REXES_FOR_ESCAPE = 5;

interface WantedTest {
  readonly name: string;
  readonly level: Level;
  readonly needsEscape: boolean;
}

export function contestNames(subtask: number, count: number): string[] {
  const digits = Math.max(2, String(count).length);
  return Array.from({ length: count }, (_, at) => `s${subtask}-${String(at + 1).padStart(digits, '0')}`);
}

function wantedTests(subtask: number, count: number): WantedTest[] {
  return contestNames(subtask, count).map((name, at) => {
    const level = LEVELS_IN_ORDER[Math.floor(((at + 0.5) * LEVELS_IN_ORDER.length) / count)];
    const needsEscape = level !== 'easy' && at % 2 === 1 && subtaskNumbered(subtask).rexes >= MIN_REXES_FOR_ESCAPE;
    return { name, level, needsEscape };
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
      const { name, needsEscape } = wanted[0];
      if (!solution || used.has(hash) || (needsEscape && solution.captured === park.rexes.length)) continue;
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
