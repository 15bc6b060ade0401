import { reportRexes, type RexReport } from './judge.js';
import { cellOf, hourOfDrop, neighboursOf, startCells, type Park, type Plan } from './park.js';
import { arrivalHours, dropHours, NEVER } from './replay.js';

/** `late`: a T-Rex can be there first. `wasted`: none ever comes to it, or it is on an obstacle or a start. */
export type DropUse = 'in-time' | 'late' | 'wasted';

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

export function timelineOf(park: Park, plan: Plan, onlyRex?: number): Timeline {
  const rexes = reportRexes(park, plan);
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

  const useOf = (cell: number): DropUse => {
    const stops = (arrival: Int32Array): boolean =>
      arrival[cell] === NEVER && neighboursOf(park, cell).some((next) => arrival[next] !== NEVER);
    if (park.obstacles[cell]) return 'wasted';
    // A wall that holds one T-Rex is in time, even if another roams its far side.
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

/** The hour that best shows what went wrong: when the first T-Rex that a plan could hold reaches the border. */
export function tellingHour({ rexes, shown, lastHour }: Timeline): number {
  const exits = shown.map((rex) => rexes[rex].route.length - 1).filter((hour) => hour > 0);
  return Math.min(lastHour, ...exits);
}
