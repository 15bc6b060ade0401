import { cellOf, hourOfDrop, neighboursOf, startCells, type Park, type Plan, type Square } from '../park.js';
import { arrivalHours, dropHours, NEVER, replay, routeOf, type RexFate } from './replay.js';

/**
 * A drop is `late` if a T-Rex can get there first, and `wasted` if none reaches it or it hits an obstacle or a start.
 */
type DropUse = 'in-time' | 'late' | 'wasted';

/** The limit on the total length of a picture's routes. A contest park's routes have at most 9,000 squares. */
const MAX_DRAWN_SQUARES = 50_000;

/** All that a picture of a plan needs, for every T-Rex or for one. */
export interface Timeline {
  readonly park: Park;
  readonly plan: Plan;
  readonly rexes: readonly RexFate[];
  /** The indices of the T-Rexes that are shown. */
  readonly shown: readonly number[];
  /** The routes to draw, by T-Rex index. In a huge park some are omitted, but never the route of the key escape. */
  readonly routes: ReadonlyMap<number, readonly Square[]>;
  /** For each cell, the hour in which it gets wet, or NEVER. */
  readonly wet: Int32Array;
  /** For each cell, the first hour at which a shown T-Rex can be there: a captured one, and an escaping one. */
  readonly capturedArrival: Int32Array;
  readonly escapingArrival: Int32Array;
  /** The effect of each drop, by its cell. */
  readonly uses: ReadonlyMap<number, DropUse>;
  /** After this hour, nothing of interest happens. */
  readonly lastHour: number;
}

type Fates = Pick<Timeline, 'rexes' | 'shown'>;

/** Returns the escaping T-Rexes: the nearest misses first, then the last to leave. The first is the key escape. */
function rankEscapes({ rexes, shown }: Fates): number[] {
  const hoursLate = (rex: number): number => rexes[rex].lateDrop?.hoursLate ?? NEVER;
  const escapeHourOf = (rex: number): number => rexes[rex].escapeHour ?? 0;
  return shown
    .filter((rex) => escapeHourOf(rex) > 0)
    .toSorted(
      (a, b) => hoursLate(a) - hoursLate(b) || (hoursLate(a) === NEVER ? escapeHourOf(b) - escapeHourOf(a) : 0),
    );
}

function timelineFromFates(park: Park, plan: Plan, rexes: readonly RexFate[], onlyRex: number | undefined): Timeline {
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
  rankEscapes({ rexes, shown }).forEach((rex, rank) => {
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
  return timelineFromFates(park, plan, rexes, onlyRex);
}

/** Returns the timeline of the same plan for one T-Rex, or for all, without replaying the plan. */
export function filterToRex({ park, plan, rexes }: Timeline, onlyRex: number | undefined): Timeline {
  return timelineFromFates(park, plan, rexes, onlyRex);
}

/** The hour that best shows what went wrong: when the nearest miss lands, or else when the last T-Rex gets out. */
export function findKeyHour(timeline: Timeline): number {
  const fate: RexFate | undefined = timeline.rexes[rankEscapes(timeline)[0]];
  if (fate?.lateDrop) return fate.lateDrop.hour;
  // An escape in hour 1 shows no mistake, because no plan could have prevented it.
  return fate?.escapeHour && fate.escapeHour > 1 ? fate.escapeHour : timeline.lastHour;
}

/** What there is to explain in one hour. */
export interface Focus {
  /** The index of the T-Rex whose escape is explained. Undefined if no T-Rex gets out. */
  readonly rex?: number;
  /** The squares to look at, the most important first. */
  readonly squares: readonly Square[];
}

export function focusOf(timeline: Timeline, hour: number): Focus {
  const { park, plan, rexes, shown, routes } = timeline;
  const escaping = rankEscapes(timeline);
  if (escaping.length === 0) {
    const starts = shown.map((rex) => rexes[rex]);
    const falling = hour === 0 ? [] : plan.slice((hour - 1) * park.dropsPerHour, hour * park.dropsPerHour);
    return { squares: shown.length === 1 ? [...starts, ...falling] : [...falling, ...starts] };
  }
  const missed = escaping.find((rex) => rexes[rex].lateDrop?.hour === hour);
  const rex = missed ?? escaping.find((one) => rexes[one].escapeHour === hour) ?? escaping[0];
  const { lateDrop, exit } = rexes[rex];
  const squares = [missed === undefined ? routes.get(rex)?.[hour] : lateDrop, exit, lateDrop, rexes[rex]];
  return { rex, squares: squares.flatMap((square) => square ?? []) };
}
