import { reaches, totalScores } from '../problem/score.js';

/** How a submission's total moved, over the tests that were compared. All figures are in points. */
export interface TotalChange {
  readonly submission: string;
  readonly before: number;
  readonly after: number;
  readonly maxPoints: number;
  readonly change: number;
  /** The 95% interval of the change. Null if only one test counts. */
  readonly interval: { readonly low: number; readonly high: number } | null;
  /** The interval excludes 0, so the change is more than noise. */
  readonly significant: boolean;
}

/** One test's score in two runs. */
export interface ScorePair {
  readonly subtask: number | null;
  readonly before: number;
  readonly after: number;
}

/** The score differences on one subtask's tests, which share `maxPoints` equally. */
interface Stratum {
  readonly maxPoints: number;
  readonly differences: readonly number[];
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function sampleVariance(values: readonly number[]): number {
  const mean = sum(values) / values.length;
  return sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
}

/** Returns the 97.5% quantile of Student's t. Fisher's series is within 0.2% from 3 degrees of freedom up. */
function studentsT(degreesOfFreedom: number): number {
  if (!reaches(degreesOfFreedom, 3)) return reaches(degreesOfFreedom, 2) ? 4.3027 : 12.7062;
  return sum([1.959964, 2.372272, 2.822499, 2.55585, 1.589534].map((term, power) => term / degreesOfFreedom ** power));
}

/** Returns the 95% margin of error of a weighted sum of means, with Welch–Satterthwaite degrees of freedom. */
function marginOf(strata: readonly Stratum[]): number | undefined {
  const all = strata.flatMap(({ differences }) => differences);
  if (all.length < 2) return undefined;
  const weightOf = ({ maxPoints, differences }: Stratum): number => (maxPoints / 100) ** 2 / differences.length;
  const estimate = (weight: number, sample: readonly number[]): { variance: number; degreesOfFreedom: number } => ({
    variance: weight * sampleVariance(sample),
    degreesOfFreedom: sample.length - 1,
  });
  // A subtask with one test has no sample variance, so the variance of all the tests is used instead.
  const singleTestStrata = strata.filter(({ differences }) => differences.length === 1);
  const estimates = [
    ...strata.filter((one) => !singleTestStrata.includes(one)).map((one) => estimate(weightOf(one), one.differences)),
    estimate(sum(singleTestStrata.map(weightOf)), all),
  ];
  const variance = sum(estimates.map((term) => term.variance));
  if (variance === 0) return 0;
  return (
    studentsT(variance ** 2 / sum(estimates.map((term) => term.variance ** 2 / term.degreesOfFreedom))) *
    Math.sqrt(variance)
  );
}

/** Returns the change in total, with an interval from the paired differences. Tests are weighted as in the score. */
export function totalChange(submission: string, pairs: readonly ScorePair[]): TotalChange {
  const [before, after] = (['before', 'after'] as const).map((run) =>
    totalScores(pairs.map((pair) => ({ subtask: pair.subtask, score: pair[run] }))),
  );
  const { maxPoints, subtasks } = after;
  const margin = marginOf(
    (subtasks.length > 0 ? subtasks : [{ subtask: null, maxPoints }]).map((one) => ({
      maxPoints: one.maxPoints,
      differences: pairs.filter(({ subtask }) => subtask === one.subtask).map((pair) => pair.after - pair.before),
    })),
  );
  // Equal totals can differ in their last bits, depending on the order in which they were summed.
  const change = reaches(0, Math.abs(after.points - before.points)) ? 0 : after.points - before.points;
  return {
    submission,
    before: before.points,
    after: after.points,
    maxPoints,
    change,
    interval:
      margin === undefined
        ? null
        : { low: Math.max(change - margin, -maxPoints), high: Math.min(change + margin, maxPoints) },
    significant: margin !== undefined && Math.abs(change) > margin,
  };
}
