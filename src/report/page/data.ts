// The data that the command embeds in a page, and that the page's script reads.
import type { Totals, Verdict } from '../../problem/score.js';
import type { FailureCause } from '../../results/failure-cause.js';
import type { TestReport } from '../../results/reports.js';
import type { OutputPreview } from '../../results/output-preview.js';
import type { PickOption } from '../../results/to-check.js';
import type { Difficulty } from '../wording.js';

/** A value as JSON, gzipped, in base 64. The page unpacks only what is opened. */
export type Packed<Value> = string & { readonly unpacksTo?: Value };

export interface PageTest {
  readonly name: string;
  readonly subtask: number | null;
  readonly park: string;
  readonly best: number;
  readonly optimal: boolean;
  /** Null where the reference is hidden. */
  readonly reference: string | null;
  /** The reference's certificate. Undefined if the reference is hidden or has none; `too-large` if it does not fit. */
  readonly certificate?: Packed<unknown> | 'too-large';
}

export interface PageResult {
  /** An index into `PageData.tests`. */
  readonly test: number;
  readonly result: TestReport;
  readonly output: OutputPreview;
}

export interface Person {
  readonly name: string;
  /** The course site's id. It is set only if another student has the same name. */
  readonly id?: string;
}

export interface PageSubmission extends Totals, Person {
  /** The submission's name in the report, which identifies it in links. */
  readonly key: string;
  readonly notes: readonly string[];
  readonly diagnoses: readonly string[];
  /** Why the submission's tests failed, if any did. */
  readonly failure?: FailureCause;
  /** The file that ran. */
  readonly main?: string;
  readonly compileError: string | null;
  readonly attempts: Packed<PageResult[]>;
}

/** A valid plan's number of captures, or the verdict of a failed test, or null for a test that was not run. */
export type GridResult = number | Verdict | null;

export interface RankingEntry {
  readonly rank: number;
  readonly failures: string;
  /** The course site's id, to search by. */
  readonly id: string | null;
  /** The result on each test, in the order of `PageData.tests`. */
  readonly outcomes: readonly GridResult[];
}

/** A line of "To check". */
export interface PageToCheckEntry {
  readonly person?: Person;
  /** For a student who was graded, the submission to link to. */
  readonly key?: string;
  /** For a student who was not graded, the submission's path. */
  readonly path?: string;
  readonly text: string;
  readonly choices: readonly PickOption[];
}

export interface PageClass {
  /** The ranking's entries, in the order of `PageData.submissions`. */
  readonly standings: readonly RankingEntry[];
  readonly hardest: readonly Difficulty[];
  readonly ungraded: number;
  readonly toCheck: readonly PageToCheckEntry[];
  readonly ignored: readonly string[];
  readonly duplicates: readonly { readonly submissions: readonly string[]; readonly reason: string }[];
}

export interface PageChange {
  readonly submission: string;
  /** Undefined for a change in the total. */
  readonly test?: string;
  readonly words: string;
}

export interface PageComparison {
  readonly counts: string;
  readonly warnings: readonly string[];
  readonly lists: Packed<Record<'totals' | 'worse' | 'better', readonly PageChange[]>>;
}

export interface PageData {
  /** Whether the page shows a single replay, with no list of tests. */
  readonly isSingleReplay: boolean;
  readonly strict: boolean;
  readonly caveats: readonly string[];
  readonly gates: readonly { readonly passed: boolean; readonly words: string }[];
  readonly tests: readonly PageTest[];
  readonly submissions: readonly PageSubmission[];
  /** The ranking and its lists. Only a batch's page has them. */
  readonly class?: PageClass;
  readonly comparison?: PageComparison;
}
