import { isBorder, type Park } from '../problem/park.js';
import { arrivalHours, dropHours } from '../problem/simulate/replay.js';

/** For each cell, the steps from the nearest of `cells` in a dry park, or NEVER. */
export function distancesFrom(park: Park, cells: readonly number[]): Int32Array {
  return arrivalHours(park, dropHours(park, []), cells);
}

export function distancesToBorder(park: Park): Int32Array {
  const border: number[] = [];
  for (let cell = 0; cell < park.obstacles.length; cell++) if (isBorder(park.size, cell)) border.push(cell);
  return distancesFrom(park, border);
}
