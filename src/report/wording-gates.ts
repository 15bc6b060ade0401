// The wording of comparisons and gates, which every format shares.
import { formatScore, isValid } from '../problem/score.js';
import { plural, printable } from '../problem/text.js';
import type { Change, Comparison, LostSubmission } from '../results/compare.js';
import type { Violation, Gate } from '../results/gates.js';
import type { TotalChange } from '../results/total-change.js';

const submissionPrefix = (submission: string, withSubmission: boolean): string =>
  withSubmission ? `${submission}, ` : '';

export function describeChange({ submission, test, before, after }: Change, withSubmission: boolean): string {
  const [was, is] = [before, after].map(({ verdict, captured }) =>
    isValid(verdict) ? `${captured} captured` : verdict,
  );
  return printable(`${submissionPrefix(submission, withSubmission)}${test}: ${was} → ${is}`);
}

function describeLost({ submission, reason }: LostSubmission): string {
  return printable(
    `${submission} is in the baseline, but ${reason === null ? 'not in this run' : `now cannot be graded: ${reason}`}`,
  );
}

/**
 * Returns a line for each test that got better, or worse. Lost submissions come first, with one line each, and then the
 * tests that have no valid plan.
 */
export function describeChanges(
  comparison: Comparison,
  direction: 'better' | 'worse',
  withSubmission: boolean,
): string[] {
  const lost = direction === 'worse' ? comparison.lost : [];
  const names = new Set(lost.map(({ submission }) => submission));
  const keptPlan = ({ after }: Change): number => Number(isValid(after.verdict));
  const changes = comparison[direction]
    .filter(({ submission }) => !names.has(submission))
    .toSorted((a, b) => keptPlan(a) - keptPlan(b));
  return [...lost.map(describeLost), ...changes.map((change) => describeChange(change, withSubmission))];
}

/** Rounds to two decimals, or to more if two would hide which side of `threshold` the value is on. */
function roundKeepingSide(threshold: number, value: number): number {
  for (let decimals = 2; decimals < 9; decimals++) {
    const rounded = Number(value.toFixed(decimals));
    if (Math.sign(rounded - threshold) === Math.sign(value - threshold)) return rounded;
  }
  return Number(value.toFixed(9));
}

function signed(points: number): string {
  const rounded = roundKeepingSide(0, Number(points.toFixed(6)));
  return rounded > 0 ? `+${rounded}` : String(rounded);
}

function describeTotal(total: TotalChange, withSubmission: boolean): string {
  const { submission, before, after, maxPoints, change, interval, significant } = total;
  const [was, is] = [before, after].map((points) => formatScore(points, maxPoints));
  const head = `${withSubmission ? `${printable(submission)}, total` : 'Total'}: ${was} → ${is} of ${maxPoints}`;
  if (!interval)
    return `${head}, ${change === 0 ? 'no change' : `${signed(change)}; one test is too few to tell this from noise`}`;
  if (change === 0 && interval.high === 0) return `${head}, no change`;
  const finding = significant ? `a real ${change > 0 ? 'gain' : 'loss'}, more than noise` : 'cannot be told from noise';
  return `${head}, ${signed(change)} (95% interval ${signed(interval.low)} to ${signed(interval.high)}): ${finding}`;
}

/** Such as "1 better, 2 worse, 48 the same". */
export function countChanges({ better, worse, compared }: Comparison): string {
  return `${better.length} better, ${worse.length} worse, ${compared - better.length - worse.length} the same`;
}

/**
 * Describes how each total moved, and whether that is more than noise. In a batch, unchanged submissions are omitted.
 */
export function describeTotals({ totals, better, worse }: Comparison, withSubmission: boolean): string[] {
  const moved = new Set([...better, ...worse].map(({ submission }) => submission));
  return totals
    .filter(({ submission }) => !withSubmission || moved.has(submission))
    .map((total) => describeTotal(total, withSubmission));
}

/** What was not compared, and why. */
export function describeGaps({ notCompared, notRun, baseline }: Comparison, withSubmission: boolean): string[] {
  const were = (count: number, whose: string): string =>
    `${plural(count, withSubmission ? 'result' : 'test')} of ${whose} ${count === 1 ? 'was' : 'were'} not compared`;
  const them = (count: number): string => (count === 1 ? 'it' : 'them');
  const causes = [
    ...(baseline.incomplete ? ['is incomplete'] : []),
    ...(baseline.shard ? [`is only shard ${baseline.shard.index}/${baseline.shard.count}`] : []),
  ];
  const cause = causes.join(' and ') || `lacks ${them(notCompared)}`;
  return [
    ...(notCompared > 0 || causes.length > 0 ? [`${were(notCompared, 'this run')}: the baseline ${cause}.`] : []),
    ...(notRun > 0 ? [`${were(notRun, 'the baseline')}: this run lacks ${them(notRun)}.`] : []),
  ];
}

/** The counts, the totals and what was not compared. */
export function summariseComparison(comparison: Comparison, withSubmission: boolean): string[] {
  return [
    countChanges(comparison),
    ...describeGaps(comparison, withSubmission),
    ...describeTotals(comparison, withSubmission),
  ];
}

/** The gate as it was asked for, such as "--min-score 90". */
export function describeGate(gate: Gate): string {
  if (gate.name === 'min-score') return `--min-score ${gate.minScore}`;
  return `--baseline ${printable(gate.path)}${gate.tolerance === undefined ? '' : ` --tolerance ${gate.tolerance}`}`;
}

export function describeViolation(violation: Violation, withSubmission: boolean): string {
  switch (violation.kind) {
    case 'incomplete':
      return 'the run was interrupted';
    case 'bailed':
      return '--bail stopped the run';
    case 'sanitized':
      return 'the score of a run with --sanitize does not count';
    case 'nothing-graded':
      return 'nothing was graded';
    case 'nothing-compared':
      return 'the baseline has no result in common with this run';
    case 'no-tests':
      return `${printable(violation.submission)} was judged on no tests`;
    case 'stand-in':
      return printable(
        `the score of ${violation.submission} is that of ${violation.main}, which is a test helper or the judge's own solver; name the real program's file`,
      );
    case 'not-graded':
      return printable(`${violation.skipped.path} was not graded: ${violation.skipped.reason}`);
    case 'low-score':
      return `${printable(violation.submission)} scores ${roundKeepingSide(violation.minScore, violation.score)}, below --min-score ${violation.minScore}`;
    case 'lost':
      return describeLost(violation.lost);
    case 'worse':
      return describeChange(violation.change, withSubmission);
    case 'total-fell': {
      const { total, tolerance } = violation;
      const whose = withSubmission ? `the total of ${printable(total.submission)}` : 'the total';
      return `${whose} fell by ${plural(roundKeepingSide(tolerance, -total.change), 'point')}, more than --tolerance ${tolerance}`;
    }
  }
}

/** One line that says whether a gate passed, and if not, the first reason. */
export function summariseGate(gate: Gate, withSubmission: boolean): string {
  const [first, ...others] = gate.violations;
  if (!first) return `${describeGate(gate)} passed`;
  const reason = describeViolation(first, withSubmission) + (others.length > 0 ? ` (and ${others.length} more)` : '');
  return first.kind === 'low-score' ? reason : `${describeGate(gate)} failed: ${reason}`;
}

/** Returns a line for each violation of --min-score. --baseline gets one line, as the comparison lists the details. */
export function gateLines(gate: Gate, withSubmission: boolean): string[] {
  if (gate.name === 'baseline' || gate.violations.length === 0) return [summariseGate(gate, withSubmission)];
  return gate.violations.map((violation) => summariseGate({ ...gate, violations: [violation] }, withSubmission));
}
