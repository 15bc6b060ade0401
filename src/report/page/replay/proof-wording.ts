// Why no plan captures every T-Rex, in words.
import type { Assumption, CheckedCase, Leaf } from '../../../problem/proof/certificate.js';
import { dropsNeeded, formatDropsNeeded } from '../../../problem/proof/certificate-view.js';
import { cellOf, describeSquare, isBorder, type Park } from '../../../problem/park.js';
import { plural } from '../../../problem/text.js';

export function nameRexes(rexes: readonly number[]): string {
  const numbers = rexes.map((rex) => rex + 1);
  if (numbers.length === 1) return `T-Rex ${numbers[0]}`;
  return `T-Rexes ${numbers.slice(0, -1).join(', ')} and ${numbers.at(-1)}`;
}

export function rexesOnBorder({ size, rexes }: Park): number[] {
  return [...rexes.keys()].filter((rex) => isBorder(size, cellOf(size, rexes[rex])));
}

export function describeBorder(rexes: readonly number[]): string {
  const [start, them] = rexes.length === 1 ? ['starts', 'it'] : ['start', 'them'];
  return `${nameRexes(rexes)} ${start} on the border, so nothing can hold ${them}.`;
}

export function describeAssumptions(assumptions: readonly Assumption[]): string {
  const one = (square: Assumption): string =>
    `${describeSquare(square)} is ${square.wet ? 'wet by' : 'still dry in'} hour ${square.hour}`;
  return `If ${assumptions.map(one).join(', and ')}`;
}

function isContradiction({ assumptions }: Leaf): boolean {
  const rulesOut = (wet: Assumption, dry: Assumption): boolean =>
    wet.wet && !dry.wet && wet.column === dry.column && wet.row === dry.row && wet.hour <= dry.hour;
  return assumptions.some((wet) => assumptions.some((dry) => rulesOut(wet, dry)));
}

/** Describes what a case proves, with no arithmetic. */
export function describeGroup({ dropsPerHour }: Park, { group }: CheckedCase): string {
  const who = group.length === 1 ? `${nameRexes(group)}: it has` : `these ${group.length} together: they have`;
  return `No plan captures ${who} too many ways out for ${plural(dropsPerHour, 'drop')} an hour.`;
}

/** Describes the arithmetic of one bundle, starting with the assumptions of any splits above it. */
export function describeLeaf(park: Park, { group }: CheckedCase, leaf: Leaf): string {
  const { assumptions } = leaf;
  const start = assumptions.length === 0 ? 'Holding' : `${describeAssumptions(assumptions)}, holding`;
  const them = group.length === 1 ? nameRexes(group) : `these ${group.length}`;
  if (isContradiction(leaf)) return `${describeAssumptions(assumptions)}: no plan can do both.`;
  if (dropsNeeded(leaf) === Infinity) return `${start} ${them} cannot be done with any number of drops.`;
  const supply = `there ${park.dropsPerHour === 1 ? 'is' : 'are'} ${park.dropsPerHour}`;
  return `${start} ${them} takes at least ${formatDropsNeeded(park, leaf)} drops an hour, and ${supply}.`;
}

/** Describes how the cases together prove the upper bound. */
export function describeBound(cases: number, best: number): string {
  const conclusion = `So no plan captures more than ${best}.`;
  if (cases === 1) return `To capture ${best + 1}, a plan would have to hold this group. ${conclusion}`;
  return `To capture ${best + 1}, a plan would have to hold one of ${plural(cases, 'group')}, and none can be held. ${conclusion}`;
}
