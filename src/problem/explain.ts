import { countCaptured } from './capture.js';
import { cellOf, describeSquare, type Park, type Plan, type Square } from './park.js';
import { dropHours, NEVER, type RexFate } from './replay.js';
import { plural } from './text.js';

/** A drop that landed on an escape route after the T-Rex had passed. */
export interface LateDrop extends Square {
  /** The hour in which it landed. */
  readonly hour: number;
  readonly hoursLate: number;
}

/** For each T-Rex, the drop on its route that came closest to being in time, or null. */
export function lateDrops(park: Park, plan: Plan, fates: readonly RexFate[]): (LateDrop | null)[] {
  const wet = dropHours(park, plan);
  return fates.map(({ route }) => {
    let closest: LateDrop | null = null;
    for (let passed = 1; passed < route.length; passed++) {
      const hour = wet[cellOf(park.size, route[passed])];
      if (hour === NEVER || (closest && closest.hoursLate <= hour - passed)) continue;
      closest = { ...route[passed], hour, hoursLate: hour - passed };
    }
    return closest;
  });
}

export function describeFate({ escapeHour, route }: RexFate): string {
  if (escapeHour === null) return 'captured';
  if (route.length === 1) return 'starts on the border, so gets out in hour 1';
  return `gets out in hour ${escapeHour} from ${describeSquare(route[route.length - 1])}`;
}

export function describeLateDrop(drop: LateDrop): string {
  const late = `${plural(drop.hoursLate, 'hour')} too late`;
  return `the drop on ${describeSquare(drop)} is on its route, ${late} (hour ${drop.hour})`;
}

/** The usual misreadings of the format that would explain why a valid plan captures only `captured`. */
export function misreadings(park: Park, plan: Plan, captured: number): string[] {
  const hints: string[] = [];
  const swapped = countCaptured(
    park,
    plan.map(({ column, row }) => ({ column: row, row: column })),
  );
  if (swapped > captured) hints.push(`with column and row swapped it would capture ${swapped}: the column comes first`);
  if (plan.every(({ column, row }) => column > 0 && row > 0)) {
    const shifted = countCaptured(
      park,
      plan.map(({ column, row }) => ({ column: column - 1, row: row - 1 })),
    );
    if (shifted > captured)
      hints.push(`with 1 taken off each number it would capture ${shifted}: squares are counted from 0`);
  }
  return hints;
}
