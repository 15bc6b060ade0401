import { checkCertificate, type Case, type Certificate } from '../../problem/certificate.js';
import { isBorder, startCells, type Park, type Plan } from '../../problem/park.js';
import { Random } from '../../problem/random.js';
import { replay } from '../../problem/replay.js';
import { Board } from '../anneal/board.js';
import { MAX_BOARD_SIZE } from '../anneal/flood-kernel.js';
import type { Group } from '../anneal/groups.js';
import { race, type Pen } from '../anneal/race.js';
import { Budget } from '../budget.js';
import { solutionOf, type ProvenSolution, type Solution } from '../solution.js';
import { planOfWall } from '../wall.js';
import { contains, groupAvoiding } from './cover.js';
import type { LinearSolver } from './linear.js';
import { Relaxation, type Attempt } from './relaxation.js';
import { splitUntilHeld } from './splits.js';

/** A group for which no one bundle was found. */
interface Doubt {
  readonly first: Attempt;
  readonly splitting: Generator<Attempt, Case | undefined, void>;
  turns: number;
}

const FIRST_GAIN = 0.3;
const SHRINK_GAIN = 1;
const PENS = 9;
const PEN_STEPS = 2000;

function groupOf(part: Case): Group {
  return [
    ...new Set('routes' in part ? part.routes.map(({ rex }) => rex) : [...groupOf(part.wet), ...groupOf(part.dry)]),
  ];
}

class Search {
  best: ProvenSolution;
  readonly relaxation: Relaxation;
  private readonly park: Park;
  private readonly board: Board | undefined;
  private readonly random: Random = new Random(1);
  private held: Group = [];
  /** The T-Rexes that start off the border, with the `held` ones first. */
  private candidates: Group = [];
  private cases: { readonly group: Group; readonly proof: Case }[] = [];
  private doubts: Doubt[] = [];
  private abandoned: Group[] = [];
  private last: Attempt | undefined;

  constructor(park: Park, start: Solution, solver: LinearSolver) {
    this.park = park;
    this.relaxation = new Relaxation(park, solver);
    this.board = park.size <= MAX_BOARD_SIZE ? new Board(park) : undefined;
    this.best = solutionOf(park, start.drops);
    this.adopt(this.best);
  }

  /** Does a little work. False if there is none left. */
  step(): boolean {
    const known = [
      ...this.cases.map(({ group }) => group),
      ...this.doubts.map(({ first }) => first.group),
      ...this.abandoned,
    ];
    const group = this.doubts.length < 8 ? groupAvoiding(this.candidates, known, this.best.captured + 1) : undefined;
    if (group) this.examine(group);
    else if (this.doubts.length > 0) this.pursue(this.doubts[0]);
    else return false;
    return true;
  }

  private examine(group: Group): void {
    const { relaxation } = this;
    const first = (this.last = relaxation.tighten(relaxation.begin(group, this.last), FIRST_GAIN));
    if (first.bundle) return this.record(this.shrink(first));
    const need = (doubt: Doubt): number => doubt.first.relaxed?.dropsPerHour ?? 0;
    const doubt = { first, splitting: splitUntilHeld(relaxation, first), turns: 0 };
    this.doubts = [...this.doubts, doubt].toSorted((a, b) => need(a) - need(b));
    this.pursue(doubt);
  }

  private shrink(whole: Attempt): Case {
    let attempt = whole;
    for (let fails = 0; this.candidates.length - this.best.captured > 2 && fails < 1;) {
      const routes = attempt.bundle!.routes;
      const group = groupOf(attempt.bundle!);
      const share = (rex: number): number =>
        routes.reduce((sum, route) => sum + (route.rex === rex ? route.weight : 0), 0);
      const smaller = group
        .toSorted((a, b) => share(a) - share(b))
        .map((rex) => group.filter((other) => other !== rex))
        .filter((part) => !contains(this.held, part) && !this.doubts.some(({ first }) => contains(first.group, part)))[
        fails
      ];
      if (!smaller) break;
      const next = this.relaxation.tighten(this.relaxation.begin(smaller, attempt), SHRINK_GAIN);
      if (next.bundle) attempt = next;
      else fails++;
    }
    return attempt.bundle!;
  }

  private pursue(doubt: Doubt): void {
    const { done, value } = doubt.splitting.next();
    if (!done) return this.lookForPlan(value, doubt.turns++);
    this.doubts = this.doubts.filter((other) => other !== doubt);
    if (value) this.record(value);
    else this.abandoned.push(doubt.first.group);
  }

  private lookForPlan(attempt: Attempt, turn: number): void {
    const { park, board, random } = this;
    const starts = this.relaxation.startsOf(attempt.group);
    const pens: Pen[] = Array.from({ length: PENS }, () => ({
      starts,
      wall: this.relaxation.wallOf(attempt, (1 + random.below(99)) / 100),
    }));
    const steps = turn === 0 ? PEN_STEPS * 2 : PEN_STEPS;
    const runners = board ? race(board, pens, steps, random, new Budget(Infinity)) : pens;
    for (const pen of runners) {
      if ('buildable' in pen && !pen.buildable) continue;
      if (this.offer(planOfWall(park, pen.starts, pen.wall))) return;
    }
  }

  private offer(plan: Plan): boolean {
    const found = solutionOf(this.park, plan, this.best.upperBound);
    if (found.captured <= this.best.captured) return false;
    if (found.captured > found.upperBound) throw new Error('a plan beats the upper bound that was proven');
    this.adopt(found);
    return true;
  }

  private adopt(solution: Solution): void {
    const { park } = this;
    const fates = replay(park, solution.drops);
    const others = startCells(park).flatMap((cell, rex) =>
      isBorder(park.size, cell) || fates[rex].escapeHour === null ? [] : [rex],
    );
    this.best = { ...this.best, ...solution };
    this.held = [...fates.keys()].filter((rex) => fates[rex].escapeHour === null);
    this.candidates = [...this.held, ...others];
    this.doubts = [];
    this.abandoned = [];
  }

  private record(proof: Case): void {
    const group = groupOf(proof);
    this.cases = [...this.cases.filter((other) => !contains(other.group, group)), { group, proof }];
    this.doubts = this.doubts.filter(({ first }) => !contains(first.group, group));
    const groups = this.cases.map((each) => each.group);
    let { upperBound } = this.best;
    while (!groupAvoiding(this.candidates, groups, upperBound)) upperBound--;
    if (upperBound === this.best.upperBound) return;
    const cases = this.cases.filter((each) => each.group.length <= upperBound + 1).map((each) => each.proof);
    const certificate: Certificate = { formatVersion: 1, upperBound, cases };
    checkCertificate(this.park, certificate);
    this.best = { ...solutionOf(this.park, this.best.drops, upperBound), certificate };
  }
}

/** Narrows the gap between a plan and the upper bound from both sides, and yields each gain. */
export function* certify(
  park: Park,
  start: Solution,
  solver: LinearSolver,
  mostPivots: number,
): Generator<ProvenSolution> {
  const search = new Search(park, start, solver);
  for (let known = search.best; !known.optimal && search.relaxation.pivots < mostPivots && search.step();) {
    if (search.best !== known) yield (known = search.best);
  }
}
