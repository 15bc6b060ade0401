// What a click does to a plan.
import {
  cellOf,
  describeSquare,
  hourOfDrop,
  startCells,
  type Park,
  type Plan,
  type Square,
} from '../../../problem/park.js';

export interface Edit {
  /** The edited plan. Undefined if nothing changes. */
  readonly plan?: Plan;
  /** The hour to show next. Undefined keeps the current hour. */
  readonly hour?: number;
  /** The status message to show. */
  readonly message: string;
}

function positionOf(plan: Plan, { column, row }: Square): number {
  return plan.findIndex((drop) => drop.column === column && drop.row === row);
}

export function removeDrop(plan: Plan, square: Square): Edit {
  const at = positionOf(plan, square);
  if (at < 0) return { message: `There is no drop on ${describeSquare(square)}.` };
  return { plan: plan.toSpliced(at, 1), message: `Removed the drop on ${describeSquare(square)}.` };
}

/** Makes a drop fall on `square` in the hour shown. If the square already has a drop by then, removes that drop. */
export function toggleDrop(park: Park, plan: Plan, square: Square, hourShown: number): Edit {
  const hour = Math.max(1, hourShown);
  const old = positionOf(plan, square);
  if (old >= 0 && hourOfDrop(park, old) <= hour) return removeDrop(plan, square);
  const cell = cellOf(park.size, square);
  if (park.obstacles[cell] || startCells(park).includes(cell)) {
    if (old >= 0) return removeDrop(plan, square);
    return { message: `Water does nothing on ${park.obstacles[cell] ? 'an obstacle' : "a T-Rex's start"}.` };
  }
  const others = old < 0 ? plan : plan.toSpliced(old, 1);
  const hourEnd = hour * park.dropsPerHour;
  // In a full hour the new drop goes first, so that the next click does not push it into the next hour.
  const at = others.length < hourEnd ? others.length : hourEnd - park.dropsPerHour;
  const edited = others.toSpliced(at, 0, square);
  const falls = hourOfDrop(park, at);
  const done = `The drop on ${describeSquare(square)} ${old < 0 ? '' : 'now '}falls in hour ${falls}`;
  if (falls < hour) return { plan: edited, message: `${done}, the first with room.` };
  if (at < others.length) {
    const pushed = `The one on ${describeSquare(edited[hourEnd])} moves to hour ${hour + 1}.`;
    return { plan: edited, hour, message: `${done}. ${pushed}` };
  }
  if (edited.length < hourEnd) return { plan: edited, hour, message: `${done}.` };
  return { plan: edited, hour: hour + 1, message: `${done}. That hour is full, so this is hour ${hour + 1}.` };
}
