// Names, numbers and colours that several views share.
import type { Park } from '../../../problem/park.js';
import { formatScore, scorePlan } from '../../../problem/score.js';
import { countRexes, plural } from '../../../problem/text.js';
import type { GridResult, PageTest, Person } from '../data.js';
import { mutedText, type Child } from '../dom.js';

export function nameOf({ name, id }: Person): Child[] {
  return [name, id !== undefined && mutedText(` (${id})`)];
}

export function parkFacts({ size, dropsPerHour, rexes }: Park): string[] {
  return [`${size} × ${size}`, `${plural(dropsPerHour, 'drop')} an hour`, countRexes(rexes.length)];
}

export function describeReference({ best, optimal }: PageTest): string {
  return `captures ${best}, ${optimal ? 'proven optimal' : 'not proven optimal'}`;
}

/**
 * Returns a heat-map cell's attributes. For colour-blind readers, lightness varies too, and cells show their number.
 */
export function heat(score: number): Record<string, string> {
  if (score === 0) return { class: 'heat zero' };
  return score >= 100 ? { class: 'heat full' } : { class: 'heat', style: `--heat: ${Math.round(score)}%` };
}

export function heatOf(outcome: GridResult, best: number): Record<string, string> {
  return typeof outcome === 'number' ? heat(scorePlan(outcome, best).score) : { class: 'heat failed' };
}

export function describeOutcome(outcome: GridResult, best: number): string {
  if (typeof outcome !== 'number') return outcome ?? 'not run';
  return `${outcome} captured, ${formatScore(scorePlan(outcome, best).score)}%`;
}
