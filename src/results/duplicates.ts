import { compareNames } from '../system/listing.js';
import type { Duplicate, GradeReport } from './reports.js';

/** The likeness of a program that comes with the judge is its path. */
const reasonOf = (likeness: string): string =>
  likeness.startsWith('solutions/')
    ? `the same as the judge's ${likeness}, but for comments and spacing`
    : 'the same source, but for comments and spacing';

/** The groups of submissions with one likeness, in the order of their names. */
export function findDuplicates(submissions: readonly Pick<GradeReport, 'submission' | 'likeness'>[]): Duplicate[] {
  const groups = new Map<string, { submissions: string[]; reason: string }>();
  const byName = submissions.toSorted((a, b) => compareNames(a.submission, b.submission));
  for (const { submission, likeness } of byName) {
    if (!likeness) continue;
    const group = groups.get(likeness) ?? { submissions: [], reason: reasonOf(likeness) };
    group.submissions.push(submission);
    groups.set(likeness, group);
  }
  return [...groups.values()].filter((group) => group.submissions.length > 1);
}
