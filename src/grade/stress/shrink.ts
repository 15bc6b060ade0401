import { cellOf, isBorder, squareOf, type Park } from '../../problem/park.js';

/** Yields parks that are one step simpler, biggest steps first. S, W and T never change: programs may rely on them. */
function* simplerParks(park: Park): Generator<Park> {
  const { size, obstacles, rexes } = park;
  const blocked = [...obstacles.keys()].filter((cell) => obstacles[cell]);
  const cleared = (cells: readonly number[]): Park => {
    const fewer = obstacles.slice();
    for (const cell of cells) fewer[cell] = 0;
    return { ...park, obstacles: fewer };
  };
  if (blocked.length > 0) yield cleared(blocked);

  // A T-Rex cannot be removed, since T is fixed, but moving it to the border takes it out of the game.
  const taken = new Set(rexes.map((rex) => cellOf(size, rex)));
  const freeBorderCell = obstacles.findIndex((obstacle, cell) => !obstacle && isBorder(size, cell) && !taken.has(cell));
  for (const [at, rex] of rexes.entries()) {
    if (freeBorderCell >= 0 && !isBorder(size, cellOf(size, rex)))
      yield { ...park, rexes: rexes.with(at, squareOf(size, freeBorderCell)) };
  }

  for (let length = blocked.length >> 1; length > 0; length >>= 1) {
    for (let from = 0; from < blocked.length; from += length) yield cleared(blocked.slice(from, from + length));
  }
}

/** Simplifies a park for as long as `stillFails` returns a failure, calling it at most `tries` times. */
export async function shrink<Failure extends { readonly park: Park }>(
  failure: Failure,
  stillFails: (park: Park) => Promise<Failure | undefined>,
  tries: number,
): Promise<Failure> {
  let smallest = failure;
  for (let left = tries, improved = true; improved;) {
    improved = false;
    for (const park of simplerParks(smallest.park)) {
      if (left-- <= 0) return smallest;
      const smaller = await stillFails(park);
      if (!smaller) continue;
      smallest = smaller;
      improved = true;
      break;
    }
  }
  return smallest;
}
