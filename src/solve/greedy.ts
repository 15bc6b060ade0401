import { countCaptured } from '../problem/capture.js';
import { inlandStarts, neighboursOf, squareOf, type Park, type Plan } from '../problem/park.js';
import { NEVER } from '../problem/replay.js';
import { Budget } from './budget.js';
import { distancesToBorder } from './distances.js';

/** In cells of the park, once for each group tried. */
const WORK = 10_000_000;

/** Each hour, waters the squares about to be entered that are nearest the border. */
function holdBack(park: Park, starts: readonly number[], toBorder: Int32Array): Plan {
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
    for (const cell of next.slice(0, park.dropsPerHour)) drops.push(cell);
    front = next.slice(park.dropsPerHour);
    if (front.some((cell) => toBorder[cell] === 0)) break;
  }
  return drops.map((cell) => squareOf(park.size, cell));
}

/** Fights the T-Rexes an hour at a time. While that fails, it gives up on the one nearest the border. */
export function greedy(park: Park): Plan {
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
    const plan = holdBack(park, deepestFirst.slice(0, count), toBorder);
    const captured = countCaptured(park, plan);
    if (captured > mostCaptured) [best, mostCaptured] = [plan, captured];
    budget.spend(toBorder.length);
  }
  return best;
}
