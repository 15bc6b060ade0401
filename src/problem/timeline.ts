import { reportRexes, type RexReport } from './judge.js';
import { cellOf, hourOfDrop, neighboursOf, startCells, type Park, type Plan } from './park.js';
import { arrivalHours, dropHours, NEVER } from './replay.js';

/** `late`: a T-Rex can be there first. `wasted`: none ever comes to it, or it is on an obstacle or a start. */
type DropUse = 'in-time' | 'late' | 'wasted';

/** All that a picture of a plan needs, for every T-Rex or for one. */
export interface Timeline {
  readonly park: Park;
  readonly plan: Plan;
  readonly rexes: readonly RexReport[];
  /** The positions in `rexes` of those that are shown. */
  readonly shown: readonly number[];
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

/** A reference gives T-Rexes up on purpose, so with `isReference` no drop is blamed for an escape. */
export function timelineOf(park: Park, plan: Plan, onlyRex?: number, isReference: boolean = false): Timeline {
  const rexes = reportRexes(park, plan).map((rex) => (isReference ? { ...rex, lateDrop: null } : rex));
  const shown = [...rexes.keys()].filter((rex) => onlyRex === undefined || rex === onlyRex);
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

  const settled = capturedArrival.reduce((last, hour) => (hour === NEVER ? last : Math.max(last, hour)), 0);
  const lastHour = Math.max(
    settled,
    hourOfDrop(park, plan.length - 1),
    ...shown.map((rex) => rexes[rex].escapeHour ?? 0),
  );
  return { park, plan, rexes, shown, wet, capturedArrival, escapingArrival, uses, lastHour };
}

/** The hour that best shows what went wrong: when the nearest miss lands, or else when the last T-Rex gets out. */
export function tellingHour({ rexes, shown, lastHour }: Timeline): number {
  const escaping = shown.map((rex) => rexes[rex]).filter(({ route }) => route.length > 1);
  const [nearestMiss] = escaping
    .flatMap(({ lateDrop }) => lateDrop ?? [])
    .toSorted((a, b) => a.hoursLate - b.hoursLate);
  if (nearestMiss) return nearestMiss.hour;
  return escaping.length === 0 ? lastHour : Math.max(...escaping.map(({ escapeHour }) => escapeHour ?? 0));
}
