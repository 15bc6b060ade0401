// One student's page. It is made from their own entry alone, so it cannot hold anything of the class.
import { basename } from 'node:path';
import { printable } from '../problem/text.js';
import type { GradeReport, Skipped } from '../results/reports.js';
import type { ShownOutput } from '../results/shown-output.js';
import { assemble, formatReportPage, type PageOptions, type ReferencedPark } from './html.js';

export function formatFeedbackPage(
  report: GradeReport,
  tests: readonly ReferencedPark[],
  outputOf: (test: string) => ShownOutput | undefined,
  options: PageOptions,
): string {
  const submission = report.student?.name ?? basename(report.submission);
  return formatReportPage({ ...report, submission, shard: null }, tests, (_, test) => outputOf(test), options);
}

export function formatUngradedPage({ student, path, reason }: Skipped, options: PageOptions): string {
  const title = printable(student?.name ?? basename(path));
  const empty = { tests: [], submissions: [], hardest: [], caveats: [] };
  return assemble({ ...empty, kind: 'batch', title, strict: options.strict, skipped: [reason] }, options);
}
