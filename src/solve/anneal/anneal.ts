import { inlandStarts, squareOf, type Park, type Plan } from '../../problem/park.js';
import { Random } from '../../problem/generate/random.js';
import { replay } from '../../problem/simulate/replay.js';
import { Board } from './board.js';
import { Budget } from '../budget.js';
import { MAX_BOARD_SIZE } from './flood-kernel.js';
import { largerGroups, type Group } from './groups.js';
import { annealPen, race, type Pen, type RacingPen } from './race.js';
import { planOfWall } from '../wall.js';
import { penInWindows } from './large-parks.js';

interface AnnealOptions {
  /** Multiplies the work done before giving up on capturing more. */
  readonly effort?: number;
  /** The search stops once this many T-Rexes are captured. */
  readonly enough?: number;
  readonly stopEarly?: () => boolean;
}

const STEPS_AT_EFFORT_1 = 10_000_000;
/** Smaller parks have far fewer walls to try, and get fewer steps. */
const FULL_BUDGET_SIZE = 20;
/** How many pens are retried in each race after the first. */
const PENS_PER_RACE = 27;
const BASE_RUN_STEPS = 800;
/** Races cycle through this many run lengths, each twice the last, because no one length suits every park. */
const RACE_LENGTH_COUNT = 4;
const WARM_START_PERCENT = 8;

function pickPen(ranked: readonly RacingPen[], random: Random): Pen {
  // The choice favours the groups with the cheapest walls. Most pens start with no wall, because a run seldom moves far
  // from the shape of wall that it began with.
  const pickLeading = (): RacingPen => ranked[random.below(1 + random.below(1 + random.below(ranked.length)))];
  return { starts: pickLeading().starts, wall: random.below(100) < WARM_START_PERCENT ? pickLeading().wall : [] };
}

/** Looks for a buildable pen around one T-Rex more than `held`, until the budget runs out. */
function penOneMore(
  board: Board,
  starts: readonly number[],
  held: Group,
  wall: Pen['wall'],
  random: Random,
  budget: Budget,
): Pen | undefined {
  const cheapestByGroup = new Map<string, RacingPen>();
  for (let round = 0; !budget.exhausted(); round++) {
    const ranked = [...cheapestByGroup.values()].toSorted((a, b) => a.cost - b.cost);
    const untried = largerGroups(starts.length, held, random)
      .map((group) => ({ starts: group.map((rex) => starts[rex]), wall }))
      .filter((pen) => !cheapestByGroup.has(String(pen.starts)));
    const retried = round === 0 ? [] : Array.from({ length: PENS_PER_RACE }, () => pickPen(ranked, random));
    const steps = round === 0 ? BASE_RUN_STEPS / 2 : BASE_RUN_STEPS << ((round - 1) % RACE_LENGTH_COUNT);
    for (const result of race(board, [...untried, ...retried], steps, random, budget)) {
      if (result.buildable) return result;
      const key = String(result.starts);
      if (result.cost < (cheapestByGroup.get(key)?.cost ?? Infinity)) cheapestByGroup.set(key, result);
    }
  }
  return undefined;
}

/** Returns the buildable pen around the most T-Rexes that is found within the budget. The park must fit a `Board`. */
function largestPen(park: Park, budget: Budget, enough: number): Pen {
  const starts = inlandStarts(park);
  const random = new Random(1);
  const board = new Board(park);
  const everyone = annealPen(board, { starts, wall: [] }, BASE_RUN_STEPS, random, budget);
  if (everyone.buildable) return everyone;

  const inland = { ...park, rexes: starts.map((cell) => squareOf(park.size, cell)) };
  let best: Pen = { starts: [], wall: everyone.wall };
  for (;;) {
    // A pen often holds more T-Rexes than it was made for.
    const fates = replay(inland, planOfWall(park, best.starts, best.wall));
    const held = [...fates.keys()].filter((rex) => fates[rex].escapeHour === null);
    if (held.length >= Math.min(enough, starts.length)) return best;
    const larger = penOneMore(board, starts, held, best.wall, random, budget);
    if (!larger) return best;
    best = larger;
  }
}

/** Searches for the largest group of T-Rexes whose wall can be built in time, by annealing walls. */
export function anneal(park: Park, { effort = 1, enough = Infinity, stopEarly }: AnnealOptions = {}): Plan {
  const area = Math.min((park.size * park.size) / (FULL_BUDGET_SIZE * FULL_BUDGET_SIZE), 1);
  const steps = effort * STEPS_AT_EFFORT_1 * area * area;
  const pen =
    park.size <= MAX_BOARD_SIZE
      ? largestPen(park, new Budget(steps, stopEarly), enough)
      : penInWindows(park, (window, share) => largestPen(window, new Budget(steps * share, stopEarly), enough));
  return planOfWall(park, pen.starts, pen.wall);
}
