import { compareNames } from '../system/file-names.js';
import { groupBy } from '../system/group-by.js';
import type { Duplicate, GradeReport } from './reports.js';

/** The likeness of a program that comes with the judge is its path. */
const reasonOf = (likeness: string): string =>
  likeness.startsWith('solutions/')
    ? `the same as the judge's ${likeness}, but for comments and spacing`
    : 'the same source, but for comments and spacing';

/** The groups of submissions with one likeness, in the order of their names. */
export function findDuplicates(submissions: readonly Pick<GradeReport, 'submission' | 'likeness'>[]): Duplicate[] {
  const byName = submissions.toSorted((a, b) => compareNames(a.submission, b.submission));
  return [...groupBy(byName, ({ likeness }) => likeness)].flatMap(([likeness, alike]) =>
    likeness && alike.length > 1
      ? { submissions: alike.map(({ submission }) => submission), reason: reasonOf(likeness) }
      : [],
  );
}
