import type { Progress } from '../../system/progress.js';
import { printable } from '../../problem/text.js';

const BAR_WIDTH = 20;

/** The filled and the empty part of a bar. */
export function barSegments(share: number): [string, string] {
  const filled = Math.floor(share * BAR_WIDTH + 1e-9);
  return ['█'.repeat(filled), '░'.repeat(BAR_WIDTH - filled)];
}

export function progressLine({ activity, done, total }: Progress, elapsedMs: number, withBar: boolean): string {
  if (done === undefined || !total) return printable(activity);
  const seconds = Math.ceil((elapsedMs * (total - done)) / done / 1000);
  const left = done === 0 ? '' : `, ${seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
  return `${printable(activity)} ${withBar ? `${barSegments(done / total).join('')} ` : ''}${done}/${total}${left}`;
}
