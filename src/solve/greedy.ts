import { countCaptured } from '../problem/simulate/capture.js';
import { inlandStarts, neighboursOf, squareOf, startCells, type Park, type Plan } from '../problem/park.js';
import { NEVER } from '../problem/simulate/replay.js';
import { Budget } from './budget.js';
import { distancesToBorder } from './distances.js';

/** In cells of the park, once for each group tried. */
const WORK = 10_000_000;

/** Cells never to water, and whether the flood moves on from them before or after the others. That breaks ties. */
interface Sparing {
  readonly cells: ReadonlySet<number>;
  readonly first: boolean;
}

/** Each hour, waters the squares about to be entered that are nearest the border. */
function holdBack(park: Park, starts: readonly number[], toBorder: Int32Array, sparing?: Sparing): Plan {
  const seen = new Uint8Array(toBorder.length);
  const drops: number[] = [];
  let front = starts;
  for (const start of starts) seen[start] = 1;
  while (front.length > 0) {
    const next: number[] = [];
    for (const cell of front.flatMap((from) => neighboursOf(park, from))) {
      if (!seen[cell]) next.push(cell);
      seen[cell] = 1;
    }
    next.sort((a, b) => toBorder[a] - toBorder[b]);
    const spared = next.filter((cell) => sparing?.cells.has(cell));
    const others = next.filter((cell) => !sparing?.cells.has(cell));
    for (const cell of others.splice(0, park.dropsPerHour)) drops.push(cell);
    front = sparing?.first ? [...spared, ...others] : [...others, ...spared];
    if (front.some((cell) => toBorder[cell] === 0)) break;
  }
  return drops.map((cell) => squareOf(park.size, cell));
}

function fight(park: Park, sparing?: Sparing): Plan {
  const toBorder = distancesToBorder(park);
  const deepestFirst = inlandStarts(park)
    .filter((cell) => toBorder[cell] !== NEVER)
    .toSorted((a, b) => toBorder[b] - toBorder[a]);
  const budget = new Budget(WORK);
  let best: Plan = [];
  let mostCaptured = countCaptured(park, best);
  const shutIn = mostCaptured;
  for (
    let count = deepestFirst.length;
    shutIn + count > mostCaptured && !budget.exhausted();
    count -= Math.ceil(count / 10)
  ) {
    const plan = holdBack(park, deepestFirst.slice(0, count), toBorder, sparing);
    const captured = countCaptured(park, plan);
    if (captured > mostCaptured) [best, mostCaptured] = [plan, captured];
    budget.spend(toBorder.length);
  }
  return best;
}

/** Fights the T-Rexes an hour at a time. While that fails, it gives up on the one nearest the border. */
export function greedy(park: Park): Plan {
  return fight(park);
}

/** As `greedy`, with no drop on a T-Rex's start, which earns a warning. If that costs a T-Rex, it tries the other way. */
export function greedyWithoutWarnings(park: Park): Plan {
  const cells = new Set(startCells(park));
  const plan = fight(park, { cells, first: true });
  const captured = countCaptured(park, plan);
  if (captured >= countCaptured(park, greedy(park))) return plan;
  const other = fight(park, { cells, first: false });
  return countCaptured(park, other) > captured ? other : plan;
}
