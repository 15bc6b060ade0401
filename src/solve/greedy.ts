import { countCaptured } from '../problem/simulate/capture.js';
import { inlandStarts, neighboursOf, squareOf, startCells, type Park, type Plan } from '../problem/park.js';
import { NEVER } from '../problem/simulate/replay.js';
import { Budget } from './budget.js';
import { distancesToBorder } from './distances.js';

/** Each group that is tried costs one unit of work for each cell of the park. */
const MAX_WORK = 10_000_000;

/** Cells that are never watered. `first` says whether the flood spreads from them before the others, to break ties. */
interface SparedCells {
  readonly cells: ReadonlySet<number>;
  readonly first: boolean;
}

/** Each hour, waters the squares about to be entered that are nearest the border. */
function containFlood(park: Park, starts: readonly number[], toBorder: Int32Array, sparing?: SparedCells): Plan {
  const seen = new Uint8Array(toBorder.length);
  const drops: number[] = [];
  let frontier = starts;
  for (const start of starts) seen[start] = 1;
  while (frontier.length > 0) {
    const next: number[] = [];
    for (const cell of frontier.flatMap((from) => neighboursOf(park, from))) {
      if (!seen[cell]) next.push(cell);
      seen[cell] = 1;
    }
    next.sort((a, b) => toBorder[a] - toBorder[b]);
    const spared = next.filter((cell) => sparing?.cells.has(cell));
    const others = next.filter((cell) => !sparing?.cells.has(cell));
    for (const cell of others.splice(0, park.dropsPerHour)) drops.push(cell);
    frontier = sparing?.first ? [...spared, ...others] : [...others, ...spared];
    if (frontier.some((cell) => toBorder[cell] === 0)) break;
  }
  return drops.map((cell) => squareOf(park.size, cell));
}

function bestGreedyPlan(park: Park, sparing?: SparedCells): Plan {
  const toBorder = distancesToBorder(park);
  const deepestFirst = inlandStarts(park)
    .filter((cell) => toBorder[cell] !== NEVER)
    .toSorted((a, b) => toBorder[b] - toBorder[a]);
  const budget = new Budget(MAX_WORK);
  let best: Plan = [];
  let maxCaptured = countCaptured(park, best);
  const capturedWithoutDrops = maxCaptured;
  for (
    let count = deepestFirst.length;
    capturedWithoutDrops + count > maxCaptured && !budget.exhausted();
    count -= Math.ceil(count / 10)
  ) {
    const plan = containFlood(park, deepestFirst.slice(0, count), toBorder, sparing);
    const captured = countCaptured(park, plan);
    if (captured > maxCaptured) [best, maxCaptured] = [plan, captured];
    budget.spend(toBorder.length);
  }
  return best;
}

/** Plans one hour at a time. While that fails, it gives up the T-Rexes nearest the border and starts again. */
export function greedy(park: Park): Plan {
  return bestGreedyPlan(park);
}

/**
 * Like `greedy`, but never waters a T-Rex's start, which would cause a warning. If that captures fewer T-Rexes, it also
 * tries the other tie-break.
 */
export function greedyWithoutWarnings(park: Park): Plan {
  const cells = new Set(startCells(park));
  const plan = bestGreedyPlan(park, { cells, first: true });
  const captured = countCaptured(park, plan);
  if (captured >= countCaptured(park, greedy(park))) return plan;
  const other = bestGreedyPlan(park, { cells, first: false });
  return countCaptured(park, other) > captured ? other : plan;
}
