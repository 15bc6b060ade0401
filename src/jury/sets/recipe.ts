import { generatePark } from '../../problem/generate/generate.js';
import type { Park } from '../../problem/park.js';
import { parsePark } from '../../problem/parse-park.js';
import type { ManifestEntry } from './manifest.js';

export function parkOf({ name, recipe }: Pick<ManifestEntry, 'name' | 'recipe'>): Park {
  return 'park' in recipe ? parsePark(String(recipe.park), `the recipe of ${name}`) : generatePark(recipe);
}
