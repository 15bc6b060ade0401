import { describeSquare } from '../park.js';
import type { LateDrop, RexFate } from './replay.js';
import { plural } from '../text.js';

export function describeFate({ escapeHour, exit }: RexFate): string {
  if (!exit) return 'captured';
  if (escapeHour === 1) return 'starts on the border, so gets out in hour 1';
  return `gets out in hour ${escapeHour} from ${describeSquare(exit)}`;
}

export function describeLateDrop(drop: LateDrop): string {
  const late = `${plural(drop.hoursLate, 'hour')} too late`;
  return `the drop on ${describeSquare(drop)} is on its route, ${late} (hour ${drop.hour})`;
}
