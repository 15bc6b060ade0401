import { MAX_SPLIT_DEPTH, type Case } from '../../problem/proof/certificate.js';
import { squareOf, type Park } from '../../problem/park.js';
import { passesChecker } from './bundle.js';
import { dropsNeededBy, type BundleAttempt, type Relaxation } from './relaxation.js';
import { cellOfCellHour, hourOfCellHour, cellHourOf, Wetness } from './routes.js';

/** A slot that is only partly wet, and so can be split on. */
interface SplitChoice {
  readonly slot: number;
  readonly wetness: number;
  /** The weight of the routes that a drop on it cuts. */
  readonly load: number;
}

interface Fork {
  readonly slot: number;
  readonly wet: BundleAttempt;
  readonly dry: BundleAttempt;
  /** The product of what the two sides gained, or Infinity if both hold. */
  readonly gain: number;
}

const NEARLY_WHOLE = 1e-4;
/** Splitting soon beats adding routes until they stop helping. */
const MIN_GAIN = 1;
/** Of this many promising slots, a few that were never tried are tried at each split. */
const SHORTLIST = 8;
const NEW_TRIALS = 3;
/** A slot is tried again if its record promises this many times the best gain so far. */
const WORTH_ANOTHER_TRIAL = 2;
/** A trial's gain counts from this little, and up to this far beyond the park's drops an hour. */
const MIN_TRIAL_GAIN = 1e-4;
const OVERSHOOT = 0.02;

const doubtOf = ({ wetness }: SplitChoice): number => wetness * (1 - wetness);

function ranked(candidates: readonly SplitChoice[], score: (candidate: SplitChoice) => number): SplitChoice[] {
  return candidates.toSorted((a, b) => doubtOf(b) * score(b) - doubtOf(a) * score(a));
}

function findSplitChoices(park: Park, { relaxed, sides }: BundleAttempt): SplitChoice[] {
  if (!relaxed || sides.length === MAX_SPLIT_DEPTH) return [];
  const entering = new Map<number, number>();
  for (const [path, weight] of relaxed.weights) {
    for (const slot of path.map((cell, hour) => cellHourOf(park, cell, hour)))
      entering.set(slot, (entering.get(slot) ?? 0) + weight);
  }
  const water = new Wetness(park, relaxed.watering);
  return [...relaxed.watering.keys()].flatMap((slot) => {
    const [cell, hour] = [cellOfCellHour(park, slot), hourOfCellHour(park, slot)];
    const wetness = water.at(cell, hour);
    let load = 0;
    for (let later = hour; later <= relaxed.hours; later++) load += entering.get(cellHourOf(park, cell, later)) ?? 0;
    return wetness > NEARLY_WHOLE && wetness < 1 - NEARLY_WHOLE ? [{ slot, wetness, load }] : [];
  });
}

/** Splits a group for which no one bundle is enough. */
export class Splitter {
  private readonly relaxation: Relaxation;
  /** By slot: what each side gained in earlier trials, for each part of a drop that it moved. */
  private readonly gains: Map<number, { readonly wet: number; readonly dry: number }> = new Map();

  constructor(relaxation: Relaxation) {
    this.relaxation = relaxation;
  }

  /**
   * Splits until every side has a bundle. It pauses at each side that has none, whose watering hints at a plan.
   * It gives undefined at a side that cannot be split: as a rule, that watering is a plan.
   */
  *close(first: BundleAttempt): Generator<BundleAttempt, Case | undefined, void> {
    const { relaxation } = this;
    const { park } = relaxation;
    if (first.sides.length === 0) yield first;
    let attempt = relaxation.tighten(first.sides.length === 0 ? relaxation.fixFirstHalf(first) : first, MIN_GAIN);
    // With nothing to split on, more routes are the only way forward.
    for (; !attempt.bundle; attempt = relaxation.round(attempt)) {
      yield attempt;
      if (attempt.settled || findSplitChoices(park, attempt).length > 0) break;
    }
    if (attempt.bundle) return attempt.bundle;

    const fork = this.choose(attempt);
    // One side may hold without its assumption, and then the split is not needed.
    const wet = fork && (yield* this.close(fork.wet));
    if (!wet || passesChecker(park, wet, attempt.sides)) return wet;
    const dry = yield* this.close(fork.dry);
    if (!dry || passesChecker(park, dry, attempt.sides)) return dry;
    const { column, row } = squareOf(park.size, cellOfCellHour(park, fork.slot));
    return { square: [column, row], hour: hourOfCellHour(park, fork.slot), wet, dry };
  }

  /** Solves both sides with the routes in hand, and remembers what they gained. */
  private tryOut(attempt: BundleAttempt, { slot, wetness }: SplitChoice): Fork {
    const { relaxation, gains } = this;
    const { park } = relaxation;
    const [cell, hour] = [cellOfCellHour(park, slot), hourOfCellHour(park, slot)];
    const [wet, dry] = [true, false].map((isWet) => relaxation.assume(attempt, { cell, hour, wet: isWet }));
    const [wetGain, dryGain] = [wet, dry].map((side) =>
      Math.max(MIN_TRIAL_GAIN, Math.min(dropsNeededBy(side), park.dropsPerHour + OVERSHOOT) - dropsNeededBy(attempt)),
    );
    const now = { wet: wetGain / (1 - wetness), dry: dryGain / wetness };
    const before = gains.get(slot) ?? now;
    gains.set(slot, { wet: (before.wet + now.wet) / 2, dry: (before.dry + now.dry) / 2 });
    return { slot, wet, dry, gain: wet.bundle && dry.bundle ? Infinity : wetGain * dryGain };
  }

  /** Tries the slot with the best record, and some new ones with much weight through them. */
  private choose(attempt: BundleAttempt): Fork | undefined {
    const { gains } = this;
    const candidates = findSplitChoices(this.relaxation.park, attempt);
    if (candidates.length === 0) return undefined;
    const recordOf = ({ slot }: SplitChoice): number => (gains.get(slot)?.wet ?? 0) * (gains.get(slot)?.dry ?? 0);
    const heavy = ranked(candidates, ({ load }) => load * load);
    // Cells that are equally wet are mostly parts of one wall, and trying one of them is enough.
    const distinct = heavy.filter(
      (one) => heavy.find(({ wetness }) => Math.abs(wetness - one.wetness) < NEARLY_WHOLE) === one,
    );
    const untried = distinct.slice(0, SHORTLIST).filter(({ slot }) => !gains.has(slot));
    const known = ranked(candidates, recordOf).filter(({ slot }) => gains.has(slot));

    const [first, ...others] = [...known.slice(0, 1), ...untried.slice(0, NEW_TRIALS)];
    const better = (fork: Fork, candidate: SplitChoice): Fork => {
      const other = fork.gain < Infinity ? this.tryOut(attempt, candidate) : fork;
      return other.gain > fork.gain ? other : fork;
    };
    const best = others.reduce(better, this.tryOut(attempt, first));
    const [rival] = ranked(candidates, recordOf);
    const isWorthIt = rival.slot !== best.slot && doubtOf(rival) * recordOf(rival) > WORTH_ANOTHER_TRIAL * best.gain;
    return isWorthIt ? better(best, rival) : best;
  }
}
