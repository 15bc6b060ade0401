// Gates fail closed: what was not judged has not passed.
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
  | { readonly kind: 'low-score'; readonly submission: string; readonly score: number; readonly least: number }
  | { readonly kind: 'lost'; readonly lost: LostSubmission }
  | { readonly kind: 'worse'; readonly change: Change }
  | { readonly kind: 'total-fell'; readonly total: TotalChange; readonly tolerance: number };

/** A gate has passed if it has no breach. The most important breach comes first. */
export type Gate = { readonly breaches: readonly Violation[] } & (
  | { readonly name: 'min-score'; readonly least: number }
  | { readonly name: 'baseline'; readonly path: string; readonly tolerance?: number }
);

export interface GateOptions {
  readonly minScore?: number;
  readonly baseline?: NamedReport;
  /** How many points the total may fall. Without it, no test may get worse. */
  readonly tolerance?: number;
}

/** A report, held against what was demanded of it. */
export interface GateResults {
  readonly report: Report;
  readonly comparison?: Comparison;
  readonly gates: readonly Gate[];
}

const when = (holds: boolean | undefined, breach: Violation): Violation[] => (holds ? [breach] : []);
const notGraded = (skipped: Skipped): Violation => ({ kind: 'not-graded', skipped });

function breachesOfAnyGate(report: Report): Violation[] {
  return [
    ...when(report.incomplete, { kind: report.bailed ? 'bailed' : 'incomplete' }),
    ...when(report.settings.sanitize, { kind: 'sanitized' }),
    ...submissionsOf(report).flatMap(({ isStandIn, submission, main }) =>
      when(isStandIn, { kind: 'stand-in', submission, main: main ?? '' }),
    ),
  ];
}

function minScoreGate(report: Report, least: number): Gate {
  const submissions = submissionsOf(report);
  const breaches = [
    ...breachesOfAnyGate(report),
    ...when(submissions.length === 0, { kind: 'nothing-graded' }),
    ...submissions.flatMap(({ submission, score, tests }): Violation[] =>
      tests.length === 0
        ? [{ kind: 'no-tests', submission }]
        : when(!reaches(score, least), { kind: 'low-score', submission, score, least }),
    ),
    ...skippedOf(report).map(notGraded),
  ];
  return { name: 'min-score', least, breaches };
}

/** A shard may be dealt nothing, or in a batch only newcomers. Otherwise the baseline is the wrong one. */
function isUnrelated(report: Report, baseline: Report, { totals, lost }: Comparison): boolean {
  if (totals.length > 0 || lost.some(({ reason }) => reason !== null)) return false;
  if (!report.shard || countResults(baseline) === 0) return true;
  return countResults(report) > 0 && (!isBatch(report) || baseline.shard !== null);
}

function baselineGate(report: Report, baseline: NamedReport, comparison: Comparison, tolerance?: number): Gate {
  const lost = new Set(comparison.lost.map(({ submission }) => submission));
  const worse = comparison.worse.filter(({ submission }) => !lost.has(submission));
  const falls =
    tolerance === undefined
      ? []
      : comparison.totals.flatMap((total) =>
          when(!reaches(total.change, -tolerance), { kind: 'total-fell', total, tolerance }),
        );
  const breaches = [
    ...breachesOfAnyGate(report),
    ...skippedOf(report)
      .filter(({ cause }) => cause === 'judge')
      .map(notGraded),
    ...when(isUnrelated(report, baseline.report, comparison), { kind: 'nothing-compared' }),
    ...comparison.lost.map((one): Violation => ({ kind: 'lost', lost: one })),
    ...falls,
    ...worse.flatMap((change) => when(!isValid(change.after.verdict), { kind: 'worse', change })),
    ...worse.flatMap((change) =>
      when(isValid(change.after.verdict) && tolerance === undefined, { kind: 'worse', change }),
    ),
  ];
  return { name: 'baseline', path: baseline.path, tolerance, breaches };
}

export function evaluateGates(report: Report, { minScore, baseline, tolerance }: GateOptions = {}): GateResults {
  const gates = minScore === undefined ? [] : [minScoreGate(report, minScore)];
  if (!baseline) return { report, gates };
  const comparison = compareReports(baseline.report, report);
  return { report, comparison, gates: [...gates, baselineGate(report, baseline, comparison, tolerance)] };
}

/** Whether a breach tells against the run or its flags rather than against a submission. */
export function isJudgesFault(breach: Violation): boolean {
  if (breach.kind === 'not-graded') return breach.skipped.cause !== 'submission';
  return ['incomplete', 'sanitized', 'nothing-compared'].includes(breach.kind);
}
