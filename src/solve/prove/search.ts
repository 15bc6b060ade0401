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

/** A group for which no one bundle was found. Either it needs splits, or it can be captured. */
interface Doubt {
  readonly group: Group;
  readonly dropsPerHour: number;
  readonly splitting: Generator<BundleAttempt, Case | undefined, void>;
}

// How fast an attempt must close its gap to go on: for a new group, and for one that is being shrunk.
const FIRST_GAIN = 0.3;
const SHRINK_GAIN = 1;
/** With fewer T-Rexes given up there are few groups, and a case for each costs less than shrinking. */
const GIVEN_UP_TO_SHRINK = 4;
/** New groups wait while this many are in doubt. */
const MAX_DOUBTS = 8;
/** Each watering starts a race of pens, which begin where it is. A few long runs find more plans than many short ones. */
const RACING_PENS = 3;
const RACE_STEPS = 10_000;
const WALL_LEVELS = 100;

function groupOf(part: Case): Group {
  const rexes = 'routes' in part ? part.routes.map(({ rex }) => rex) : [...groupOf(part.wet), ...groupOf(part.dry)];
  return [...new Set(rexes)];
}

function lightestRex(bundle: Bundle): number {
  const share = (rex: number): number =>
    bundle.routes.reduce((sum, route) => sum + (route.rex === rex ? route.weight : 0), 0);
  return groupOf(bundle).toSorted((a, b) => share(a) - share(b))[0];
}

/** Takes the groups of one T-Rex more than the best plan holds, and finds a case or a plan for each. */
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
  /** The likeliest to be captured comes first: a better plan makes the others needless. */
  private doubts: Doubt[] = [];
  private abandoned: Group[] = [];
  private latest: BundleAttempt | undefined;

  constructor(relaxation: Relaxation, start: Solution) {
    const { park } = relaxation;
    this.park = park;
    this.relaxation = relaxation;
    this.board = park.size <= MAX_BOARD_SIZE ? new Board(park) : undefined;
    this.best = solutionOf(park, start.drops);
    this.adopt(this.best);
  }

  /** Does a little work to narrow the gap between the plan and the bound. False if there is none left. */
  step(): boolean {
    if (this.best.optimal) return false;
    const { cases, doubts, abandoned, inland, best } = this;
    const known = [...[...cases, ...doubts].map(({ group }) => group), ...abandoned];
    const group = doubts.length < MAX_DOUBTS ? groupAvoiding(inland, known, best.captured + 1) : undefined;
    if (group) this.examine(group);
    else if (doubts.length > 0) this.pursue(doubts[0]);
    return group !== undefined || doubts.length > 0;
  }

  /** Takes a plan if it beats the best one, and says whether it did. */
  offer(plan: Plan): boolean {
    const found = solutionOf(this.park, plan, this.best.upperBound);
    if (found.captured > found.upperBound) throw new Error('a plan beats the upper bound that was proven');
    const isBetter = found.captured > this.best.captured;
    if (isBetter) this.adopt(found);
    return isBetter;
  }

  private examine(group: Group): void {
    const { relaxation } = this;
    const attempt = (this.latest = relaxation.tighten(relaxation.begin(group, this.latest), FIRST_GAIN));
    if (attempt.bundle) return this.record(this.shrink(attempt, attempt.bundle));
    const doubt = { group, dropsPerHour: dropsNeededBy(attempt), splitting: new Splitter(relaxation).close(attempt) };
    this.doubts = [...this.doubts, doubt].toSorted((a, b) => a.dropsPerHour - b.dropsPerHour);
    this.pursue(doubt);
  }

  /** Leaves T-Rexes out for as long as a bundle holds: a smaller group is in more of the others. */
  private shrink(attempt: BundleAttempt, bundle: Bundle): Bundle {
    const lightest = lightestRex(bundle);
    const smaller = groupOf(bundle).filter((rex) => rex !== lightest);
    const isHopeless = [this.held, ...this.doubts.map(({ group }) => group)].some((group) => contains(group, smaller));
    if (isHopeless || this.inland.length - this.held.length < GIVEN_UP_TO_SHRINK) return bundle;
    const next = this.relaxation.tighten(this.relaxation.begin(smaller, attempt), SHRINK_GAIN);
    return next.bundle ? this.shrink(next, next.bundle) : bundle;
  }

  private pursue(doubt: Doubt): void {
    const { done, value } = doubt.splitting.next();
    if (!done) return this.lookForPlan(value);
    this.doubts = this.doubts.filter((other) => other !== doubt);
    if (value) this.record(value);
    else this.abandoned.push(doubt.group);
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
    this.doubts = [];
    this.abandoned = [];
  }

  private record(proof: Case): void {
    const group = groupOf(proof);
    this.cases = [...this.cases.filter((other) => !contains(other.group, group)), { group, proof }];
    this.doubts = this.doubts.filter((doubt) => !contains(doubt.group, group));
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
