import { BlackoutError } from '../error.js';
import { cellOf, type Park, type Square } from '../park.js';
import { Random } from './random.js';
import { subtaskNumbered } from '../task.js';
import { paintTerrain, TERRAINS, type Terrain } from './terrain.js';

export const PLACEMENTS = ['spread', 'clustered', 'border', 'anywhere'] as const;
export type Placement = (typeof PLACEMENTS)[number];

export const MAX_SEED = 2 ** 32 - 1;

/** Everything that determines a generated park. The same recipe generates the same park in every release. */
export interface Recipe {
  readonly subtask: number;
  readonly seed: number;
  /** By default, the seed chooses the terrain. */
  readonly terrain?: Terrain;
  /** By default, the seed chooses the placement. */
  readonly placement?: Placement;
}

/** Returns a function that proposes one starting square at a time. */
function createPlacer(placement: Placement, size: number, random: Random): () => Square {
  const inland = (): number => random.between(1, size - 2);
  switch (placement) {
    case 'spread':
      return () => ({ column: inland(), row: inland() });
    case 'anywhere':
      return () => ({ column: random.below(size), row: random.below(size) });
    case 'clustered': {
      const reach = Math.ceil(size / 6);
      const centres = Array.from({ length: random.between(1, 3) }, () => ({ column: inland(), row: inland() }));
      const near = (at: number): number => random.between(Math.max(1, at - reach), Math.min(size - 2, at + reach));
      return () => {
        const centre = random.pick(centres);
        return { column: near(centre.column), row: near(centre.row) };
      };
    }
    case 'border':
      return () => {
        const depth = random.between(1, Math.ceil(size / 6));
        const edge = random.below(2) ? depth : size - 1 - depth;
        return random.below(2) ? { column: edge, row: inland() } : { column: inland(), row: edge };
      };
  }
}

function choose<Name extends string>(what: string, names: readonly Name[], given: Name | undefined, drawn: Name): Name {
  if (given === undefined) return drawn;
  if (!names.includes(given)) throw new BlackoutError(`there is no ${what} "${given}": choose ${names.join(', ')}`);
  return given;
}

/** Fills in the terrain and placement that the seed chooses. The completed recipe generates the same park. */
export function completeRecipe({ subtask, seed, terrain, placement }: Recipe): Required<Recipe> {
  if (!Number.isInteger(seed) || seed < 0 || seed > MAX_SEED) {
    throw new BlackoutError(`the seed must be a whole number from 0 to ${MAX_SEED}, not ${seed}`);
  }
  const random = new Random(subtask, seed, 0);
  return {
    subtask,
    seed,
    terrain: choose('terrain', TERRAINS, terrain, random.pick(TERRAINS)),
    placement: choose('placement', PLACEMENTS, placement, random.pick(PLACEMENTS)),
  };
}

/** Generates the park of a recipe. Its T-Rexes start on different squares. */
export function generatePark(recipe: Recipe): Park {
  const { size, dropsPerHour, rexes: count } = subtaskNumbered(recipe.subtask);
  const { subtask, seed, terrain, placement } = completeRecipe(recipe);
  const random = new Random(subtask, seed, 1);
  const obstacles = paintTerrain(terrain, size, random);
  const propose = createPlacer(placement, size, random);
  const rexes = new Map<number, Square>();
  for (let attempt = 0; rexes.size < count; attempt++) {
    const square = propose();
    const cell = cellOf(size, square);
    // A cluster can lie wholly inside a lake. After 1,000 attempts, the obstacle under a T-Rex is removed instead.
    if (obstacles[cell] && attempt < 1000) continue;
    obstacles[cell] = 0;
    rexes.set(cell, square);
  }
  return { size, dropsPerHour, obstacles, rexes: [...rexes.values()] };
}
