import type { Diagnosis } from '../problem/hints/diagnose.js';
import type { FaultCode } from '../problem/fault.js';
import type { Assessment, Judgement } from '../problem/judge.js';
import type { ProgramScore, Totals, Verdict } from '../problem/score.js';
import { compareNames } from '../system/file-names.js';

// The data that grading produces. judge/report.schema.json and docs/reports.md describe its JSON form. A field that the
// first release did not write is optional, because saved reports and users' own objects may lack it.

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

/** Returns the report of one judged plan, with no time or memory. */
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

/** Shard number `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

interface Settings {
  /** The subtasks that `--subtask` selected. An empty list means all subtasks. */
  readonly subtasks: readonly number[];
  readonly strict: boolean;
  readonly timeLimitSeconds: number;
  readonly memoryLimitMb: number;
  /** The names and globs of `--test`, if any was given. */
  readonly testNames?: readonly string[];
  /** The program was built with sanitisers and run under relaxed limits, so the score does not count. */
  readonly sanitize?: boolean;
}

/** The fields that describe the run that made a report. */
export interface RunMetadata {
  readonly schemaVersion: 1;
  /** The fingerprint of the whole test set, even if only some of its tests were run. */
  readonly fingerprint: string;
  readonly settings: Settings;
  readonly shard: Shard | null;
  /** Only in a shard: the number of tests, or of submissions (skipped or not), in all the shards together. */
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
  /** The coach chose the graded candidate with `--pick`. */
  readonly isPicked?: boolean;
  /** The file that ran is a test helper or a copy of our solver, next to the real program. Every gate then fails. */
  readonly isStandIn?: boolean;
  /** The SHA-256 of the program's files as they were graded. Null where those are not known, as for a command. */
  readonly hash?: string | null;
  /** Only in a batch: a key that is equal for programs that are alike. Null for outputs, or with no source. */
  readonly likeness?: string | null;
  readonly diagnoses?: readonly Diagnosis[];
  /** Where the submission was found; null for a command. */
  readonly path: string | null;
  /** The compiler's output, if the program did not compile. */
  readonly compileError: string | null;
  /** Notes on the submission as a whole, such as files that were not used. */
  readonly notes: readonly string[];
  readonly tests: readonly TestReport[];
}

export interface Skipped {
  /** The name that the submission would have had in `submissions`. */
  readonly submission?: string;
  readonly student?: Student;
  /** Null if the kind could not be determined. */
  readonly kind?: SubmissionKind | null;
  readonly path: string;
  readonly reason: string;
  /** `submission` if the submission cannot be graded anywhere; `judge` if it cannot be graded on this machine. */
  readonly cause: 'submission' | 'judge' | 'interrupted';
  /** If it is unclear which file is the program: each candidate, and its result. */
  readonly candidates?: readonly string[];
  readonly programs?: readonly ProgramScore[];
}

/** An entry of a download that belongs to no student's submission. */
export interface Ignored {
  readonly path: string;
  /** What the entry is, such as "the test set". */
  readonly reason: string;
}

/** A group of submissions that are alike. Being in a group changes no score. */
export interface Duplicate {
  readonly submissions: readonly string[];
  readonly reason: string;
}

export interface BatchReport extends RunMetadata {
  /** A fingerprint of the names of all the submissions, whatever shard was run. */
  readonly roster: string;
  /** The graded submissions, highest score first. */
  readonly submissions: readonly GradeReport[];
  readonly skipped: readonly Skipped[];
  readonly ignored?: readonly Ignored[];
  readonly duplicates?: readonly Duplicate[];
  /** Only with `--gradebook`: the students who are only in the gradebook, and those who are only in the download. */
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

/** Equal scores can differ in their last bits, depending on the order in which they were summed. */
const roundedScore = ({ score }: GradeReport): number => Math.round(score * 1e6);

export function bestFirst(submissions: readonly GradeReport[]): GradeReport[] {
  return submissions.toSorted((a, b) => roundedScore(b) - roundedScore(a) || compareNames(a.submission, b.submission));
}

/** Returns the rank of each of the sorted submissions. Ties share a rank: 1, 2, 2, 4. */
export function ranksOf(submissions: readonly GradeReport[]): number[] {
  const ranks: number[] = [];
  submissions.forEach((one, at) =>
    ranks.push(at > 0 && roundedScore(one) === roundedScore(submissions[at - 1]) ? ranks[at - 1] : at + 1),
  );
  return ranks;
}

/** Returns a shard's items. They are assigned round-robin, so that every shard gets both easy and hard items. */
export function shardOf<Item>(items: readonly Item[], shard: Shard | undefined): readonly Item[] {
  return shard ? items.filter((_, at) => at % shard.count === shard.index - 1) : items;
}

export const wasInterrupted = ({ incomplete, bailed }: Report): boolean => incomplete && !bailed;
