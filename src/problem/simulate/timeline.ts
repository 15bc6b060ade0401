import { cellOf, hourOfDrop, neighboursOf, startCells, type Park, type Plan, type Square } from '../park.js';
import { arrivalHours, dropHours, NEVER, replay, routeOf, type RexFate } from './replay.js';

/** `late`: a T-Rex can be there first. `wasted`: none ever comes to it, or it is on an obstacle or a start. */
type DropUse = 'in-time' | 'late' | 'wasted';

/** The total length of the routes in one picture. A contest park's routes have at most 9,000 squares. */
const MAX_DRAWN_SQUARES = 50_000;

/** All that a picture of a plan needs, for every T-Rex or for one. */
export interface Timeline {
  readonly park: Park;
  readonly plan: Plan;
  readonly rexes: readonly RexFate[];
  /** The positions in `rexes` of those that are shown. */
  readonly shown: readonly number[];
  /** By position in `rexes`, the routes to draw. In a huge park some are left out, but never the telling one. */
  readonly routes: ReadonlyMap<number, readonly Square[]>;
  /** By cell, the hour in which it gets wet, or NEVER. */
  readonly wet: Int32Array;
  /** By cell, the first hour at which a shown T-Rex that is captured, or one that gets out, can be there. */
  readonly capturedArrival: Int32Array;
  readonly escapingArrival: Int32Array;
  /** By cell, for each drop. */
  readonly uses: ReadonlyMap<number, DropUse>;
  /** After this hour, nothing of interest happens. */
  readonly lastHour: number;
}

type Fates = Pick<Timeline, 'rexes' | 'shown'>;

/** The T-Rexes that get out, the most telling first: the nearest misses, and then the last to leave. */
function escapers({ rexes, shown }: Fates): number[] {
  const miss = (rex: number): number => rexes[rex].lateDrop?.hoursLate ?? NEVER;
  const leaves = (rex: number): number => rexes[rex].escapeHour ?? 0;
  return shown
    .filter((rex) => leaves(rex) > 0)
    .toSorted((a, b) => miss(a) - miss(b) || (miss(a) === NEVER ? leaves(b) - leaves(a) : 0));
}

function picture(park: Park, plan: Plan, rexes: readonly RexFate[], onlyRex: number | undefined): Timeline {
  const shown = onlyRex === undefined ? [...rexes.keys()] : [onlyRex];
  const starts = startCells(park);
  const wet = dropHours(park, plan);
  const arrivalOf = (captured: boolean): Int32Array =>
    arrivalHours(
      park,
      wet,
      shown.filter((rex) => (rexes[rex].escapeHour === null) === captured).map((rex) => starts[rex]),
    );
  const capturedArrival = arrivalOf(true);
  const escapingArrival = arrivalOf(false);

  const blamed = new Set(shown.flatMap((rex) => rexes[rex].lateDrop ?? []).map((drop) => cellOf(park.size, drop)));
  const useOf = (cell: number): DropUse => {
    const stops = (arrival: Int32Array): boolean =>
      arrival[cell] === NEVER && neighboursOf(park, cell).some((next) => arrival[next] !== NEVER);
    if (park.obstacles[cell]) return 'wasted';
    if (blamed.has(cell)) return 'late';
    // Otherwise a wall that holds one T-Rex is in time, even if another roams its far side.
    if (stops(capturedArrival)) return 'in-time';
    const first = Math.min(capturedArrival[cell], escapingArrival[cell]);
    if (first !== NEVER) return first === 0 ? 'wasted' : 'late';
    return stops(escapingArrival) ? 'in-time' : 'wasted';
  };
  const uses = new Map(plan.map((square) => cellOf(park.size, square)).map((cell) => [cell, useOf(cell)]));

  const routes = new Map<number, readonly Square[]>();
  escapers({ rexes, shown }).forEach((rex, rank) => {
    if (!rexes[rex].routeOmitted) routes.set(rex, rexes[rex].route);
    else if (rank === 0) routes.set(rex, routeOf(park, plan, rex));
  });

  const settled = capturedArrival.reduce((last, hour) => (hour === NEVER ? last : Math.max(last, hour)), 0);
  const lastHour = Math.max(
    settled,
    hourOfDrop(park, plan.length - 1),
    ...shown.map((rex) => rexes[rex].escapeHour ?? 0),
  );
  return { park, plan, rexes, shown, routes, wet, capturedArrival, escapingArrival, uses, lastHour };
}

/** A reference gives T-Rexes up on purpose, so with `isReference` no drop is blamed for an escape. */
export function buildTimeline(park: Park, plan: Plan, onlyRex?: number, isReference: boolean = false): Timeline {
  const rexes = replay(park, plan, MAX_DRAWN_SQUARES).map((rex) => (isReference ? { ...rex, lateDrop: null } : rex));
  return picture(park, plan, rexes, onlyRex);
}

/** The same plan for one T-Rex, or for all, without replaying it. */
export function filterToRex({ park, plan, rexes }: Timeline, onlyRex: number | undefined): Timeline {
  return picture(park, plan, rexes, onlyRex);
}

/** The hour that best shows what went wrong: when the nearest miss lands, or else when the last T-Rex gets out. */
export function findKeyHour(timeline: Timeline): number {
  const fate: RexFate | undefined = timeline.rexes[escapers(timeline)[0]];
  if (fate?.lateDrop) return fate.lateDrop.hour;
  // Nothing could have held one that leaves in hour 1.
  return fate?.escapeHour && fate.escapeHour > 1 ? fate.escapeHour : timeline.lastHour;
}

/** What there is to explain in one hour. */
export interface Focus {
  /** Undefined if none gets out. */
  readonly rex?: number;
  /** The squares to look at, the most important first. */
  readonly squares: readonly Square[];
}

export function focusOf(timeline: Timeline, hour: number): Focus {
  const { park, plan, rexes, shown, routes } = timeline;
  const out = escapers(timeline);
  if (out.length === 0) {
    const starts = shown.map((rex) => rexes[rex]);
    const falling = hour === 0 ? [] : plan.slice((hour - 1) * park.dropsPerHour, hour * park.dropsPerHour);
    return { squares: shown.length === 1 ? [...starts, ...falling] : [...falling, ...starts] };
  }
  const missed = out.find((rex) => rexes[rex].lateDrop?.hour === hour);
  const rex = missed ?? out.find((one) => rexes[one].escapeHour === hour) ?? out[0];
  const { lateDrop, exit } = rexes[rex];
  const squares = [missed === undefined ? routes.get(rex)?.[hour] : lateDrop, exit, lateDrop, rexes[rex]];
  return { rex, squares: squares.flatMap((square) => square ?? []) };
}
