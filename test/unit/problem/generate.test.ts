import { expect, test } from 'vitest';
import { formatPark, generatePark, parsePark } from '../../../src/index.js';
import { completeRecipe, PLACEMENTS } from '../../../src/problem/generate/generate.js';
import { subtaskOf } from '../../../src/problem/task.js';
import { TERRAINS } from '../../../src/problem/generate/terrain.js';
import { sha256 } from '../../../src/system/hash.js';

const recipes = [1, 2, 3, 4, 5].flatMap((subtask) =>
  [0, 1, 2, 3, 2 ** 32 - 1].flatMap((seed) => [
    { subtask, seed },
    ...TERRAINS.flatMap((terrain) => PLACEMENTS.map((placement) => ({ subtask, seed, terrain, placement }))),
  ]),
);

test('every recipe gives a valid park of its subtask', () => {
  for (const recipe of recipes) expect(subtaskOf(parsePark(formatPark(generatePark(recipe))))).toBe(recipe.subtask);
});

test('the parks are the same in every release', () => {
  expect(sha256(recipes.map((recipe) => formatPark(generatePark(recipe))).join(''))).toMatchInlineSnapshot(
    `"04f18fa44392442d6f9ed9cd73e07f080fe3339cfae399708a33a1aba6101e6f"`,
  );
});

test("spelling out the seed's choices gives the same park", () => {
  expect(generatePark(completeRecipe({ subtask: 4, seed: 9 }))).toEqual(generatePark({ subtask: 4, seed: 9 }));
});

test.each([
  [{ subtask: 6, seed: 1 }, 'subtask 6'],
  [{ subtask: 1, seed: 1.5 }, 'seed'],
  [{ subtask: 1, seed: 1, terrain: 'moon' }, 'moon'],
])('%j is refused', (recipe, cause) => {
  expect(() => generatePark(recipe)).toThrow(cause);
});
