import type { Bundle } from '../../problem/proof/certificate.js';
import { cellOf, type Park } from '../../problem/park.js';
import type { Group } from '../anneal/groups.js';
import { roundToBundle } from './bundle.js';
import type { LinearSolver } from './linear.js';
import { EPSILON, solveRoutes, type RouteLpSolution, type CellAssumption } from './route-program.js';
import { RouteFinder, Wetness, type Path, type Watering } from './routes.js';
import type { Tactics } from './tactics.js';

/** The state of the search for one bundle: for one group of T-Rexes, under the assumptions of the splits above it. */
export interface BundleAttempt {
  readonly group: Group;
  readonly assumptions: readonly CellAssumption[];
  /** The routes in the linear program, and for how many consecutive rounds each route's row has been slack. */
  readonly idleRoundsByRoute: ReadonlyMap<Path, number>;
  readonly lpSolution?: RouteLpSolution;
  /**
   * An exponential moving average of the recent waterings, which guides the search for new routes. The last watering
   * alone is fitted to the known routes, so the routes that it leaves open would barely raise the lower bound.
   */
  readonly smoothed: Watering;
  /** The bundle, once the routes are too heavy for the park's drops to cut. */
  readonly bundle?: Bundle;
  /** Whether more routes cannot help: the watering cuts every route in the park, or the solver failed. */
  readonly isExhausted?: boolean;
}

/** Smaller amounts of water are dropped from the smoothed watering. */
const MIN_SMOOTHED_WATER = 0.002;
/** Setting up a linear program costs about as much as this many pivots. */
const SETUP_PIVOTS = 50;
/** If the smoothed watering yields fewer routes than this, the last watering is searched too. */
const MIN_ROUTES_PER_ROUND = 10;
/** Progress is measured over this many rounds. */
const PATIENCE_ROUNDS = 3;

/** Returns an attempt's lower bound on the drops an hour that are needed to hold its group. */
export function dropsNeededBy({ lpSolution }: BundleAttempt): number {
  return lpSolution?.dropsPerHour ?? 0;
}

function blend(old: Watering, recent: Watering, smoothing: number): Watering {
  if (old.size === 0) return recent;
  const blended = new Map<number, number>();
  for (const [cellHour, amount] of old) if (amount > MIN_SMOOTHED_WATER) blended.set(cellHour, smoothing * amount);
  for (const [cellHour, amount] of recent)
    blended.set(cellHour, (blended.get(cellHour) ?? 0) + (1 - smoothing) * amount);
  return blended;
}

/**
 * Looks for a bundle by constraint generation, the dual of column generation. It solves the linear program for a short
 * list of routes, adds routes that the solution's watering leaves open, and repeats.
 */
export class Relaxation {
  readonly park: Park;
  /** The work done so far, in simplex pivots. With `scalesWorkByRows`, a pivot counts once for each route. */
  work: number = 0;
  private readonly tactics: Tactics;
  private readonly finder: RouteFinder;
  private readonly solver: LinearSolver;

  constructor(park: Park, tactics: Tactics, solver: LinearSolver) {
    this.park = park;
    this.tactics = tactics;
    this.finder = new RouteFinder(park, tactics.stepCost);
    this.solver = solver;
  }

  /** Starts an attempt for a group, with the routes of a previous attempt that start from the group's T-Rexes. */
  begin(group: Group, previous?: BundleAttempt): BundleAttempt {
    const starts = this.startsOf(group);
    const kept = [...(previous?.lpSolution?.weights.keys() ?? [])].filter((path) => starts.includes(path[0]));
    const attempt = {
      group,
      assumptions: [],
      idleRoundsByRoute: new Map(kept.map((path) => [path, 0])),
      smoothed: previous?.smoothed ?? new Map(),
    };
    return kept.length > 0 ? this.solve(attempt, []) : attempt;
  }

  /**
   * Fixes the first half of the hours; see `fixedHours`. Splits soon use up the drops of those hours, and fixing them
   * from the start keeps the lower bounds of different branches comparable.
   */
  fixFirstHalf(attempt: BundleAttempt): BundleAttempt {
    const { lpSolution } = attempt;
    if (!lpSolution) return attempt;
    const longest = Math.max(0, ...[...lpSolution.weights.keys()].map((path) => path.length - 1));
    const fixedHours = Math.max(lpSolution.fixedHours, Math.floor(longest / 2));
    return this.solve({ ...attempt, lpSolution: { ...lpSolution, fixedHours } }, []);
  }

  /** Solves one branch of a split with no new routes, for at most `trialPivots` pivots. */
  assume(attempt: BundleAttempt, assumption: CellAssumption): BundleAttempt {
    return this.solve({ ...attempt, assumptions: [...attempt.assumptions, assumption] }, [], this.tactics.trialPivots);
  }

  /** Adds routes until a bundle holds, or the last 3 rounds gained at most `minGain` times the remaining gap. */
  tighten(first: BundleAttempt, minGain: number): BundleAttempt {
    const lowerBounds: number[] = [];
    for (let attempt = first; ; attempt = this.addRoutes(attempt)) {
      if (attempt.bundle || attempt.isExhausted) return attempt;
      const now = dropsNeededBy(attempt);
      const gain = now - (lowerBounds.at(-PATIENCE_ROUNDS) ?? -Infinity);
      if (gain <= minGain * Math.max(this.park.dropsPerHour - now, EPSILON)) return attempt;
      lowerBounds.push(now);
    }
  }

  addRoutes(attempt: BundleAttempt): BundleAttempt {
    const { park, finder } = this;
    const { lpSolution, smoothed } = attempt;
    const starts = this.startsOf(attempt.group);
    const wetness = new Wetness(park, lpSolution?.watering ?? new Map());
    // With no hours fixed, the watering can be scaled up to the park's drops, which cuts any route that it nearly cuts.
    const cutThreshold =
      (lpSolution?.fixedHours === 0 ? Math.min(1, lpSolution.dropsPerHour / park.dropsPerHour) : 1) - EPSILON;
    const diverseRoutes = finder.diverseRoutes(starts, new Wetness(park, smoothed), wetness, cutThreshold);
    const paths =
      diverseRoutes.length < MIN_ROUTES_PER_ROUND
        ? [...diverseRoutes, ...finder.driestRoutes(starts, wetness, cutThreshold)]
        : diverseRoutes;
    const hasNoOpenRoute = paths.length === 0 && lpSolution?.isFinished !== false;
    return hasNoOpenRoute ? { ...attempt, isExhausted: true } : this.solve(attempt, paths);
  }

  startsOf(group: Group): number[] {
    return group.map((rex) => cellOf(this.park.size, this.park.rexes[rex]));
  }

  /** Rounds a fractional watering to a wall, which stands where routes have met `level` of water, from 0 to 1. */
  wallOf({ group, lpSolution }: BundleAttempt, level: number): number[] {
    return this.finder.wall(this.startsOf(group), new Wetness(this.park, lpSolution?.watering ?? new Map()), level);
  }

  private solve(attempt: BundleAttempt, added: readonly Path[], maxPivots: number = Infinity): BundleAttempt {
    const { park, tactics } = this;
    const { group, assumptions } = attempt;
    const paths = [...attempt.idleRoundsByRoute.keys(), ...added];
    // If the routes were heavy enough but could not be rounded to a bundle, their program is solved to the optimum.
    const costLimit = dropsNeededBy(attempt) > park.dropsPerHour ? Infinity : park.dropsPerHour + tactics.overshoot;
    const stop = { pivots: maxPivots, cost: costLimit };
    const lpSolution = solveRoutes(park, paths, assumptions, attempt.lpSolution, (program) =>
      this.solver(program, stop),
    );
    if (!lpSolution) return { ...attempt, isExhausted: true };
    this.work += (lpSolution.pivots + SETUP_PIVOTS) * (tactics.scalesWorkByRows ? paths.length + 1 : 1);
    const idleRoundsByRoute = new Map<Path, number>();
    for (const path of paths) {
      const rounds = lpSolution.tightRows.has(path) ? 0 : (attempt.idleRoundsByRoute.get(path) ?? 0) + 1;
      if (rounds < tactics.idleRounds) idleRoundsByRoute.set(path, rounds);
    }
    const isHeavy = lpSolution.dropsPerHour > park.dropsPerHour + EPSILON;
    const bundle = isHeavy ? roundToBundle(park, group, lpSolution.weights, assumptions) : undefined;
    return {
      group,
      assumptions,
      idleRoundsByRoute,
      lpSolution,
      smoothed: blend(attempt.smoothed, lpSolution.watering, tactics.smoothing),
      bundle,
    };
  }
}
