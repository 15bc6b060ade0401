import { checkCertificate, type Bundle, type Case, type Certificate } from '../../problem/proof/certificate.js';
import { isBorder, startCells, type Park, type Plan } from '../../problem/park.js';
import { Random } from '../../problem/generate/random.js';
import { replay } from '../../problem/simulate/replay.js';
import { Board } from '../anneal/board.js';
import { MAX_BOARD_SIZE } from '../anneal/flood-kernel.js';
import type { Group } from '../anneal/groups.js';
import { race, type Pen } from '../anneal/race.js';
import { Budget } from '../budget.js';
import { solutionOf, type ProvenSolution, type Solution } from '../solution.js';
import { planOfWall } from '../wall.js';
import { contains, groupAvoiding } from './cover.js';
import { dropsNeededBy, type BundleAttempt, type Relaxation } from './relaxation.js';
import { Splitter } from './splits.js';

/** A group for which no single bundle was found. Either it needs splits, or it can be captured. */
interface OpenGroup {
  readonly group: Group;
  readonly dropsPerHour: number;
  readonly splitting: Generator<BundleAttempt, Case | undefined, void>;
}

// The `minGain` of `Relaxation.tighten`, for a new group and for a group that is being shrunk.
const MIN_GAIN_FOR_NEW_GROUP = 0.3;
const MIN_GAIN_FOR_SHRINKING = 1;
/** If the best plan gives up fewer T-Rexes than this, there are so few groups that shrinking them does not pay. */
const MIN_ESCAPES_TO_SHRINK = 4;
/** No new group is examined while this many groups are open. */
const MAX_OPEN_GROUPS = 8;
/** Each watering is rounded to this many pens, which are annealed. A few long runs find more plans than many short. */
const RACING_PENS = 3;
const RACE_STEPS = 10_000;
const WALL_LEVELS = 100;

function groupOf(node: Case): Group {
  const rexes = 'routes' in node ? node.routes.map(({ rex }) => rex) : [...groupOf(node.wet), ...groupOf(node.dry)];
  return [...new Set(rexes)];
}

function lightestRex(bundle: Bundle): number {
  const share = (rex: number): number =>
    bundle.routes.reduce((sum, route) => sum + (route.rex === rex ? route.weight : 0), 0);
  return groupOf(bundle).toSorted((a, b) => share(a) - share(b))[0];
}

/** Examines each group that is one larger than the best plan captures, and finds a case or a better plan for it. */
export class Search {
  best: ProvenSolution;
  private readonly relaxation: Relaxation;
  private readonly park: Park;
  private readonly board: Board | undefined;
  private readonly random: Random = new Random(1);
  private held: Group = [];
  /** The T-Rexes that start off the border, with the `held` ones first. */
  private inland: Group = [];
  private cases: { readonly group: Group; readonly proof: Case }[] = [];
  /** The group likeliest to be captured comes first, because a better plan makes the other groups irrelevant. */
  private openGroups: OpenGroup[] = [];
  private abandoned: Group[] = [];
  private latestAttempt: BundleAttempt | undefined;

  constructor(relaxation: Relaxation, start: Solution) {
    const { park } = relaxation;
    this.park = park;
    this.relaxation = relaxation;
    this.board = park.size <= MAX_BOARD_SIZE ? new Board(park) : undefined;
    this.best = solutionOf(park, start.drops);
    this.adopt(this.best);
  }

  /** Does a little work to narrow the gap between the plan and the bound. Returns false if no work is left. */
  step(): boolean {
    if (this.best.optimal) return false;
    const { cases, openGroups, abandoned, inland, best } = this;
    const known = [...[...cases, ...openGroups].map(({ group }) => group), ...abandoned];
    const group = openGroups.length < MAX_OPEN_GROUPS ? groupAvoiding(inland, known, best.captured + 1) : undefined;
    if (group) this.examine(group);
    else if (openGroups.length > 0) this.advanceSplitting(openGroups[0]);
    return group !== undefined || openGroups.length > 0;
  }

  /** Adopts a plan if it beats the best plan, and returns whether it did. */
  offer(plan: Plan): boolean {
    const found = solutionOf(this.park, plan, this.best.upperBound);
    if (found.captured > found.upperBound) throw new Error('a plan beats the upper bound that was proven');
    const isBetter = found.captured > this.best.captured;
    if (isBetter) this.adopt(found);
    return isBetter;
  }

  private examine(group: Group): void {
    const { relaxation } = this;
    const attempt = (this.latestAttempt = relaxation.tighten(
      relaxation.begin(group, this.latestAttempt),
      MIN_GAIN_FOR_NEW_GROUP,
    ));
    if (attempt.bundle) return this.record(this.shrink(attempt, attempt.bundle));
    const openGroup = {
      group,
      dropsPerHour: dropsNeededBy(attempt),
      splitting: new Splitter(relaxation).buildCase(attempt),
    };
    this.openGroups = [...this.openGroups, openGroup].toSorted((a, b) => a.dropsPerHour - b.dropsPerHour);
    this.advanceSplitting(openGroup);
  }

  /**
   * Removes T-Rexes while a bundle still holds, because the case of a smaller group covers more of the larger groups.
   */
  private shrink(attempt: BundleAttempt, bundle: Bundle): Bundle {
    const lightest = lightestRex(bundle);
    const smaller = groupOf(bundle).filter((rex) => rex !== lightest);
    const isHopeless = [this.held, ...this.openGroups.map(({ group }) => group)].some((group) =>
      contains(group, smaller),
    );
    if (isHopeless || this.inland.length - this.held.length < MIN_ESCAPES_TO_SHRINK) return bundle;
    const next = this.relaxation.tighten(this.relaxation.begin(smaller, attempt), MIN_GAIN_FOR_SHRINKING);
    return next.bundle ? this.shrink(next, next.bundle) : bundle;
  }

  private advanceSplitting(openGroup: OpenGroup): void {
    const { done, value } = openGroup.splitting.next();
    if (!done) return this.lookForPlan(value);
    this.openGroups = this.openGroups.filter((other) => other !== openGroup);
    if (value) this.record(value);
    else this.abandoned.push(openGroup.group);
  }

  private lookForPlan(attempt: BundleAttempt): void {
    const { park, board, random, relaxation } = this;
    const starts = relaxation.startsOf(attempt.group);
    const pens = Array.from({ length: RACING_PENS }, (): Pen => ({
      starts,
      wall: relaxation.wallOf(attempt, random.between(1, WALL_LEVELS - 1) / WALL_LEVELS),
    }));
    for (const { wall } of board ? race(board, pens, RACE_STEPS, random, new Budget(Infinity)) : pens)
      if (this.offer(planOfWall(park, starts, wall))) return;
  }

  private adopt(solution: Solution): void {
    const { park } = this;
    const isHeld = replay(park, solution.drops).map(({ escapeHour }) => escapeHour === null);
    const others = startCells(park).flatMap((cell, rex) => (isBorder(park.size, cell) || isHeld[rex] ? [] : [rex]));
    this.best = { ...this.best, ...solution };
    this.held = [...isHeld.keys()].filter((rex) => isHeld[rex]);
    this.inland = [...this.held, ...others];
    this.openGroups = [];
    this.abandoned = [];
  }

  private record(proof: Case): void {
    const group = groupOf(proof);
    this.cases = [...this.cases.filter((other) => !contains(other.group, group)), { group, proof }];
    this.openGroups = this.openGroups.filter((openGroup) => !contains(openGroup.group, group));
    const groups = this.cases.map((each) => each.group);
    let { upperBound } = this.best;
    while (!groupAvoiding(this.inland, groups, upperBound)) upperBound--;
    if (upperBound === this.best.upperBound) return;
    const cases = this.cases.filter((each) => each.group.length <= upperBound + 1).map((each) => each.proof);
    const certificate: Certificate = { formatVersion: 1, upperBound, cases };
    checkCertificate(this.park, certificate);
    this.best = { ...solutionOf(this.park, this.best.drops, upperBound), certificate };
  }
}
