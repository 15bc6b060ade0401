import { isBorder, neighboursOf, squareOf, type Park, type Plan } from '../problem/park.js';

/**
 * The plan that builds a wall around T-Rexes on `starts`: the wall and border cells that their flood touches,
 * in the order it touches them. If any order of those drops holds the T-Rexes, this one does.
 */
export function planOfWall(park: Park, starts: readonly number[], wall: Iterable<number>): Plan {
  const solid = new Set(wall);
  const seen = new Uint8Array(park.size * park.size);
  const queue = [...new Set(starts)];
  const drops: number[] = [];
  for (const start of queue) seen[start] = 1;
  for (const cell of queue) {
    for (const next of neighboursOf(park, cell)) {
      if (seen[next]) continue;
      seen[next] = 1;
      (solid.has(next) || isBorder(park.size, next) ? drops : queue).push(next);
    }
  }
  return drops.map((cell) => squareOf(park.size, cell));
}
