// The rules as slowly and plainly as they can be put. Nothing here uses the code under test.
import * as fc from 'fast-check';

const STEPS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

export const SEEDED = { seed: 2012, numRuns: 300 };

/** Simulates hour by hour the set of squares on which one T-Rex may be. */
export function naiveEscapeHour({ size, dropsPerHour, obstacles }, plan, rex) {
  let possible = new Set([`${rex.column},${rex.row}`]);
  for (let hour = 1; hour <= plan.length + size * size + 1; hour++) {
    const wet = new Set(plan.slice(0, hour * dropsPerHour).map(({ column, row }) => `${column},${row}`));
    const next = new Set(possible);
    for (const [column, row] of [...possible].map((key) => key.split(',').map(Number))) {
      for (const [x, y] of STEPS.map(([across, down]) => [column + across, row + down])) {
        if (x < 0 || y < 0 || x >= size || y >= size) return hour;
        if (!obstacles[y * size + x] && !wet.has(`${x},${y}`)) next.add(`${x},${y}`);
      }
    }
    if (next.size === possible.size) return null;
    possible = next;
  }
  return null;
}

/** The most that any plan captures, by trying each order of drops that could matter. For tiny parks only. */
export function exhaustiveBest({ size, dropsPerHour, obstacles, rexes }, { skippedDrops = 0, border = true } = {}) {
  const onBorder = (cell) => [cell % size, Math.floor(cell / size)].some((at) => at === 0 || at === size - 1);
  const free = [...obstacles.keys()].filter((cell) => !obstacles[cell]);
  const seen = new Map();
  // `reach` and `wet` are bit sets, and `left` is how many drops this hour still has.
  const canHold = (reach, wet, left) => {
    const key = `${reach} ${wet} ${left}`;
    if (seen.has(key)) return seen.get(key);
    const reached = free.filter((cell) => (reach >> cell) & 1);
    let holds = false;
    if (!reached.some(onBorder)) {
      const next = reached
        .flatMap((cell) => [cell - 1, cell + 1, cell - size, cell + size])
        .reduce((bits, cell) => (obstacles[cell] || (wet >> cell) & 1 ? bits : bits | (1 << cell)), reach);
      const choices = free.filter((cell) => !(((reach | wet) >> cell) & 1) && (border || !onBorder(cell)));
      if (next === reach) holds = true;
      else if (left > 0 && choices.length > 0)
        holds = choices.some((cell) => canHold(reach, wet | (1 << cell), left - 1));
      else holds = canHold(next, wet, dropsPerHour);
    }
    seen.set(key, holds);
    return holds;
  };
  let best = 0;
  for (let group = 1; group < 1 << rexes.length; group++) {
    const members = rexes.filter((_, rex) => (group >> rex) & 1);
    const starts = members.reduce((bits, { column, row }) => bits | (1 << (row * size + column)), 0);
    if (members.length > best && canHold(starts, 0, dropsPerHour - skippedDrops)) best = members.length;
  }
  return best;
}

const squareAt = (size) => (cell) => ({ column: cell % size, row: Math.floor(cell / size) });

export function parks({ sizes = [1, 8], mostDrops = 4, mostRexes = 4, inland = false } = {}) {
  return fc.integer({ min: sizes[0], max: sizes[1] }).chain((size) => {
    const coordinate = fc.integer({ min: inland ? 1 : 0, max: size - (inland ? 2 : 1) });
    return fc
      .record({
        dropsPerHour: fc.integer({ min: 1, max: Math.min(mostDrops, size * size) }),
        cells: fc.array(fc.constantFrom(0, 0, 0, 1), { minLength: size * size, maxLength: size * size }),
        rexes: fc.array(fc.record({ column: coordinate, row: coordinate }), { minLength: 1, maxLength: mostRexes }),
      })
      .map(({ dropsPerHour, cells, rexes }) => {
        const obstacles = Uint8Array.from(cells);
        for (const { column, row } of rexes) obstacles[row * size + column] = 0;
        return { size, dropsPerHour, obstacles, rexes: rexes.map((rex) => ({ ...rex })) };
      });
  });
}

/** A park and a valid plan. In most, the T-Rexes start inland, so that captures are common. */
export const games = fc
  .oneof(parks(), parks({ sizes: [4, 9], mostDrops: 9, inland: true }), parks({ sizes: [5, 7], inland: true }))
  .chain((park) => {
    const cells = fc.shuffledSubarray([...park.obstacles.keys()]);
    return cells.map((chosen) => ({ park, plan: chosen.map(squareAt(park.size)) }));
  });
