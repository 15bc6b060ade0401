import type { Review } from '../results/gates.js';
import type { ShownOutput } from '../results/shown-output.js';
import { formatCsv } from './csv.js';
import { formatReportPage, type PageOptions } from './html.js';
import { formatJunit } from './junit.js';
import { formatMarkdown } from './markdown.js';

/** All that a format can draw on. Each takes what it uses. */
export interface Publication extends Review, Omit<PageOptions, 'gates'> {
  readonly tests: Parameters<typeof formatReportPage>[1];
  readonly outputOf: (submission: string, test: string) => ShownOutput | undefined;
  readonly decimalComma: boolean;
}

/** Each format, by the name of the flag that asks for it. */
export const FORMATS = {
  csv: (run) => formatCsv(run.report, run.decimalComma),
  junit: formatJunit,
  markdown: (run) => formatMarkdown(run),
  html: (run) => formatReportPage(run.report, run.tests, run.outputOf, run, run.comparison),
} satisfies Record<string, (run: Publication) => string>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];
