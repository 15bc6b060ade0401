import type { ChalkInstance } from 'chalk';
import { printable } from '../../problem/text.js';
import type { Comparison } from '../../results/compare.js';
import { countChanges, describeChanges, describeGaps, describeTotals } from '../wording-gates.js';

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
