import type { Leaf } from './certificate.js';
import type { Park } from '../park.js';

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
