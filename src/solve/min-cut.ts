import { countCaptured } from '../problem/simulate/capture.js';
import { cellOf, inlandStarts, isBorder, neighboursOf, type Park, type Plan } from '../problem/park.js';
import { arrivalHours, dropHours, NEVER } from '../problem/simulate/replay.js';
import { Budget } from './budget.js';
import { distancesFrom, distancesToBorder } from './distances.js';
import { FlowNetwork } from './flow.js';
import { planOfWall } from './wall.js';

/** Work is counted in edges visited. */
const MAX_WORK = 100_000_000;
const UNCUTTABLE = 1_000_000_000;
/** Building a network costs about as much as this many passes over it. */
const BUILD_COST = 50;

/** The cost of a wall square at some distance from the T-Rexes. Near squares use up the scarce early drops. */
type Price = (distance: number) => number;
const PRICES: readonly Price[] = [
  (distance) => Math.ceil(240 / (distance + 2)),
  (distance) => Math.ceil(2000 / (distance * distance + 3)),
  (distance) => Math.ceil(8000 / (distance * distance * distance + 7)),
];
/** How many cuts are tried with each price function. */
const ROUNDS_PER_PRICE = 5;
/** After a failed cut, the prices of its drops, up to the first late one, are multiplied by this factor. */
const LATE_PRICE_FACTOR = 1.5;

/** The cheapest set of cells that separates the cells at distance 0 from the outside, unless the budget runs out. */
function cheapestWall(park: Park, distances: Int32Array, prices: Int32Array, budget: Budget): number[] | undefined {
  if (budget.exhausted()) return undefined;
  const cells = [...distances.keys()].filter((cell) => distances[cell] !== NEVER);
  // Cell c is entered at node 2c and left at node 2c + 1; cutting the edge between them waters it.
  const source = 2 * distances.length;
  const sink = source + 1;
  const network = new FlowNetwork(sink + 1, 5 * cells.length);
  budget.spend(BUILD_COST * distances.length);
  for (const cell of cells) {
    if (distances[cell] === 0) network.connect(source, 2 * cell + 1, UNCUTTABLE);
    else network.connect(2 * cell, 2 * cell + 1, prices[cell]);
    if (isBorder(park.size, cell)) network.connect(2 * cell + 1, sink, UNCUTTABLE);
    else for (const next of neighboursOf(park, cell)) network.connect(2 * cell + 1, 2 * next, UNCUTTABLE);
  }
  if (!network.maximiseFlow(source, sink, budget)) return undefined;
  return cells.filter((cell) => network.isOnSourceSide(2 * cell) && !network.isOnSourceSide(2 * cell + 1));
}

/** Walls T-Rexes in along minimum cuts: all at once if it can, or else adding them one by one, deepest first. */
export function minCut(park: Park): Plan {
  const toBorder = distancesToBorder(park);
  const starts = inlandStarts(park).toSorted((a, b) => toBorder[b] - toBorder[a]);
  const budget = new Budget(MAX_WORK);
  let best: Plan = [];
  let maxCaptured = countCaptured(park, best);

  const holdsAt = (price: Price, group: readonly number[]): boolean => {
    const distances = distancesFrom(park, group);
    const prices = distances.map(price);
    for (let round = 0; round < ROUNDS_PER_PRICE; round++) {
      const wall = cheapestWall(park, distances, prices, budget);
      if (!wall) return false;
      const plan = planOfWall(park, group, wall);
      const captured = countCaptured(park, plan);
      if (captured > maxCaptured) [best, maxCaptured] = [plan, captured];
      const arrival = arrivalHours(park, dropHours(park, plan), group);
      const cells = plan.map((square) => cellOf(park.size, square));
      const firstLate = cells.findIndex((cell) => arrival[cell] !== NEVER);
      if (firstLate < 0) return true;
      for (const cell of cells.slice(0, firstLate + 1)) prices[cell] = Math.ceil(prices[cell] * LATE_PRICE_FACTOR);
    }
    return false;
  };

  const holds = (group: readonly number[]): boolean => PRICES.some((price) => holdsAt(price, group));

  if (holds(starts)) return best;
  const held: number[] = [];
  for (const start of starts) if (!budget.exhausted() && holds([...held, start])) held.push(start);
  return best;
}
