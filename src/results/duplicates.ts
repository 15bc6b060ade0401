import { compareNames } from '../system/listing.js';
import type { Duplicate, GradeReport } from './reports.js';

const REASONS = { program: 'the same source, apart from comments and spacing', outputs: 'the same outputs' } as const;

/** The groups of submissions with one likeness, in the order of their names. */
export function findDuplicates(
  submissions: readonly Pick<GradeReport, 'submission' | 'kind' | 'likeness'>[],
): Duplicate[] {
  const groups = new Map<string, { submissions: string[]; reason: string }>();
  const byName = submissions.toSorted((a, b) => compareNames(a.submission, b.submission));
  for (const { submission, kind = 'program', likeness } of byName) {
    if (!likeness) continue;
    const group = groups.get(likeness) ?? { submissions: [], reason: REASONS[kind] };
    group.submissions.push(submission);
    groups.set(likeness, group);
  }
  return [...groups.values()].filter((group) => group.submissions.length > 1);
}
