import { compareNames } from '../system/file-names.js';
import { groupBy } from '../system/group-by.js';
import type { Duplicate, GradeReport } from './reports.js';

/** For a copy of one of the judge's own programs, `likeness` is that program's path. */
const reasonOf = (likeness: string): string =>
  likeness.startsWith('solutions/')
    ? `the same as the judge's ${likeness}, but for comments and spacing`
    : 'the same source, but for comments and spacing';

/** Returns the groups of submissions that have the same `likeness`, in order of name. */
export function findDuplicates(submissions: readonly Pick<GradeReport, 'submission' | 'likeness'>[]): Duplicate[] {
  const byName = submissions.toSorted((a, b) => compareNames(a.submission, b.submission));
  return [...groupBy(byName, ({ likeness }) => likeness)].flatMap(([likeness, alike]) =>
    likeness && alike.length > 1
      ? { submissions: alike.map(({ submission }) => submission), reason: reasonOf(likeness) }
      : [],
  );
}
