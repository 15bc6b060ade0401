import { afterAll, expect, test, vi } from 'vitest';
import { contestTests } from '../../../src/jury/sets/contest.js';
import { generatePark } from '../../../src/problem/generate/generate.js';

const findCandidateParks = vi.hoisted(() => {
  // Other files share this worker's modules.
  vi.resetModules();
  return vi.fn();
});
afterAll(() => vi.resetModules());
vi.mock('../../../src/jury/sets/contest-candidates.js', () => ({ findCandidateParks, MAX_DRAWS: 10 }));

const exam = { subtask: 4, seed: 1 };
const park = generatePark(exam);

/** A candidate whose best plan captures this many of the five T-Rexes. Its seed is its draw. */
const candidate = (draw: number, captured?: number, hash: string = `park ${draw}`) => ({
  draw,
  hash,
  park,
  recipe: { ...exam, seed: draw },
  solution: captured === undefined ? undefined : { drops: [], captured, upperBound: captured, optimal: true },
});

/** The draws that become the five tests: one easy, two medium and two hard. The second and fourth give a T-Rex up. */
async function chosenFrom(...candidates: ReturnType<typeof candidate>[]): Promise<number[]> {
  findCandidateParks.mockImplementation((_exam, _level, after) => candidates.filter(({ draw }) => draw > after));
  const draws = [];
  for await (const { entry } of contestTests(exam, 5, {})) draws.push(entry.recipe.seed);
  return draws;
}

test('each test is the first fitting park that was drawn after the previous test', async () => {
  const captures = [undefined, 5, 5, 4, 5, 5, undefined, 3, 4, 4];
  expect(await chosenFrom(...captures.map((captured, at) => candidate(at + 1, captured)))).toEqual([2, 4, 5, 8, 9]);
});

test('a park that was drawn twice is used once', async () => {
  const others = [3, 4, 5, 6].map((draw) => candidate(draw, 4));
  expect(await chosenFrom(candidate(1, 4, 'twice'), candidate(2, 4, 'twice'), ...others)).toEqual([1, 3, 4, 5, 6]);
});

test('each test has its own limit on draws', async () => {
  await expect(chosenFrom(...[10, 20, 31].map((draw) => candidate(draw, 4)))).rejects.toThrow(
    'found no new medium park for s4-03',
  );
});
