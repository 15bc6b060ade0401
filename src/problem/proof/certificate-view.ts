import type { Leaf } from './certificate.js';
import { squareOf, type Park, type Square } from '../park.js';

export interface DrawnRoute {
  readonly rex: number;
  readonly weight: number;
  /** The start, and then the square entered in each hour. */
  readonly squares: readonly Square[];
}

export function routesOf(park: Park, leaf: Leaf): DrawnRoute[] {
  return leaf.routes.map(({ rex, weight, cells }) => ({
    rex,
    weight,
    squares: cells.map((cell) => squareOf(park.size, cell)),
  }));
}

/** The drops an hour that it takes to cut a leaf's routes. Infinity if no number would do. */
export function dropsNeeded({ weight, cutPerDrop, cutByAssumed }: Leaf): number {
  return cutPerDrop === 0 ? Infinity : (weight - cutByAssumed) / cutPerDrop;
}

/** `dropsNeeded`, rounded down to as few decimals as still show that it is more than the park has. */
export function formatDropsNeeded(park: Park, leaf: Leaf): string {
  const needed = dropsNeeded(leaf);
  for (let scale = 10; scale <= 1e9; scale *= 10) {
    const rounded = Math.floor(needed * scale) / scale;
    if (rounded > park.dropsPerHour) return String(rounded);
  }
  return String(needed);
}
