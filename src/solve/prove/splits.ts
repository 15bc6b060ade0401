import { MAX_SPLIT_DEPTH, type Case } from '../../problem/proof/certificate.js';
import { squareOf, type Park } from '../../problem/park.js';
import { passesChecker } from './bundle.js';
import { dropsNeededBy, type BundleAttempt, type Relaxation } from './relaxation.js';
import { cellOfCellHour, hourOfCellHour, cellHourOf, Wetness } from './routes.js';

/** A cell-hour that is only partly wet, and so can be split on. */
interface SplitChoice {
  readonly cellHour: number;
  readonly wetness: number;
  /** The weight of the routes that a drop on this cell-hour cuts. */
  readonly load: number;
}

interface Branching {
  readonly cellHour: number;
  readonly wet: BundleAttempt;
  readonly dry: BundleAttempt;
  /** The product of the two branches' gains in lower bound, or Infinity if both branches have a bundle. */
  readonly gain: number;
}

const INTEGRALITY_TOLERANCE = 1e-4;
/** This `minGain` is high, because splitting early is faster than adding routes until they stop helping. */
const MIN_GAIN = 1;
/** At each split, up to MAX_NEW_TRIALS of this many promising cell-hours are tried for the first time. */
const SHORTLIST_LENGTH = 8;
const MAX_NEW_TRIALS = 3;
/** A cell-hour is tried again if its pseudo-cost predicts more than this many times the best gain so far. */
const RETRIAL_FACTOR = 2;
/** A trial's gain is at least this, so that a product of gains is never 0. */
const MIN_TRIAL_GAIN = 1e-4;
/** A trial's lower bound counts only up to this far above the park's drops an hour. */
const MAX_TRIAL_OVERSHOOT = 0.02;

const fractionalityOf = ({ wetness }: SplitChoice): number => wetness * (1 - wetness);

function ranked(candidates: readonly SplitChoice[], score: (candidate: SplitChoice) => number): SplitChoice[] {
  return candidates.toSorted((a, b) => fractionalityOf(b) * score(b) - fractionalityOf(a) * score(a));
}

function findSplitChoices(park: Park, { lpSolution, assumptions }: BundleAttempt): SplitChoice[] {
  if (!lpSolution || assumptions.length === MAX_SPLIT_DEPTH) return [];
  const entering = new Map<number, number>();
  for (const [path, weight] of lpSolution.weights) {
    for (const cellHour of path.map((cell, hour) => cellHourOf(park, cell, hour)))
      entering.set(cellHour, (entering.get(cellHour) ?? 0) + weight);
  }
  const water = new Wetness(park, lpSolution.watering);
  return [...lpSolution.watering.keys()].flatMap((cellHour) => {
    const [cell, hour] = [cellOfCellHour(park, cellHour), hourOfCellHour(park, cellHour)];
    const wetness = water.at(cell, hour);
    let load = 0;
    for (let later = hour; later <= lpSolution.hours; later++) load += entering.get(cellHourOf(park, cell, later)) ?? 0;
    return wetness > INTEGRALITY_TOLERANCE && wetness < 1 - INTEGRALITY_TOLERANCE ? [{ cellHour, wetness, load }] : [];
  });
}

/** Builds a tree of splits, by branch and bound, for a group that no single bundle is enough for. */
export class Splitter {
  private readonly relaxation: Relaxation;
  /** For each cell-hour, each branch's gain in earlier trials, per unit of change in the cell's wetness. */
  private readonly pseudoCosts: Map<number, { readonly wet: number; readonly dry: number }> = new Map();

  constructor(relaxation: Relaxation) {
    this.relaxation = relaxation;
  }

  /**
   * Splits until every branch has a bundle. It yields each branch that has none, whose watering may lead to a plan. It
   * returns undefined if a branch cannot be split, which usually means that the branch's watering is a plan.
   */
  *buildCase(first: BundleAttempt): Generator<BundleAttempt, Case | undefined, void> {
    const { relaxation } = this;
    const { park } = relaxation;
    if (first.assumptions.length === 0) yield first;
    let attempt = relaxation.tighten(first.assumptions.length === 0 ? relaxation.fixFirstHalf(first) : first, MIN_GAIN);
    // With nothing to split on, more routes are the only way forward.
    for (; !attempt.bundle; attempt = relaxation.addRoutes(attempt)) {
      yield attempt;
      if (attempt.isExhausted || findSplitChoices(park, attempt).length > 0) break;
    }
    if (attempt.bundle) return attempt.bundle;

    const branching = this.choose(attempt);
    // One branch may hold without its assumption, and then the split is not needed.
    const wet = branching && (yield* this.buildCase(branching.wet));
    if (!wet || passesChecker(park, wet, attempt.assumptions)) return wet;
    const dry = yield* this.buildCase(branching.dry);
    if (!dry || passesChecker(park, dry, attempt.assumptions)) return dry;
    const { column, row } = squareOf(park.size, cellOfCellHour(park, branching.cellHour));
    return { square: [column, row], hour: hourOfCellHour(park, branching.cellHour), wet, dry };
  }

  /** Solves both branches with no new routes, and updates the pseudo-costs. */
  private strongBranch(attempt: BundleAttempt, { cellHour, wetness }: SplitChoice): Branching {
    const { relaxation, pseudoCosts } = this;
    const { park } = relaxation;
    const [cell, hour] = [cellOfCellHour(park, cellHour), hourOfCellHour(park, cellHour)];
    const [wet, dry] = [true, false].map((isWet) => relaxation.assume(attempt, { cell, hour, wet: isWet }));
    const [wetGain, dryGain] = [wet, dry].map((branch) =>
      Math.max(
        MIN_TRIAL_GAIN,
        Math.min(dropsNeededBy(branch), park.dropsPerHour + MAX_TRIAL_OVERSHOOT) - dropsNeededBy(attempt),
      ),
    );
    const now = { wet: wetGain / (1 - wetness), dry: dryGain / wetness };
    const before = pseudoCosts.get(cellHour) ?? now;
    pseudoCosts.set(cellHour, { wet: (before.wet + now.wet) / 2, dry: (before.dry + now.dry) / 2 });
    return { cellHour, wet, dry, gain: wet.bundle && dry.bundle ? Infinity : wetGain * dryGain };
  }

  /** Tries the cell-hour with the best pseudo-cost, and up to 3 untried cell-hours with a high load. */
  private choose(attempt: BundleAttempt): Branching | undefined {
    const { pseudoCosts } = this;
    const candidates = findSplitChoices(this.relaxation.park, attempt);
    if (candidates.length === 0) return undefined;
    const pseudoCostOf = ({ cellHour }: SplitChoice): number =>
      (pseudoCosts.get(cellHour)?.wet ?? 0) * (pseudoCosts.get(cellHour)?.dry ?? 0);
    const heavy = ranked(candidates, ({ load }) => load * load);
    // Cells that are equally wet are mostly parts of one wall, and trying one of them is enough.
    const distinct = heavy.filter(
      (one) => heavy.find(({ wetness }) => Math.abs(wetness - one.wetness) < INTEGRALITY_TOLERANCE) === one,
    );
    const untried = distinct.slice(0, SHORTLIST_LENGTH).filter(({ cellHour }) => !pseudoCosts.has(cellHour));
    const known = ranked(candidates, pseudoCostOf).filter(({ cellHour }) => pseudoCosts.has(cellHour));

    const [first, ...others] = [...known.slice(0, 1), ...untried.slice(0, MAX_NEW_TRIALS)];
    const better = (branching: Branching, candidate: SplitChoice): Branching => {
      const other = branching.gain < Infinity ? this.strongBranch(attempt, candidate) : branching;
      return other.gain > branching.gain ? other : branching;
    };
    const best = others.reduce(better, this.strongBranch(attempt, first));
    const [rival] = ranked(candidates, pseudoCostOf);
    const isWorthIt =
      rival.cellHour !== best.cellHour && fractionalityOf(rival) * pseudoCostOf(rival) > RETRIAL_FACTOR * best.gain;
    return isWorthIt ? better(best, rival) : best;
  }
}
