import { BlackoutError } from '../problem/error.js';
import { isValid, scorePlan } from '../problem/score.js';
import { countBy } from '../system/group-by.js';
import {
  isBatch,
  skippedOf,
  submissionsOf,
  type GradeReport,
  type NamedReport,
  type Report,
  type TestReport,
} from './reports.js';
import { totalChange, type TotalChange } from './total-change.js';

type Outcome = Pick<TestReport, 'verdict' | 'captured' | 'score'>;

export interface Change {
  readonly submission: string;
  readonly test: string;
  readonly before: Outcome;
  readonly after: Outcome;
}

/** A submission that is in the baseline, but was not graded in this run. */
export interface LostSubmission {
  readonly submission: string;
  /** Why the submission was skipped. Null if it was not found at all. */
  readonly reason: string | null;
}

export interface Comparison {
  readonly better: readonly Change[];
  /** The tests that got worse. Each valid plan of a lost submission is included, as a change to `missing`. */
  readonly worse: readonly Change[];
  /** How many results were compared. */
  readonly compared: number;
  /** How many results of this run the baseline lacks. */
  readonly notCompared: number;
  /** How many results of the baseline this run did not try. */
  readonly notRun: number;
  /** Why the baseline may lack results. */
  readonly baseline: Pick<Report, 'incomplete' | 'shard'>;
  readonly lost: readonly LostSubmission[];
  /** The change in total of each submission that was graded in both runs. */
  readonly totals: readonly TotalChange[];
}

const MISSING: Outcome = { verdict: 'missing', captured: 0, score: 0 };

/** Captures rather than scores are compared, so that a better reference does not make a program look worse. */
const capturesOrFailure = ({ verdict, captured }: Outcome): number => (isValid(verdict) ? captured : -1);
const outcome = ({ verdict, captured, score }: Outcome): Outcome => ({ verdict, captured, score });
const scoreAgainst = (best: number, { verdict, captured }: Outcome): number =>
  isValid(verdict) ? scorePlan(captured, best).score : 0;

export function countResults(report: Report): number {
  return submissionsOf(report).reduce((count, { tests }) => count + tests.length, 0);
}

/** Throws unless a baseline is from the same command and test set, and was made without `--sanitize`. */
export function requireComparable({ path, report }: NamedReport, batch: boolean, fingerprint: string): void {
  if (isBatch(report) !== batch)
    throw new BlackoutError(`${path} is a report of ${batch ? 'grade' : 'batch'}, and cannot be the baseline here`);
  if (report.settings.sanitize)
    throw new BlackoutError(`${path} was made with --sanitize, so its score does not count; make a new baseline`);
  if (report.fingerprint !== fingerprint) {
    throw new BlackoutError(
      `${path} is from another test set (fingerprint ${report.fingerprint}, not ${fingerprint}); make a new baseline`,
    );
  }
}

/**
 * Maps each earlier submission to the same submission in the later run. A name changes when a student with the same
 * name joins or leaves, and a path changes when the class is moved, so a course site's id is tried first.
 */
function matchSubmissions<Later extends Pick<Partial<GradeReport>, 'submission' | 'student' | 'path'>>(
  earlier: readonly GradeReport[],
  later: readonly Later[],
): Map<GradeReport, Later> {
  const found = new Map<GradeReport, Later>();
  const unmatched = new Set(later);
  const keys: ((one: Later | GradeReport) => string | null | undefined)[] = [
    ({ student }) => student?.id && `${student.id} ${student.name}`,
    ({ submission }) => submission,
    ({ path }) => path,
  ];
  for (const keyOf of keys) {
    const byKey = new Map([...unmatched].map((one) => [keyOf(one), one]));
    const keyCounts = countBy([...earlier.filter((old) => !found.has(old)), ...unmatched], keyOf);
    for (const old of earlier) {
      const key = keyOf(old);
      // A count of 2 rules out a key that several submissions of one run share.
      const match = key && !found.has(old) && keyCounts.get(key) === 2 ? byKey.get(key) : undefined;
      if (match && unmatched.delete(match)) found.set(old, match);
    }
  }
  return found;
}

/** Compares the tests that two reports share. In two `grade` reports, the submissions' names need not match. */
export function compareReports(before: Report, after: Report): Comparison {
  const earlier = submissionsOf(before);
  const graded = submissionsOf(after);
  const matches = isBatch(before)
    ? matchSubmissions(earlier, [...graded, ...skippedOf(after)])
    : new Map([[before, graded[0]]]);
  const testsRun = new Set(graded.flatMap(({ tests }) => tests.map(({ name }) => name)));
  const changes: Change[] = [];
  const totals: TotalChange[] = [];
  const lost: LostSubmission[] = [];
  let sharedCount = 0;
  for (const old of earlier) {
    const next = matches.get(old);
    if (next && 'tests' in next) {
      const { submission } = next;
      const oldTests = new Map(old.tests.map((test) => [test.name, test]));
      const pairs = next.tests.flatMap((is) => {
        const was = oldTests.get(is.name);
        return was ? [{ was, is }] : [];
      });
      for (const { was, is } of pairs)
        changes.push({ submission, test: is.name, before: outcome(was), after: outcome(is) });
      const scores = pairs.map(({ was, is }) => ({
        subtask: is.subtask,
        before: scoreAgainst(is.best, was),
        after: scoreAgainst(is.best, is),
      }));
      if (pairs.length > 0) totals.push(totalChange(submission, scores));
      sharedCount += pairs.length;
      // A submission that is not found may be in another shard. A fault of the judge, or Ctrl-C, loses no submission.
    } else if (next ? next.cause === 'submission' : !after.shard) {
      const { submission, tests } = old;
      lost.push({ submission, reason: next?.reason ?? null });
      for (const was of tests.filter(({ name }) => testsRun.size === 0 || testsRun.has(name)))
        changes.push({ submission, test: was.name, before: outcome(was), after: MISSING });
    }
  }
  return {
    better: changes.filter((change) => capturesOrFailure(change.after) > capturesOrFailure(change.before)),
    worse: changes.filter((change) => capturesOrFailure(change.after) < capturesOrFailure(change.before)),
    compared: changes.length,
    notCompared: countResults(after) - sharedCount,
    notRun: countResults(before) - changes.length,
    baseline: { incomplete: before.incomplete, shard: before.shard },
    lost,
    totals,
  };
}
