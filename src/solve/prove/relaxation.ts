import type { Bundle } from '../../problem/proof/certificate.js';
import { cellOf, type Park } from '../../problem/park.js';
import type { Group } from '../anneal/groups.js';
import { roundToBundle } from './bundle.js';
import type { LinearSolver } from './linear.js';
import { MARGIN, solveRoutes, type Relaxed, type Side } from './route-program.js';
import { RouteFinder, Wetness, type Path, type Watering } from './routes.js';
import type { Tactics } from './tactics.js';

/** How far the search for heavy routes has come, for some T-Rexes on one side of some splits. */
export interface BundleAttempt {
  readonly group: Group;
  readonly sides: readonly Side[];
  /** The routes in play, and for how many rounds each has not mattered. */
  readonly idle: ReadonlyMap<Path, number>;
  readonly relaxed?: Relaxed;
  /** The recent waterings, blended. One alone dodges the known routes, and points to routes that matter little. */
  readonly guide: Watering;
  /** Set once the routes are too heavy to cut. */
  readonly bundle?: Bundle;
  /** Whether the watering cuts every route there is, so that no bundle can hold. */
  readonly settled?: boolean;
}

/** The guide forgets less water than this. */
const FAINT = 0.002;
/** Setting a program up costs about this many. */
const SETUP_PIVOTS = 50;
/** If the guide gives fewer routes than this, the watering itself is searched too. */
const FEW_ROUTES = 10;
/** Progress is measured over this many rounds. */
const PATIENCE_ROUNDS = 3;

/** The drops an hour that an attempt has shown to be needed. */
export function dropsNeededBy({ relaxed }: BundleAttempt): number {
  return relaxed?.dropsPerHour ?? 0;
}

function blend(old: Watering, recent: Watering, memory: number): Watering {
  if (old.size === 0) return recent;
  const blended = new Map<number, number>();
  for (const [slot, amount] of old) if (amount > FAINT) blended.set(slot, memory * amount);
  for (const [slot, amount] of recent) blended.set(slot, (blended.get(slot) ?? 0) + (1 - memory) * amount);
  return blended;
}

/** Looks for a bundle by solving the program of a few routes, adding those that its watering leaves open, and so on. */
export class Relaxation {
  readonly park: Park;
  /** In pivots, the steps of the simplex method; times each program's rows, if the tactics count those. */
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

  /** A first attempt for a group, with the routes of an earlier one that still apply. */
  begin(group: Group, like?: BundleAttempt): BundleAttempt {
    const starts = this.startsOf(group);
    const kept = [...(like?.relaxed?.weights.keys() ?? [])].filter((path) => starts.includes(path[0]));
    const attempt = { group, sides: [], idle: new Map(kept.map((path) => [path, 0])), guide: like?.guide ?? new Map() };
    return kept.length > 0 ? this.solve(attempt, []) : attempt;
  }

  /** Splits soon fill the first hours. Fixing those from the start keeps the sides' needs comparable. */
  fixFirstHalf(attempt: BundleAttempt): BundleAttempt {
    const { relaxed } = attempt;
    if (!relaxed) return attempt;
    const longest = Math.max(0, ...[...relaxed.weights.keys()].map((path) => path.length - 1));
    const fixedHours = Math.max(relaxed.fixedHours, Math.floor(longest / 2));
    return this.solve({ ...attempt, relaxed: { ...relaxed, fixedHours } }, []);
  }

  /** A short trial of one side of a split, with the routes in hand. */
  assume(attempt: BundleAttempt, side: Side): BundleAttempt {
    return this.solve({ ...attempt, sides: [...attempt.sides, side] }, [], this.tactics.trialPivots);
  }

  /** Adds routes until a bundle holds, or until the last rounds closed less than `leastGain` of the gap that is left. */
  tighten(first: BundleAttempt, leastGain: number): BundleAttempt {
    const reached: number[] = [];
    for (let attempt = first; ; attempt = this.round(attempt)) {
      if (attempt.bundle || attempt.settled) return attempt;
      const now = dropsNeededBy(attempt);
      const gain = now - (reached.at(-PATIENCE_ROUNDS) ?? -Infinity);
      if (gain <= leastGain * Math.max(this.park.dropsPerHour - now, MARGIN)) return attempt;
      reached.push(now);
    }
  }

  round(attempt: BundleAttempt): BundleAttempt {
    const { park, finder } = this;
    const { relaxed, guide } = attempt;
    const starts = this.startsOf(attempt.group);
    const wetness = new Wetness(park, relaxed?.watering ?? new Map());
    // With no hours fixed, the watering can be scaled up to the park's drops. Then a route that it nearly cuts is cut.
    const enough = (relaxed?.fixedHours === 0 ? Math.min(1, relaxed.dropsPerHour / park.dropsPerHour) : 1) - MARGIN;
    const spread = finder.spread(starts, new Wetness(park, guide), wetness, enough);
    const paths = spread.length < FEW_ROUTES ? [...spread, ...finder.open(starts, wetness, enough)] : spread;
    const isSettled = paths.length === 0 && relaxed?.isFinished !== false;
    return isSettled ? { ...attempt, settled: true } : this.solve(attempt, paths);
  }

  startsOf(group: Group): number[] {
    return group.map((rex) => cellOf(this.park.size, this.park.rexes[rex]));
  }

  /** Turns parts of drops into a wall: it stands where routes have met `level` of water, from 0 to 1. */
  wallOf({ group, relaxed }: BundleAttempt, level: number): number[] {
    return this.finder.wall(this.startsOf(group), new Wetness(this.park, relaxed?.watering ?? new Map()), level);
  }

  private solve(attempt: BundleAttempt, added: readonly Path[], mostPivots: number = Infinity): BundleAttempt {
    const { park, tactics } = this;
    const { group, sides } = attempt;
    const paths = [...attempt.idle.keys(), ...added];
    // Routes that were heavy, and yet gave no bundle, need their program finished.
    const enough = dropsNeededBy(attempt) > park.dropsPerHour ? Infinity : park.dropsPerHour + tactics.overshoot;
    const stop = { pivots: mostPivots, cost: enough };
    const relaxed = solveRoutes(park, paths, sides, attempt.relaxed, (program) => this.solver(program, stop));
    if (!relaxed) return { ...attempt, settled: true };
    this.work += (relaxed.pivots + SETUP_PIVOTS) * (tactics.countsRows ? paths.length + 1 : 1);
    const idle = new Map<Path, number>();
    for (const path of paths) {
      const rounds = relaxed.tightRows.has(path) ? 0 : (attempt.idle.get(path) ?? 0) + 1;
      if (rounds < tactics.idleRounds) idle.set(path, rounds);
    }
    const isHeavy = relaxed.dropsPerHour > park.dropsPerHour + MARGIN;
    const bundle = isHeavy ? roundToBundle(park, group, relaxed.weights, sides) : undefined;
    return { group, sides, idle, relaxed, guide: blend(attempt.guide, relaxed.watering, tactics.memory), bundle };
  }
}
