// The certificate checker, which is the only code that a reader must trust to believe "optimal". It uses whole numbers
// only, and shares no code with the search. docs/proofs.md has the argument.
import { BlackoutError } from '../error.js';
import type { Park, Square } from '../park.js';

export interface Route {
  /** The T-Rex that the route starts from, counted from 0 in the park's order. */
  readonly rex: number;
  readonly weight: number;
  /** U, D, L and R. Step j is taken in hour j. */
  readonly steps: string;
}

export interface Bundle {
  readonly routes: readonly Route[];
}

/** Divides the plans into those in which `square` is wet by `hour`, and those in which it is still dry. */
export interface Split {
  readonly square: readonly [column: number, row: number];
  readonly hour: number;
  readonly wet: Case;
  readonly dry: Case;
}

/** Shows that the T-Rexes from which its routes start cannot all be captured. */
export type Case = Bundle | Split;

export interface Certificate {
  readonly formatVersion: 1;
  readonly upperBound: number;
  readonly cases: readonly Case[];
}

/** One side of a split. */
export interface Assumption extends Square {
  readonly hour: number;
  readonly wet: boolean;
}

/** A bundle that holds: `weight > W × cutPerDrop + cutByAssumed`, or no plan fits its assumptions. */
export interface Leaf {
  readonly assumptions: readonly Assumption[];
  /** `cells` has the start, and then the cell entered in each hour. */
  readonly routes: readonly (Route & { readonly cells: readonly number[] })[];
  readonly weight: number;
  /** The most weight that one drop an hour can cut. */
  readonly cutPerDrop: number;
  /** The weight that the drops on squares assumed wet can cut, minus what the drops that they replace could cut. */
  readonly cutByAssumed: number;
}

export interface CheckedCase {
  /** The T-Rexes that cannot all be captured, in order. */
  readonly group: readonly number[];
  readonly leaves: readonly Leaf[];
}

export interface CheckedCertificate {
  readonly upperBound: number;
  readonly cases: readonly CheckedCase[];
}

/** A certificate beyond these limits is refused, so that checking any input takes a few seconds at most. */
export const MAX_CERTIFICATE_BYTES: number = 32 * 2 ** 20;
export const MAX_SPLIT_DEPTH = 100;
const MAX_WORK = 100_000_000;
/** Costs, in units of work. Looking at one assumption in one hour, or at one member of a group, costs 1. */
const STEP_WORK = 10;
const NODE_WORK = 100;

const MOVES: ReadonlyMap<string, readonly [across: number, down: number]> = new Map([
  ['U', [0, -1]],
  ['D', [0, 1]],
  ['L', [-1, 0]],
  ['R', [1, 0]],
]);

type Spend = (work: number) => void;

function refuse(reason: string): never {
  throw new BlackoutError(`the certificate does not hold: ${reason}`);
}

function createWorkMeter(): Spend {
  let work = 0;
  return (more) => {
    if ((work += more) > MAX_WORK) refuse('it is too large to check');
  };
}

function isWhole(value: unknown, min: number, max: number = Number.MAX_SAFE_INTEGER): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

/** Sums and products of whole numbers are exact as long as every result passes this check. */
function exact(value: number): number {
  return Number.isSafeInteger(value) ? value : refuse('its sums reach 2^53');
}

function fieldsOf<Shape>(value: unknown): Partial<Record<keyof Shape, unknown>> {
  return typeof value === 'object' && value !== null ? value : {};
}

function followRoute({ size, obstacles, rexes }: Park, data: unknown, at: string, spend: Spend): Leaf['routes'][0] {
  const { rex, weight, steps } = fieldsOf<Route>(data);
  if (!isWhole(rex, 0, rexes.length - 1)) refuse(`${at} needs a "rex" from 0 to ${rexes.length - 1}`);
  if (!isWhole(weight, 1)) refuse(`${at} needs a whole "weight" from 1 to 2^53 - 1`);
  if (typeof steps !== 'string') refuse(`${at} needs "steps", as text`);
  spend(NODE_WORK + STEP_WORK * steps.length);
  let { column, row } = rexes[rex];
  const cells = [row * size + column];
  for (const step of steps) {
    const [across, down] = MOVES.get(step) ?? refuse(`${at} has a step that is not U, D, L or R`);
    column += across;
    row += down;
    if (Math.min(column, row) < 0 || Math.max(column, row) >= size) refuse(`${at} leaves the park`);
    if (obstacles[row * size + column]) refuse(`${at} enters an obstacle`);
    cells.push(row * size + column);
  }
  if (new Set(cells).size < cells.length) refuse(`${at} is on a square twice`);
  if (Math.min(column, row) > 0 && Math.max(column, row) < size - 1) refuse(`${at} does not end on the border`);
  return { rex, weight, steps, cells };
}

function checkBundle(
  park: Park,
  routes: Leaf['routes'],
  assumptions: readonly Assumption[],
  at: string,
  spend: Spend,
): Leaf {
  // A square with an assumption gets its drop after hour `dryUntil`, and by hour `wetBy`.
  const assumed = new Map<number, { dryUntil: number; wetBy: number; gain?: number }>();
  for (const { column, row, hour, wet } of assumptions) {
    const known = assumed.get(row * park.size + column) ?? { dryUntil: 0, wetBy: Infinity };
    if (wet) known.wetBy = Math.min(known.wetBy, hour);
    else known.dryUntil = Math.max(known.dryUntil, hour);
    assumed.set(row * park.size + column, known);
  }
  const weight = routes.reduce((sum, route) => exact(sum + route.weight), 0);
  const longestFirst = routes.toSorted((a, b) => b.steps.length - a.steps.length);
  const lastHour = longestFirst[0]?.steps.length ?? 0;
  spend((lastHour + 1) * assumptions.length);

  // The loop goes back in time. `load` has, for each cell, the weight that a drop there in this hour would cut.
  const load = new Map<number, number>();
  let maxUnassumedLoad = 0;
  let cutPerDrop = 0;
  for (let hour = lastHour; hour >= 1; hour--) {
    for (const route of longestFirst) {
      if (route.steps.length < hour) break;
      const cell = route.cells[hour];
      const cut = (load.get(cell) ?? 0) + route.weight;
      load.set(cell, cut);
      if (!assumed.has(cell)) maxUnassumedLoad = Math.max(maxUnassumedLoad, cut);
    }
    let maxLoad = maxUnassumedLoad;
    for (const [cell, { dryUntil, wetBy }] of assumed)
      if (wetBy === Infinity && hour > dryUntil) maxLoad = Math.max(maxLoad, load.get(cell) ?? 0);
    for (const [cell, known] of assumed)
      if (hour > known.dryUntil && hour <= known.wetBy)
        known.gain = Math.max(known.gain ?? -Infinity, (load.get(cell) ?? 0) - maxLoad);
    cutPerDrop = exact(cutPerDrop + maxLoad);
  }

  const wet = [...assumed.values()].filter(({ wetBy }) => wetBy !== Infinity);
  // A drop after the last step cuts nothing, and replaces a drop that could cut nothing.
  const gains = wet.map(({ wetBy, gain = 0 }) => (wetBy > lastHour ? Math.max(gain, 0) : gain));
  const cutByAssumed = gains.reduce((sum, gain) => exact(sum + gain), 0);
  if (wet.every(({ dryUntil, wetBy }) => dryUntil < wetBy)) {
    const cut = exact(exact(park.dropsPerHour * cutPerDrop) + cutByAssumed);
    if (cut >= weight) refuse(`the routes of ${at} weigh ${weight}, and the drops may cut ${cut}`);
  }
  return { assumptions, routes, weight, cutPerDrop, cutByAssumed };
}

function checkNode(park: Park, data: unknown, assumptions: readonly Assumption[], at: string, spend: Spend): Leaf[] {
  spend(NODE_WORK + STEP_WORK * assumptions.length);
  const { routes, square, hour, wet, dry } = fieldsOf<Bundle & Split>(data);
  if (Array.isArray(routes) && square === undefined) {
    const followed = Array.from(routes, (route, index) =>
      followRoute(park, route, `route ${index + 1} of ${at}`, spend),
    );
    return [checkBundle(park, followed, assumptions, at, spend)];
  }
  if (routes !== undefined || !Array.isArray(square)) refuse(`${at} needs either a list of "routes" or a "square"`);
  const [column, row]: unknown[] = square;
  if (square.length !== 2 || !isWhole(column, 0, park.size - 1) || !isWhole(row, 0, park.size - 1))
    refuse(`${at} splits on a square that is not in the park`);
  if (!isWhole(hour, 1)) refuse(`${at} needs a whole "hour" from 1`);
  if (assumptions.length === MAX_SPLIT_DEPTH) refuse(`its splits are more than ${MAX_SPLIT_DEPTH} deep`);
  return [
    ...checkNode(park, wet, [...assumptions, { column, row, hour, wet: true }], `${at}, wet`, spend),
    ...checkNode(park, dry, [...assumptions, { column, row, hour, wet: false }], `${at}, dry`, spend),
  ];
}

/** Whether at most `spare` T-Rexes, none of them in `kept`, can include a member of every group. */
function hasHittingSet(
  groups: readonly (readonly number[])[],
  spare: number,
  kept: Set<number>,
  spend: Spend,
): boolean {
  if (spare < 0) return false;
  if (groups.length === 0) return true;
  const members = groups.reduce((sum, group) => sum + group.length + 1, 0);
  const smallest = groups.reduce((a, b) => (b.length < a.length ? b : a));
  const choices = smallest.filter((rex) => !kept.has(rex));
  spend(NODE_WORK + members * (choices.length + 1));
  const found = choices.some((rex) => {
    const remaining = groups.filter((group) => !group.includes(rex));
    // Once every set with this T-Rex has failed, the later choices need not try that T-Rex again.
    kept.add(rex);
    return hasHittingSet(remaining, spare - 1, kept, spend);
  });
  for (const rex of choices) kept.delete(rex);
  return found;
}

/** Checks that no plan captures more than `upperBound`, or throws a BlackoutError. `data` may be any value. */
export function checkCertificate(park: Park, data: unknown): CheckedCertificate {
  const { formatVersion, upperBound, cases } = fieldsOf<Certificate>(data);
  if (isWhole(formatVersion, 2))
    throw new BlackoutError(`the certificate has format version ${formatVersion}; upgrade blackout-judge to read it`);
  if (formatVersion !== 1 || !isWhole(upperBound, 0) || !Array.isArray(cases))
    refuse('expected "formatVersion": 1, a whole "upperBound" and a list "cases"');
  const spend = createWorkMeter();
  const checked = Array.from(cases, (each, index): CheckedCase => {
    const leaves = checkNode(park, each, [], `case ${index + 1}`, spend);
    const group = new Set(leaves.flatMap(({ routes }) => routes.map(({ rex }) => rex)));
    return { group: [...group].toSorted((a, b) => a - b), leaves };
  });
  const inland = park.rexes.map(
    ({ column, row }) => Math.min(column, row) > 0 && Math.max(column, row) < park.size - 1,
  );
  const groups = checked.map(({ group }) => group).filter((group) => group.every((rex) => inland[rex]));
  if (hasHittingSet(groups, inland.filter(Boolean).length - upperBound - 1, new Set(), spend))
    refuse(`some set of ${upperBound + 1} T-Rexes contains no case's group`);
  return { upperBound, cases: checked };
}

/** Checks one node of a case, under the assumptions of the splits above it. */
export function checkProofNode(park: Park, node: Case, assumptions: readonly Assumption[]): void {
  checkNode(park, node, assumptions, 'the part', createWorkMeter());
}
