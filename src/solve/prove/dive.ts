import type { BundleAttempt, Relaxation } from './relaxation.js';
import { cellOfSlot, hourOfSlot } from './routes.js';
import { candidatesOf } from './splits.js';

// How fast an attempt must close its gap to go on: at the start, and after each step down.
const FIRST_GAIN = 0.3;
const LATER_GAIN = 1;

/**
 * Rounds a watering towards a plan: it makes the wettest slot whole, and solves again. It never turns back, so it proves
 * nothing, but it gets deep long before the splits do. It pauses at each watering, and ends where the routes win.
 */
export function* dive(relaxation: Relaxation, first: BundleAttempt): Generator<BundleAttempt, void, void> {
  const { park } = relaxation;
  for (let attempt = relaxation.tighten(relaxation.fixFirstHalf(first), FIRST_GAIN); !attempt.bundle;) {
    yield attempt;
    const [wettest] = candidatesOf(park, attempt).toSorted((a, b) => b.wetness - a.wetness);
    if (!wettest) {
      if (attempt.settled) return;
      attempt = relaxation.round(attempt);
      continue;
    }
    const place = { cell: cellOfSlot(park, wettest.slot), hour: hourOfSlot(park, wettest.slot) };
    const wet = relaxation.tighten(relaxation.assume(attempt, { ...place, wet: true }), LATER_GAIN);
    attempt = wet.bundle ? relaxation.tighten(relaxation.assume(attempt, { ...place, wet: false }), LATER_GAIN) : wet;
  }
}
