// Whom the STUDENT of a --pick means.
import { printable } from '../../problem/text.js';
import { countBy, groupBy } from '../../system/group-by.js';
import { isMembersCopy, isSameName, isSamePerson } from '../../system/people-names.js';
import type { EntryIdentity, RosterEntry, Student } from './roster.js';

/** Somebody who may or may not have work in the download. */
export type Person = EntryIdentity & Partial<RosterEntry>;

const loosely = (name: string): string => printable(name).normalize().trim().toLowerCase();

/** Each way in which a report shows somebody. The first is theirs alone. */
function namesFor({ name, student, path }: EntryIdentity): string[] {
  const withId = student.id === null ? [] : [student.id, `${student.name} (${student.id})`];
  return [name, student.name, `${name} (${student.name})`, ...withId, path];
}

/** Each row of the sheet, with the person whom it stands for: the one who handed in its work, or else a newcomer. */
function linkRows(everyone: readonly Person[], enrolled: readonly Student[]): { row: EntryIdentity; person: Person }[] {
  const rows = enrolled.map((student) => ({ name: student.name || `participant ${student.id}`, student, path: '' }));
  const uses = countBy([...everyone, ...rows], ({ name }) => name);
  const byId = groupBy(everyone, ({ student }) => student.id);
  return rows.map((row) => {
    const isTheirs = ({ student }: Person): boolean =>
      isSamePerson(row.student, student) || isMembersCopy(row.student, student);
    const name = uses.get(row.name) === 1 ? row.name : `${row.name} (${row.student.id})`;
    return { row, person: byId.get(row.student.id)?.find(isTheirs) ?? { ...row, name } };
  });
}

/** Those whom a pick could mean, by the closest kind of match that anybody has. */
export function findPeople(typed: string, everyone: readonly Person[], enrolled: readonly Student[]): Person[] {
  const isCalled = (one: EntryIdentity): boolean => namesFor(one).some((name) => loosely(name) === loosely(typed));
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
