// The checker of certificates: all that "optimal" asks a reader to trust. It uses whole numbers only, and shares
// no code with the search. docs/proofs.md gives the argument.
import { BlackoutError } from '../error.js';
import type { Park, Square } from '../park.js';

export interface Route {
  /** Counted from 0, in the park's order. */
  readonly rex: number;
  readonly weight: number;
  /** U, D, L and R. Step j is taken in hour j. */
  readonly steps: string;
}

export interface Bundle {
  readonly routes: readonly Route[];
}

/** Is the square wet by this hour? */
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
  /** What the squares assumed wet cut, less what the drops that they replace could. */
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

/** A certificate beyond these is refused, so that checking any input takes a few seconds at most. */
export const MAX_CERTIFICATE_BYTES: number = 32 * 2 ** 20;
export const MAX_SPLIT_DEPTH = 100;
const MAX_WORK = 100_000_000;
/** In units of work. Looking at one assumption in one hour, or at one member of a group, costs 1. */
const STEP_WORK = 10;
const PART_WORK = 100;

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

function meter(): Spend {
  let work = 0;
  return (more) => {
    if ((work += more) > MAX_WORK) refuse('it is too large to check');
  };
}

function isWhole(value: unknown, least: number, most: number = Number.MAX_SAFE_INTEGER): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

/** Sums and products of whole numbers are exact for as long as every result passes this. */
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
  spend(PART_WORK + STEP_WORK * steps.length);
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

function weigh(park: Park, routes: Leaf['routes'], assumptions: readonly Assumption[], at: string, spend: Spend): Leaf {
  // A square that was asked about gets its drop after hour `dryUntil`, and by hour `wetBy`.
  const asked = new Map<number, { dryUntil: number; wetBy: number; gain?: number }>();
  for (const { column, row, hour, wet } of assumptions) {
    const known = asked.get(row * park.size + column) ?? { dryUntil: 0, wetBy: Infinity };
    if (wet) known.wetBy = Math.min(known.wetBy, hour);
    else known.dryUntil = Math.max(known.dryUntil, hour);
    asked.set(row * park.size + column, known);
  }
  const weight = routes.reduce((sum, route) => exact(sum + route.weight), 0);
  const longestFirst = routes.toSorted((a, b) => b.steps.length - a.steps.length);
  const lastHour = longestFirst[0]?.steps.length ?? 0;
  spend((lastHour + 1) * assumptions.length);

  // Going back in time, `load` is what a drop in this hour would cut.
  const load = new Map<number, number>();
  let mostUnasked = 0;
  let cutPerDrop = 0;
  for (let hour = lastHour; hour >= 1; hour--) {
    for (const route of longestFirst) {
      if (route.steps.length < hour) break;
      const cell = route.cells[hour];
      const cut = (load.get(cell) ?? 0) + route.weight;
      load.set(cell, cut);
      if (!asked.has(cell)) mostUnasked = Math.max(mostUnasked, cut);
    }
    let most = mostUnasked;
    for (const [cell, { dryUntil, wetBy }] of asked)
      if (wetBy === Infinity && hour > dryUntil) most = Math.max(most, load.get(cell) ?? 0);
    for (const [cell, known] of asked)
      if (hour > known.dryUntil && hour <= known.wetBy)
        known.gain = Math.max(known.gain ?? -Infinity, (load.get(cell) ?? 0) - most);
    cutPerDrop = exact(cutPerDrop + most);
  }

  const wet = [...asked.values()].filter(({ wetBy }) => wetBy !== Infinity);
  // A drop after the last step cuts nothing, and replaces a drop that could cut nothing.
  const gains = wet.map(({ wetBy, gain = 0 }) => (wetBy > lastHour ? Math.max(gain, 0) : gain));
  const cutByAssumed = gains.reduce((sum, gain) => exact(sum + gain), 0);
  if (wet.every(({ dryUntil, wetBy }) => dryUntil < wetBy)) {
    const cut = exact(exact(park.dropsPerHour * cutPerDrop) + cutByAssumed);
    if (cut >= weight) refuse(`the routes of ${at} weigh ${weight}, and the drops may cut ${cut}`);
  }
  return { assumptions, routes, weight, cutPerDrop, cutByAssumed };
}

function leavesOf(park: Park, data: unknown, assumptions: readonly Assumption[], at: string, spend: Spend): Leaf[] {
  spend(PART_WORK + STEP_WORK * assumptions.length);
  const { routes, square, hour, wet, dry } = fieldsOf<Bundle & Split>(data);
  if (Array.isArray(routes) && square === undefined) {
    const followed = Array.from(routes, (route, index) =>
      followRoute(park, route, `route ${index + 1} of ${at}`, spend),
    );
    return [weigh(park, followed, assumptions, at, spend)];
  }
  if (routes !== undefined || !Array.isArray(square)) refuse(`${at} needs either a list of "routes" or a "square"`);
  const [column, row]: unknown[] = square;
  if (square.length !== 2 || !isWhole(column, 0, park.size - 1) || !isWhole(row, 0, park.size - 1))
    refuse(`${at} splits on a square that is not in the park`);
  if (!isWhole(hour, 1)) refuse(`${at} needs a whole "hour" from 1`);
  if (assumptions.length === MAX_SPLIT_DEPTH) refuse(`its splits are more than ${MAX_SPLIT_DEPTH} deep`);
  return [
    ...leavesOf(park, wet, [...assumptions, { column, row, hour, wet: true }], `${at}, wet`, spend),
    ...leavesOf(park, dry, [...assumptions, { column, row, hour, wet: false }], `${at}, dry`, spend),
  ];
}

/** Whether giving up at most `spare` T-Rexes, none of them `kept`, can take a member from every group. */
function canBreak(groups: readonly (readonly number[])[], spare: number, kept: Set<number>, spend: Spend): boolean {
  if (spare < 0) return false;
  if (groups.length === 0) return true;
  const members = groups.reduce((sum, group) => sum + group.length + 1, 0);
  const smallest = groups.reduce((a, b) => (b.length < a.length ? b : a));
  const choices = smallest.filter((rex) => !kept.has(rex));
  spend(PART_WORK + members * (choices.length + 1));
  const found = choices.some((rex) => {
    const unbroken = groups.filter((group) => !group.includes(rex));
    // Once every way of giving this one up has failed, the later choices need not try it again.
    kept.add(rex);
    return canBreak(unbroken, spare - 1, kept, spend);
  });
  for (const rex of choices) kept.delete(rex);
  return found;
}

/** Checks that no plan captures more than `upperBound`. It takes any data, and throws a BlackoutError that says why not. */
export function checkCertificate(park: Park, data: unknown): CheckedCertificate {
  const { formatVersion, upperBound, cases } = fieldsOf<Certificate>(data);
  if (isWhole(formatVersion, 2))
    throw new BlackoutError(`the certificate has format version ${formatVersion}; upgrade blackout-judge to read it`);
  if (formatVersion !== 1 || !isWhole(upperBound, 0) || !Array.isArray(cases))
    refuse('expected "formatVersion": 1, a whole "upperBound" and a list "cases"');
  const spend = meter();
  const checked = Array.from(cases, (each, index): CheckedCase => {
    const leaves = leavesOf(park, each, [], `case ${index + 1}`, spend);
    const group = new Set(leaves.flatMap(({ routes }) => routes.map(({ rex }) => rex)));
    return { group: [...group].toSorted((a, b) => a - b), leaves };
  });
  const inland = park.rexes.map(
    ({ column, row }) => Math.min(column, row) > 0 && Math.max(column, row) < park.size - 1,
  );
  const groups = checked.map(({ group }) => group).filter((group) => group.every((rex) => inland[rex]));
  if (canBreak(groups, inland.filter(Boolean).length - upperBound - 1, new Set(), spend))
    refuse(`some set of ${upperBound + 1} T-Rexes contains no case's group`);
  return { upperBound, cases: checked };
}

/** Checks one part of a case, on the given sides of the splits above it. */
export function checkProofNode(park: Park, part: Case, assumptions: readonly Assumption[]): void {
  leavesOf(park, part, assumptions, 'the part', meter());
}
