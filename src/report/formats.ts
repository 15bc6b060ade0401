import type { GateResults } from '../results/gates.js';
import type { OutputPreview } from '../results/output-preview.js';
import type { formatReportPage, PageOptions } from './html/html.js';

/** The data that is available to every format. */
export interface FormatInput extends GateResults, Omit<PageOptions, 'gates'> {
  readonly tests: Parameters<typeof formatReportPage>[1];
  readonly outputOf: (submission: string, test: string) => OutputPreview | undefined;
  readonly decimalComma: boolean;
}

/** The formatters, keyed by the name of their flag. A formatter's code is loaded only when it is used. */
export const FORMATS = {
  csv: async (run) => (await import('./csv.js')).formatCsv(run.report, run.decimalComma),
  junit: async (run) => (await import('./ci/junit.js')).formatJunit(run),
  markdown: async (run) => (await import('./ci/markdown.js')).formatMarkdown(run),
  html: async (run) =>
    (await import('./html/html.js')).formatReportPage(run.report, run.tests, run.outputOf, run, run.comparison),
} satisfies Record<string, (run: FormatInput) => Promise<string>>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];
