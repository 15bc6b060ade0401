import type { ChalkInstance } from 'chalk';
import { formatScore } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import type { Change, Comparison } from '../../results/compare.js';
import { countChanges, describeChange, describeChanges, describeGaps, describeTotals } from '../wording-gates.js';

export function comparisonLines(
  paint: ChalkInstance,
  comparison: Comparison,
  against: string,
  withSubmission: boolean,
): string[] {
  return [
    `Against ${printable(against)}: ${countChanges(comparison)}`,
    ...describeChanges(comparison, 'better', withSubmission).map((change) => `  ${paint.green('better')}  ${change}`),
    ...describeChanges(comparison, 'worse', withSubmission).map((change) => `  ${paint.red('worse')}   ${change}`),
    ...describeTotals(comparison, withSubmission),
    ...describeGaps(comparison, withSubmission).map((gap) => paint.yellow(gap)),
  ];
}

const sizeOf = ({ before, after }: Change): number => Math.abs(after.score - before.score);

/**
 * Returns the lines that `--watch` prints after a save, largest changes first. It lists at most `maxListed` tests that
 * got better, and as many that got worse.
 */
export function changeLines(paint: ChalkInstance, comparison: Comparison, maxListed: number = Infinity): string[] {
  const list = (direction: 'better' | 'worse', label: string): string[] =>
    comparison[direction]
      .toSorted((a, b) => sizeOf(b) - sizeOf(a))
      .slice(0, maxListed)
      .map((change) => `  ${label}  ${describeChange(change, false)}`);
  const totals = comparison.totals.map(
    ({ before, after }) => `. Total: ${formatScore(before)} → ${formatScore(after)}`,
  );
  return [
    `Against the last run: ${countChanges(comparison)}${totals.join('')}`,
    ...list('worse', paint.red('worse ')),
    ...list('better', paint.green('better')),
  ];
}
