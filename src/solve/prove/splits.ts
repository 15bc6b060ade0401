import { MAX_SPLIT_DEPTH, type Case } from '../../problem/certificate.js';
import { squareOf, type Park } from '../../problem/park.js';
import type { Attempt, Relaxation } from './relaxation.js';
import { cellOfSlot, hourOfSlot, Wetness } from './routes.js';

const NEARLY_WHOLE = 1e-4;
/** Splitting soon beats adding routes until they stop helping. */
const LEAST_GAIN = 1;

/** The slot to ask about: one that is only partly wet, with much weight through it. Early hours carry the most. */
function slotToSplit(park: Park, { relaxed }: Attempt): number | undefined {
  if (!relaxed) return undefined;
  const wetness = new Wetness(park, relaxed.watering);
  let best: { slot: number; score: number } | undefined;
  for (const slot of relaxed.watering.keys()) {
    const [cell, hour] = [cellOfSlot(park, slot), hourOfSlot(park, slot)];
    const wet = wetness.at(cell, hour);
    if (wet < NEARLY_WHOLE || wet > 1 - NEARLY_WHOLE) continue;
    let load = 0;
    for (const [path, weight] of relaxed.weights) if (path.indexOf(cell) >= hour) load += weight;
    const score = wet * (1 - wet) * load * load * load;
    if (!best || score > best.score) best = { slot, score };
  }
  return best?.slot;
}

/**
 * Splits until every side has a bundle. It pauses at each side that has none, whose watering hints at a plan.
 * It gives undefined at a side that cannot be split: as a rule, that watering is a plan.
 */
export function* splitUntilHeld(relaxation: Relaxation, first: Attempt): Generator<Attempt, Case | undefined, void> {
  const { park } = relaxation;
  let attempt = relaxation.tighten(first, LEAST_GAIN);
  while (!attempt.bundle && !attempt.settled && slotToSplit(park, attempt) === undefined) {
    attempt = relaxation.round(attempt);
  }
  if (attempt.bundle) return attempt.bundle;
  yield attempt;
  const slot = slotToSplit(park, attempt);
  if (slot === undefined || attempt.sides.length === MAX_SPLIT_DEPTH) return undefined;
  const [cell, hour] = [cellOfSlot(park, slot), hourOfSlot(park, slot)];
  const wet = yield* splitUntilHeld(relaxation, relaxation.assume(attempt, { cell, hour, wet: true }));
  const dry = wet && (yield* splitUntilHeld(relaxation, relaxation.assume(attempt, { cell, hour, wet: false })));
  const { column, row } = squareOf(park.size, cell);
  return wet && dry && { square: [column, row], hour, wet, dry };
}
