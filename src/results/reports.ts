import type { Diagnosis } from '../problem/hints/diagnose.js';
import type { FaultCode } from '../problem/fault.js';
import type { Assessment, Judgement } from '../problem/judge.js';
import type { ProgramScore, Totals, Verdict } from '../problem/score.js';
import { compareNames } from '../system/file-names.js';

// The data that grading yields. judge/report.schema.json and docs/reports.md describe it as JSON.
// A field that the first release did not write is optional, since stored reports and users' own values lack it.

export const SCHEMA_VERSION = 1;

export interface TestReport {
  readonly name: string;
  readonly subtask: number | null;
  readonly verdict: Verdict;
  /** Null for an accepted plan. */
  readonly code?: FaultCode | null;
  readonly score: number;
  readonly captured: number;
  readonly best: number;
  readonly optimal: boolean;
  readonly message: string;
  readonly warnings: readonly string[];
  /** Likely misreadings of the format, on this test's evidence alone. */
  readonly hints?: readonly string[];
  /** The end of a program's stderr, whatever the verdict. */
  readonly stderr?: string;
  /** Only in a shard of `grade`: the evidence from which `merge` makes the diagnoses. */
  readonly clues?: Readonly<Record<string, number>>;
  /** Null where no program ran. */
  readonly timeMs: number | null;
  /** Null where no program ran, or memory is not measured. */
  readonly memoryKb: number | null;
}

/** The result of a plan, with no time or memory. */
export function testReportOf(
  name: string,
  subtask: number | null,
  assessment: Assessment,
  optimal: boolean,
): TestReport {
  const { verdict, code, score, captured, best, message, warnings, hints } = assessment;
  return {
    name,
    subtask,
    verdict,
    code,
    score,
    captured,
    best,
    optimal,
    message,
    warnings,
    hints,
    timeMs: null,
    memoryKb: null,
  };
}

export interface CheckReport extends Judgement {
  readonly schemaVersion: 1;
  /** Whether `best` is proven to be the most that any plan captures. */
  readonly optimal: boolean;
}

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

interface Settings {
  /** Empty for all. */
  readonly subtasks: readonly number[];
  readonly strict: boolean;
  readonly timeLimitSeconds: number;
  readonly memoryLimitMb: number;
  /** The names and globs of `--test`, if any was given. */
  readonly testNames?: readonly string[];
  /** Built with sanitisers and run under relaxed limits, so the score does not count. */
  readonly sanitize?: boolean;
}

/** What a report says of the run that made it. */
export interface RunMetadata {
  readonly schemaVersion: 1;
  /** Of the whole test set, whatever part of it was run. */
  readonly fingerprint: string;
  readonly settings: Settings;
  readonly shard: Shard | null;
  /** Only in a shard: how many tests, or submissions with those skipped, all the shards have together. */
  readonly dealt?: number;
  /** Some tests or submissions were not judged, because the run was interrupted or `bailed`. */
  readonly incomplete: boolean;
  /** `grade --bail` stopped at a test that has no valid plan. */
  readonly bailed?: boolean;
}

export type { Diagnosis };

export interface Student {
  readonly name: string;
  /** The course site's id, or null where there is none. */
  readonly id: string | null;
}

export type SubmissionKind = 'program' | 'outputs';

export interface GradeReport extends RunMetadata, Totals {
  readonly submission: string;
  /** Only in a batch. */
  readonly student?: Student;
  readonly kind?: SubmissionKind;
  /** The file that ran, as a path with / inside the submission. Null for outputs, or a command. */
  readonly main?: string | null;
  /** Only in a batch: why the coach should look at this mark, although a plan may have been printed. */
  readonly doubt?: string;
  /** Only in a batch, and only if there was more than one program to consider. */
  readonly programs?: readonly ProgramScore[];
  /** The coach chose this work with `--pick`. */
  readonly isPicked?: boolean;
  /** The file that ran is a test helper or a copy of our solver, beside the real program. No gate passes on it. */
  readonly isStandIn?: boolean;
  /** The SHA-256 of the program's files as they were graded. Null where those are not known, as for a command. */
  readonly hash?: string | null;
  /** Only in a batch: a text that is the same for programs that are alike. Null for outputs, or with no source. */
  readonly likeness?: string | null;
  readonly diagnoses?: readonly Diagnosis[];
  /** Where the submission was found; null for a command. */
  readonly path: string | null;
  /** What the compiler said, if the program did not compile. */
  readonly compileError: string | null;
  /** Remarks on the submission as a whole, such as files that were not used. */
  readonly notes: readonly string[];
  readonly tests: readonly TestReport[];
}

export interface Skipped {
  /** The name that it would have had in `submissions`. */
  readonly submission?: string;
  readonly student?: Student;
  /** Null if that could not be told. */
  readonly kind?: SubmissionKind | null;
  readonly path: string;
  readonly reason: string;
  /** `submission` if it is not something that can be graded; `judge` if it is, but not on this machine. */
  readonly cause: 'submission' | 'judge' | 'interrupted';
  /** Where it is not clear which is meant: the files that could be, and what became of each. */
  readonly candidates?: readonly string[];
  readonly programs?: readonly ProgramScore[];
}

/** An entry of a download that is nobody's work. */
export interface Ignored {
  readonly path: string;
  /** What it is, such as "the test set". */
  readonly reason: string;
}

/** Submissions that are alike. It is a remark, and changes no score. */
export interface Duplicate {
  readonly submissions: readonly string[];
  readonly reason: string;
}

export interface BatchReport extends RunMetadata {
  /** A fingerprint of the names of all the submissions, whatever shard was run. */
  readonly roster: string;
  /** Best first. */
  readonly submissions: readonly GradeReport[];
  readonly skipped: readonly Skipped[];
  readonly ignored?: readonly Ignored[];
  readonly duplicates?: readonly Duplicate[];
  /** Only with `--gradebook`: the students whom the other side lacks. */
  readonly onlyInSheet?: readonly string[];
  readonly onlyInDownload?: readonly string[];
}

export type Report = GradeReport | BatchReport;

export interface NamedReport {
  readonly path: string;
  readonly report: Report;
}

export function isBatch(report: Report): report is BatchReport {
  return 'submissions' in report;
}

export function submissionsOf(report: Report): readonly GradeReport[] {
  return isBatch(report) ? report.submissions : [report];
}

export function skippedOf(report: Report): readonly Skipped[] {
  return isBatch(report) ? report.skipped : [];
}

/** Equal scores can differ in their last bits, by the order in which they were summed. */
const level = ({ score }: GradeReport): number => Math.round(score * 1e6);

export function bestFirst(submissions: readonly GradeReport[]): GradeReport[] {
  return submissions.toSorted((a, b) => level(b) - level(a) || compareNames(a.submission, b.submission));
}

/** The rank of each of the sorted submissions. Ties share one: 1, 2, 2, 4. */
export function ranksOf(submissions: readonly GradeReport[]): number[] {
  const ranks: number[] = [];
  submissions.forEach((one, at) =>
    ranks.push(at > 0 && level(one) === level(submissions[at - 1]) ? ranks[at - 1] : at + 1),
  );
  return ranks;
}

/** Deals items out like cards, so that every shard gets easy and hard ones. */
export function shardOf<Item>(items: readonly Item[], shard: Shard | undefined): readonly Item[] {
  return shard ? items.filter((_, at) => at % shard.count === shard.index - 1) : items;
}

export const wasInterrupted = ({ incomplete, bailed }: Report): boolean => incomplete && !bailed;
