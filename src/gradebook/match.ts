// Which submission belongs to which row. Group work is named after the group and carries the group's id, which may
// also be some participant's. So an id is believed at once only where the name agrees, or there are no groups.
import { basename } from 'node:path';
import type { BatchReport, Student } from '../results/reports.js';
import { groupBy } from '../system/group-by.js';
import { dropUnsafe, isMembersCopy, isSamePerson, wordsOfName } from '../system/people-names.js';
import type { Enrolled, Layout } from './layout.js';
import { valueAt } from './sheet.js';

/** A submission; its score is null if it was not graded. */
export interface SubmissionScore {
  readonly submission: string;
  readonly student: Student;
  readonly path: string;
  readonly score: number | null;
}

interface Handin extends Pick<SubmissionScore, 'student' | 'path'> {
  readonly name: string;
}

interface Match {
  readonly enrolled: Enrolled;
  readonly found: readonly SubmissionScore[];
  /** What the match rests on, if the names differ. */
  readonly despiteName?: 'id' | 'group';
}

export interface Matching {
  /** One for each row. */
  readonly matches: readonly Match[];
  readonly unlisted: readonly SubmissionScore[];
  readonly isGroupWork: boolean;
}

/** The results that pass the first test which any of them passes. */
function prefer(results: readonly SubmissionScore[], ...tests: ((student: Student) => boolean)[]): SubmissionScore[] {
  const passing = tests.map((passes) => results.filter(({ student }) => passes(student)));
  return passing.find((some) => some.length > 0) ?? [];
}

/** A row is known by its name, and in a blind download by its identifier. */
const aliasesOf = ({ name, identifier, id }: Enrolled): Student[] =>
  [name, identifier].map((alias) => ({ name: alias, id }));

function listResults({ submissions, skipped }: BatchReport): SubmissionScore[] {
  return [
    ...submissions.map(({ submission, student, path, score }) => ({ submission, student, path: path ?? '', score })),
    ...skipped.map(({ submission, student, path }) => ({ submission: submission ?? path, student, path, score: null })),
  ].map(({ student, ...rest }) => ({ ...rest, student: student ?? { name: rest.submission, id: null } }));
}

/** With no heading to go by, a column holds the groups only if it explains more of the download than the ids do. */
function findGroupColumn(
  layout: Layout,
  results: readonly SubmissionScore[],
  own: ReadonlySet<SubmissionScore>,
): number | undefined {
  const others = results.filter((result) => !own.has(result));
  // Work that the coach added by hand tells nothing about the download.
  const byId = [...own].filter(({ path, student }) => basename(path).includes(`_${student.id}_`)).length;
  return layout.groupColumns.findLast(({ column, sure }) => {
    const names = new Set(layout.students.map(({ row }) => dropUnsafe(valueAt(row, column))).filter(Boolean));
    return sure || others.filter(({ student }) => names.has(dropUnsafe(student.name))).length > byId;
  })?.column;
}

/** Each group's work. A name that could be either of two groups' is neither's. */
function matchGroups(
  groups: readonly string[],
  results: readonly SubmissionScore[],
): Map<string | null, SubmissionScore[]> {
  const names = new Set(groups.filter(Boolean));
  const spell = (name: string): string => wordsOfName(name).join(' ');
  const [exact, loose] = [groupBy(names, dropUnsafe), groupBy(names, (name) => spell(name) || null)];
  return groupBy(results, ({ student: { name } }) => {
    const fitting = exact.get(dropUnsafe(name)) ?? loose.get(spell(name));
    return fitting?.length === 1 ? fitting[0] : null;
  });
}

/** Of `everyone`, those in other shards have no mark here. But they too decide whose row is whose. */
export function matchResults(layout: Layout, report: BatchReport, everyone: readonly Handin[]): Matching {
  const { students } = layout;
  const results = listResults(report);
  const here = new Set(results.map(({ submission }) => submission));
  for (const { name, student, path } of everyone)
    if (!here.has(name)) results.push({ submission: name, student, path, score: null });
  const byId = groupBy(results, ({ student }) => student.id);
  const owned = students.map((enrolled) =>
    prefer(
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
    const isExact = ({ name }: Student): boolean => dropUnsafe(name) === dropUnsafe(groups[at]);
    const named = byGroup.get(groups[at]) ?? [];
    // A group may be named after a person.
    const team = named.length > 1 ? named.filter((result) => !own.has(result)) : named;
    const exact = prefer(team, isExact);
    if (exact.length > 0) return { enrolled, found: exact };
    if (team.length > 0) return { enrolled, found: team, despiteName: 'group' };
    const withId = (byId.get(enrolled.id) ?? []).filter((result) => ofNoGroup.has(result));
    const alike = withId.filter(({ student }) => aliasesOf(enrolled).some((row) => isMembersCopy(row, student)));
    if (alike.length > 0 || isGroupWork) return { enrolled, found: alike };
    return { enrolled, found: withId, despiteName: enrolled.name ? 'id' : undefined };
  });
  const listed = new Set(matches.flatMap(({ found }) => found));
  return { matches, unlisted: results.filter((result) => !listed.has(result)), isGroupWork };
}
