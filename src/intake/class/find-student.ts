// Finds the student that the STUDENT of a `--pick STUDENT=FILE` refers to.
import { printable } from '../../problem/text.js';
import { countBy, groupBy } from '../../system/group-by.js';
import { isMembersCopy, isSameName, isSamePerson } from '../../system/people-names.js';
import type { EntryIdentity, RosterEntry, Student } from './roster.js';

/** A student, who may or may not have a submission in the download. */
export type Person = EntryIdentity & Partial<RosterEntry>;

const normalizeName = (name: string): string => printable(name).normalize().trim().toLowerCase();

/** Returns every name under which a report shows a person. Only the first name is sure to be unique. */
function namesFor({ name, student, path }: EntryIdentity): string[] {
  const withId = student.id === null ? [] : [student.id, `${student.name} (${student.id})`];
  return [name, student.name, `${name} (${student.name})`, ...withId, path];
}

/** Pairs each gradebook row with the person in the download that it matches, or else with a new person. */
function linkRows(everyone: readonly Person[], enrolled: readonly Student[]): { row: EntryIdentity; person: Person }[] {
  const rows = enrolled.map((student) => ({ name: student.name || `participant ${student.id}`, student, path: '' }));
  const nameCounts = countBy([...everyone, ...rows], ({ name }) => name);
  const byId = groupBy(everyone, ({ student }) => student.id);
  return rows.map((row) => {
    const isTheirs = ({ student }: Person): boolean =>
      isSamePerson(row.student, student) || isMembersCopy(row.student, student);
    const name = nameCounts.get(row.name) === 1 ? row.name : `${row.name} (${row.student.id})`;
    return { row, person: byId.get(row.student.id)?.find(isTheirs) ?? { ...row, name } };
  });
}

/** Returns the people whom a typed name could mean, using the strictest kind of match that finds anybody. */
export function findPeople(typed: string, everyone: readonly Person[], enrolled: readonly Student[]): Person[] {
  const isCalled = (one: EntryIdentity): boolean =>
    namesFor(one).some((name) => normalizeName(name) === normalizeName(typed));
  const hasName = ({ student }: EntryIdentity): boolean => isSameName(student.name, typed);
  const rows = linkRows(everyone, enrolled);
  const inSheet = (fits: (row: EntryIdentity) => boolean): Person[] =>
    rows.filter(({ row }) => fits(row)).map(({ person }) => person);
  const matches = [
    everyone.filter(({ name }) => name === typed),
    everyone.filter(isCalled),
    inSheet(isCalled),
    [...new Set([...everyone.filter(hasName), ...inSheet(hasName)])],
  ];
  return matches.find((people) => people.length > 0) ?? [];
}
