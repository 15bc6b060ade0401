// Matches submissions to the sheet's rows. Group work is named after the group and carries the group's id, which may
// also be some participant's id. So an id is trusted only if the name agrees too, or if there are no groups.
import { basename } from 'node:path';
import type { BatchReport, Student } from '../results/reports.js';
import { groupBy } from '../system/group-by.js';
import { dropUnsafeCharacters, isMembersCopy, isSamePerson, wordsOfName } from '../system/people-names.js';
import type { EnrolledStudent, Layout } from './layout.js';
import { valueAt } from './sheet.js';

/** A submission; its score is null if it was not graded. */
export interface SubmissionScore {
  readonly submission: string;
  readonly student: Student;
  readonly path: string;
  readonly score: number | null;
}

interface RosterMember extends Pick<SubmissionScore, 'student' | 'path'> {
  readonly name: string;
}

interface Match {
  readonly enrolled: EnrolledStudent;
  readonly found: readonly SubmissionScore[];
  /** What the match is based on, if the names in the sheet and in the download differ. */
  readonly matchedOnlyBy?: 'id' | 'group';
}

export interface Matching {
  /** One match for each student in the sheet. */
  readonly matches: readonly Match[];
  /** The submissions that match no row. */
  readonly unlisted: readonly SubmissionScore[];
  readonly isGroupWork: boolean;
}

/** Tries the predicates in order, and returns the results that satisfy the first predicate that any result does. */
function firstMatching(
  results: readonly SubmissionScore[],
  ...tests: ((student: Student) => boolean)[]
): SubmissionScore[] {
  const passing = tests.map((passes) => results.filter(({ student }) => passes(student)));
  return passing.find((some) => some.length > 0) ?? [];
}

/** A row is known by its name, and in a blind download by its identifier. */
const aliasesOf = ({ name, identifier, id }: EnrolledStudent): Student[] =>
  [name, identifier].map((alias) => ({ name: alias, id }));

function listResults({ submissions, skipped }: BatchReport): SubmissionScore[] {
  return [
    ...submissions.map(({ submission, student, path, score }) => ({ submission, student, path: path ?? '', score })),
    ...skipped.map(({ submission, student, path }) => ({ submission: submission ?? path, student, path, score: null })),
  ].map(({ student, ...rest }) => ({ ...rest, student: student ?? { name: rest.submission, id: null } }));
}

/**
 * Returns the column that names the groups. A column with an unknown heading qualifies only if it matches more
 * submissions than the ids do.
 */
function findGroupColumn(
  layout: Layout,
  results: readonly SubmissionScore[],
  own: ReadonlySet<SubmissionScore>,
): number | undefined {
  const others = results.filter((result) => !own.has(result));
  // Only names that the site made are counted, because files that the coach added say nothing about the download.
  const byId = [...own].filter(({ path, student }) => basename(path).includes(`_${student.id}_`)).length;
  return layout.groupColumns.findLast(({ column, isCertain }) => {
    const names = new Set(layout.students.map(({ row }) => dropUnsafeCharacters(valueAt(row, column))).filter(Boolean));
    return isCertain || others.filter(({ student }) => names.has(dropUnsafeCharacters(student.name))).length > byId;
  })?.column;
}

/** Returns the submissions by group name. A submission that fits no group, or several groups, is under null. */
function matchGroups(
  groups: readonly string[],
  results: readonly SubmissionScore[],
): Map<string | null, SubmissionScore[]> {
  const names = new Set(groups.filter(Boolean));
  const normalizeName = (name: string): string => wordsOfName(name).join(' ');
  const [exact, loose] = [groupBy(names, dropUnsafeCharacters), groupBy(names, (name) => normalizeName(name) || null)];
  return groupBy(results, ({ student: { name } }) => {
    const fitting = exact.get(dropUnsafeCharacters(name)) ?? loose.get(normalizeName(name));
    return fitting?.length === 1 ? fitting[0] : null;
  });
}

/**
 * Matches a report to the sheet. Students of `everyone` who are in other shards get no mark here, but take part in the
 * matching, so that their rows do not go to somebody else.
 */
export function matchResults(layout: Layout, report: BatchReport, everyone: readonly RosterMember[]): Matching {
  const { students } = layout;
  const results = listResults(report);
  const here = new Set(results.map(({ submission }) => submission));
  for (const { name, student, path } of everyone)
    if (!here.has(name)) results.push({ submission: name, student, path, score: null });
  const byId = groupBy(results, ({ student }) => student.id);
  const owned = students.map((enrolled) =>
    firstMatching(
      byId.get(enrolled.id) ?? [],
      ({ name }) => name === (enrolled.name || enrolled.identifier),
      (student) => aliasesOf(enrolled).some((row) => isSamePerson(row, student)),
    ),
  );
  const own = new Set(owned.flat());
  const groupColumn = findGroupColumn(layout, results, own);
  const isGroupWork = groupColumn !== undefined;
  const groups = students.map(({ row }) => (isGroupWork ? valueAt(row, groupColumn) : ''));
  const byGroup = matchGroups(groups, results);
  const ofNoGroup = new Set(byGroup.get(null));

  const matches = students.map((enrolled, at): Match => {
    if (owned[at].length > 0) return { enrolled, found: owned[at] };
    const isExact = ({ name }: Student): boolean => dropUnsafeCharacters(name) === dropUnsafeCharacters(groups[at]);
    const named = byGroup.get(groups[at]) ?? [];
    // A group may be named after a person.
    const team = named.length > 1 ? named.filter((result) => !own.has(result)) : named;
    const exact = firstMatching(team, isExact);
    if (exact.length > 0) return { enrolled, found: exact };
    if (team.length > 0) return { enrolled, found: team, matchedOnlyBy: 'group' };
    const withId = (byId.get(enrolled.id) ?? []).filter((result) => ofNoGroup.has(result));
    const alike = withId.filter(({ student }) => aliasesOf(enrolled).some((row) => isMembersCopy(row, student)));
    if (alike.length > 0 || isGroupWork) return { enrolled, found: alike };
    return { enrolled, found: withId, matchedOnlyBy: enrolled.name ? 'id' : undefined };
  });
  const listed = new Set(matches.flatMap(({ found }) => found));
  return { matches, unlisted: results.filter((result) => !listed.has(result)), isGroupWork };
}
