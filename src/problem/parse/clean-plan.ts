// A fast path for parsing plans. A batch reads thousands, and nearly all are exactly as `formatPlan` would write them.
// One tight loop reads such plans in a third of the scanner's time. It reports no faults: parse-plan.ts reads any other
// output again, with the scanner.
import type { Park, Plan, Square } from '../park.js';

const LF = 10;
const SPACE = 32;
const ZERO = 48;
/** Contest parks have fewer squares than this, and their numbers are shorter. */
const MAX_CELLS = 1024;
const MAX_DIGITS = 3;

/** The cells on which a drop would cause a diagnostic: obstacles, T-Rexes' starts, and earlier drops. */
const taken: Uint8Array = new Uint8Array(MAX_CELLS);

/** Returns the plan if it is valid, is in the canonical form, and would cause no warning. */
export function readCleanPlan({ size, obstacles, rexes }: Park, bytes: Uint8Array): Plan | undefined {
  if (size * size > MAX_CELLS) return undefined;
  taken.set(obstacles);
  for (let rex = 0; rex < rexes.length; rex++) taken[rexes[rex].row * size + rexes[rex].column] = 1;

  const plan: Square[] = [];
  let count = -1;
  let column = -1;
  let value = 0;
  let digits = 0;
  for (let at = 0, end = bytes.length; at < end; at++) {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= ZERO + 9) {
      if (digits === MAX_DIGITS || (digits > 0 && value === 0)) return undefined;
      value = value * 10 + byte - ZERO;
      digits++;
      continue;
    }
    const endsLine = count < 0 || column >= 0;
    if (digits === 0 || byte !== (endsLine ? LF : SPACE)) return undefined;
    if (count < 0) count = value;
    else if (value >= size) return undefined;
    else if (column < 0) column = value;
    else {
      if (taken[value * size + column]++ > 0) return undefined;
      plan.push({ column, row: value });
      column = -1;
    }
    value = digits = 0;
  }
  return digits === 0 && column < 0 && plan.length === count ? plan : undefined;
}
