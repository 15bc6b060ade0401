// What the command puts into a page, and the page reads.
import type { TestReport } from '../../results/reports.js';
import type { ShownOutput } from '../../results/shown-output.js';
import type { Totals } from '../../problem/score.js';
import type { Difficulty } from '../wording.js';

export interface PageTest {
  readonly name: string;
  readonly park: string;
  readonly best: number;
  readonly optimal: boolean;
  /** Null on a page for students. */
  readonly reference: string | null;
}

export interface Attempt {
  /** A position in `PageData.tests`. */
  readonly test: number;
  readonly result: TestReport;
  readonly output: ShownOutput;
}

export interface PageSubmission extends Totals {
  readonly name: string;
  readonly rank: number;
  readonly failures: string;
  readonly notes: readonly string[];
  readonly compileError: string | null;
  /** An Attempt[], as JSON, gzipped, in base 64. */
  readonly attempts: string;
}

export interface PageData {
  readonly kind: 'batch' | 'grade' | 'replay';
  readonly title: string;
  readonly strict: boolean;
  readonly caveats: readonly string[];
  readonly tests: readonly PageTest[];
  readonly submissions: readonly PageSubmission[];
  readonly hardest: readonly Difficulty[];
  readonly skipped: readonly string[];
}
