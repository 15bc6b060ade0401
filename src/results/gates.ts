// Gates fail closed: a test or submission that was not judged counts as a failure.
import { isValid, reaches } from '../problem/score.js';
import { compareReports, countResults, type Change, type Comparison, type LostSubmission } from './compare.js';
import { isBatch, skippedOf, submissionsOf, type NamedReport, type Report, type Skipped } from './reports.js';
import type { TotalChange } from './total-change.js';

/** One reason why a gate failed. */
export type Violation =
  | { readonly kind: 'incomplete' | 'bailed' | 'sanitized' | 'nothing-graded' | 'nothing-compared' }
  | { readonly kind: 'no-tests'; readonly submission: string }
  | { readonly kind: 'stand-in'; readonly submission: string; readonly main: string }
  | { readonly kind: 'not-graded'; readonly skipped: Skipped }
  | { readonly kind: 'low-score'; readonly submission: string; readonly score: number; readonly minScore: number }
  | { readonly kind: 'lost'; readonly lost: LostSubmission }
  | { readonly kind: 'worse'; readonly change: Change }
  | { readonly kind: 'total-fell'; readonly total: TotalChange; readonly tolerance: number };

/** A gate has passed if it has no violations. The most important violation comes first. */
export type Gate = { readonly violations: readonly Violation[] } & (
  | { readonly name: 'min-score'; readonly minScore: number }
  | { readonly name: 'baseline'; readonly path: string; readonly tolerance?: number }
);

export interface GateOptions {
  readonly minScore?: number;
  readonly baseline?: NamedReport;
  /** How many points the total may fall. Without a tolerance, no test may get worse. */
  readonly tolerance?: number;
}

/** A report, with the results of the gates that were applied to it. */
export interface GateResults {
  readonly report: Report;
  readonly comparison?: Comparison;
  readonly gates: readonly Gate[];
}

const violationIf = (condition: boolean | undefined, violation: Violation): Violation[] =>
  condition ? [violation] : [];
const notGraded = (skipped: Skipped): Violation => ({ kind: 'not-graded', skipped });

function commonViolations(report: Report): Violation[] {
  return [
    ...violationIf(report.incomplete, { kind: report.bailed ? 'bailed' : 'incomplete' }),
    ...violationIf(report.settings.sanitize, { kind: 'sanitized' }),
    ...submissionsOf(report).flatMap(({ isStandIn, submission, main }) =>
      violationIf(isStandIn, { kind: 'stand-in', submission, main: main ?? '' }),
    ),
  ];
}

function minScoreGate(report: Report, minScore: number): Gate {
  const submissions = submissionsOf(report);
  const violations = [
    ...commonViolations(report),
    ...violationIf(submissions.length === 0, { kind: 'nothing-graded' }),
    ...submissions.flatMap(({ submission, score, tests }): Violation[] =>
      tests.length === 0
        ? [{ kind: 'no-tests', submission }]
        : violationIf(!reaches(score, minScore), { kind: 'low-score', submission, score, minScore }),
    ),
    ...skippedOf(report).map(notGraded),
  ];
  return { name: 'min-score', minScore, violations };
}

/**
 * Whether the baseline must be the wrong one, because it has no result in common with the report. That is normal only
 * for a shard that was assigned no work, or for a batch's shard that has only new submissions.
 */
function isUnrelated(report: Report, baseline: Report, { totals, lost }: Comparison): boolean {
  if (totals.length > 0 || lost.some(({ reason }) => reason !== null)) return false;
  if (!report.shard || countResults(baseline) === 0) return true;
  return countResults(report) > 0 && (!isBatch(report) || baseline.shard !== null);
}

function baselineGate(report: Report, baseline: NamedReport, comparison: Comparison, tolerance?: number): Gate {
  const lost = new Set(comparison.lost.map(({ submission }) => submission));
  const worse = comparison.worse.filter(({ submission }) => !lost.has(submission));
  const totalViolations =
    tolerance === undefined
      ? []
      : comparison.totals.flatMap((total) =>
          violationIf(!reaches(total.change, -tolerance), { kind: 'total-fell', total, tolerance }),
        );
  const violations = [
    ...commonViolations(report),
    ...skippedOf(report)
      .filter(({ cause }) => cause === 'judge')
      .map(notGraded),
    ...violationIf(isUnrelated(report, baseline.report, comparison), { kind: 'nothing-compared' }),
    ...comparison.lost.map((one): Violation => ({ kind: 'lost', lost: one })),
    ...totalViolations,
    ...worse.flatMap((change) => violationIf(!isValid(change.after.verdict), { kind: 'worse', change })),
    ...worse.flatMap((change) =>
      violationIf(isValid(change.after.verdict) && tolerance === undefined, { kind: 'worse', change }),
    ),
  ];
  return { name: 'baseline', path: baseline.path, tolerance, violations };
}

export function evaluateGates(report: Report, { minScore, baseline, tolerance }: GateOptions = {}): GateResults {
  const gates = minScore === undefined ? [] : [minScoreGate(report, minScore)];
  if (!baseline) return { report, gates };
  const comparison = compareReports(baseline.report, report);
  return { report, comparison, gates: [...gates, baselineGate(report, baseline, comparison, tolerance)] };
}

/** Whether a violation is caused by the run or its flags, rather than by a submission. */
export function isFaultOfJudge(violation: Violation): boolean {
  if (violation.kind === 'not-graded') return violation.skipped.cause !== 'submission';
  return ['incomplete', 'sanitized', 'nothing-compared'].includes(violation.kind);
}
