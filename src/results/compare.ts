import { BlackoutError } from '../problem/error.js';
import { isValid } from '../problem/score.js';
import type { NamedReport } from './reports.js';
import { isBatch, submissionsOf, type Report, type TestReport } from './reports.js';

type Outcome = Pick<TestReport, 'verdict' | 'captured' | 'score'>;

export interface Change {
  readonly submission: string;
  readonly test: string;
  readonly before: Outcome;
  readonly after: Outcome;
}

export interface Comparison {
  readonly better: readonly Change[];
  readonly worse: readonly Change[];
  /** How many results the two reports have in common. */
  readonly compared: number;
}

/** Captures rather than scores are compared, so that a better reference does not make a program look worse. */
const merit = ({ verdict, captured }: Outcome): number => (isValid(verdict) ? captured : -1);
const outcome = ({ verdict, captured, score }: Outcome): Outcome => ({ verdict, captured, score });

/** Throws unless a baseline is of the same command and test set. */
export function requireComparable({ path, report }: NamedReport, batch: boolean, fingerprint: string): void {
  if (isBatch(report) !== batch)
    throw new BlackoutError(`${path} is a report of ${batch ? 'grade' : 'batch'}, and cannot be the baseline here`);
  if (report.fingerprint !== fingerprint) {
    throw new BlackoutError(
      `${path} is from another test set (fingerprint ${report.fingerprint}, not ${fingerprint}); make a new baseline`,
    );
  }
}

/** Compares the tests that two reports share. Batches are matched by submission; a lone one may be renamed. */
export function compareReports(before: Report, after: Report): Comparison {
  const earlier = new Map(submissionsOf(before).map((one) => [one.submission, one]));
  const changes = submissionsOf(after).flatMap(({ submission, tests }) => {
    const old = new Map((isBatch(before) ? earlier.get(submission) : before)?.tests.map((test) => [test.name, test]));
    return tests.flatMap((test): Change[] => {
      const was = old.get(test.name);
      return was ? [{ submission, test: test.name, before: outcome(was), after: outcome(test) }] : [];
    });
  });
  return {
    better: changes.filter((change) => merit(change.after) > merit(change.before)),
    worse: changes.filter((change) => merit(change.after) < merit(change.before)),
    compared: changes.length,
  };
}
