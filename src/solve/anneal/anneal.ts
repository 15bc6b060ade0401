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
  /** Stop once this many are captured. */
  readonly enough?: number;
  readonly stopEarly?: () => boolean;
}

const STEPS_AT_EFFORT_1 = 10_000_000;
/** Smaller parks have far fewer walls to try, and get fewer steps. */
const FULL_BUDGET_SIZE = 20;
/** How many pens start each race after the first. */
const FIELD = 27;
const FIRST_STEPS = 800;
/** Races take turns at this many lengths, each twice the last: no one length suits every park. */
const SCALES = 4;
const WARM_START_PERCENT = 8;

function pickPen(ranked: readonly RacingPen[], random: Random): Pen {
  // Mostly the groups that came closest. Most start afresh: a run seldom leaves the kind of wall it began with.
  const leading = (): RacingPen => ranked[random.below(1 + random.below(1 + random.below(ranked.length)))];
  return { starts: leading().starts, wall: random.below(100) < WARM_START_PERCENT ? leading().wall : [] };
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
  const closest = new Map<string, RacingPen>();
  for (let round = 0; !budget.exhausted(); round++) {
    const ranked = [...closest.values()].toSorted((a, b) => a.cost - b.cost);
    const untried = largerGroups(starts.length, held, random)
      .map((group) => ({ starts: group.map((rex) => starts[rex]), wall }))
      .filter((pen) => !closest.has(String(pen.starts)));
    const retried = round === 0 ? [] : Array.from({ length: FIELD }, () => pickPen(ranked, random));
    const steps = round === 0 ? FIRST_STEPS / 2 : FIRST_STEPS << ((round - 1) % SCALES);
    for (const runner of race(board, [...untried, ...retried], steps, random, budget)) {
      if (runner.buildable) return runner;
      const key = String(runner.starts);
      if (runner.cost < (closest.get(key)?.cost ?? Infinity)) closest.set(key, runner);
    }
  }
  return undefined;
}

/** The buildable pen around the most T-Rexes that the budget finds, in a park that fits a board. */
function largestPen(park: Park, budget: Budget, enough: number): Pen {
  const starts = inlandStarts(park);
  const random = new Random(1);
  const board = new Board(park);
  const everyone = annealPen(board, { starts, wall: [] }, FIRST_STEPS, random, budget);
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
