import type { ChalkInstance } from 'chalk';
import { printable } from '../../problem/text.js';
import type { Comparison } from '../../results/compare.js';
import { describeChange } from '../wording.js';

export function comparisonLines(
  paint: ChalkInstance,
  { better, worse, compared }: Comparison,
  against: string,
  withSubmission: boolean,
): string[] {
  return [
    `Against ${printable(against)}: ${better.length} better, ${worse.length} worse, ${compared - better.length - worse.length} the same`,
    ...better.map((change) => `  ${paint.green('better')}  ${describeChange(change, withSubmission)}`),
    ...worse.map((change) => `  ${paint.red('worse')}   ${describeChange(change, withSubmission)}`),
  ];
}
