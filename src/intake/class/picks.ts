// The coach's last word: --pick STUDENT=FILE.
import { existsSync } from 'node:fs';
import { BlackoutError } from '../../problem/error.js';
import { printable } from '../../problem/text.js';
import { countBy, groupBy } from '../../system/group-by.js';
import { nearest } from '../../system/nearest.js';
import { isMembersCopy, isSameName, isSamePerson } from '../../system/people-names.js';
import { listed, NotGradable } from '../refusal.js';
import type { SubmissionReader } from '../submission/reader.js';
import { byName, type Named, type Roster, type RosterEntry, type Student } from './roster.js';

type Person = Named & Partial<RosterEntry>;

const loosely = (name: string): string => printable(name).normalize().trim().toLowerCase();

/** Each way in which a report shows somebody. The first is theirs alone. */
function namesFor({ name, student, path }: Named): string[] {
  const withId = student.id === null ? [] : [student.id, `${student.name} (${student.id})`];
  return [name, student.name, `${name} (${student.name})`, ...withId, path];
}

/** Each row of the sheet, with the person whom it stands for: the one who handed in its work, or else a newcomer. */
function linkRows(everyone: readonly Person[], enrolled: readonly Student[]): { row: Named; person: Person }[] {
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
function findPeople(typed: string, everyone: readonly Person[], enrolled: readonly Student[]): Person[] {
  const isCalled = (one: Named): boolean => namesFor(one).some((name) => loosely(name) === loosely(typed));
  const hasName = ({ student }: Named): boolean => isSameName(student.name, typed);
  const rows = linkRows(everyone, enrolled);
  const inSheet = (fits: (row: Named) => boolean): Person[] =>
    rows.filter(({ row }) => fits(row)).map(({ person }) => person);
  const matches = [
    everyone.filter(({ name }) => name === typed),
    everyone.filter(isCalled),
    inSheet(isCalled),
    [...new Set([...everyone.filter(hasName), ...inSheet(hasName)])],
  ];
  return matches.find((people) => people.length > 0) ?? [];
}

/** A name and a path may each have = in them, so each place to cut is tried. */
function readPick(pick: string, everyone: readonly Person[], enrolled: readonly Student[]): [Person, string] {
  const cuts = [...pick.matchAll(/=(?=.)/gs)].map(({ index }) => [pick.slice(0, index), pick.slice(index + 1)]);
  for (const [typed, file] of cuts) {
    const people = findPeople(typed, everyone, enrolled);
    if (people.length === 1) return [people[0], file];
    if (people.length > 1)
      throw new BlackoutError(
        `--pick ${typed} could be any of ${listed(people.map(({ name }) => name))}; give one of those`,
      );
  }
  const [[typed]] = cuts;
  const near = nearest(typed, [...everyone, ...enrolled].map(({ name }) => name).filter(Boolean));
  throw new BlackoutError(`--pick: there is no student "${typed}"; the nearest name is "${near}"`);
}

async function applyPick(person: Person, file: string, reader: SubmissionReader): Promise<RosterEntry> {
  const { name, student, path, location, notes = [] } = person;
  let trouble = 'there is no other work of theirs';
  if (location !== undefined) {
    try {
      await reader.read(location, { isOwn: false, pick: file });
      return { name, student, path, location, pick: file, notes: [...notes, `${file} was chosen with --pick`] };
    } catch (error) {
      if (!(error instanceof NotGradable)) throw error;
      trouble = `in their work, ${error.message}`;
    }
  }
  if (!existsSync(file))
    throw new BlackoutError(`--pick ${name}=${file}: there is no such file on disk, and ${trouble}`);
  // The path stays the download's, by which a site takes feedback back.
  return {
    name,
    student,
    path: path || file,
    location: file,
    replacement: file,
    notes: [`${file} was given with --pick, in place of the download`],
  };
}

/** The roster as the picks change it. `enrolled` are the gradebook's students, who may have handed in by other means. */
export async function applyPicks(
  roster: Roster,
  picks: readonly string[],
  enrolled: readonly Student[],
  reader: SubmissionReader,
): Promise<Roster> {
  const everyone = [...roster.entries, ...roster.skipped];
  const picked = new Map<string, RosterEntry>();
  for (const pick of picks) {
    const [person, file] = readPick(pick, everyone, enrolled);
    if (picked.has(person.name)) throw new BlackoutError(`--pick is given twice for ${person.name}`);
    picked.set(person.name, await applyPick(person, file, reader));
  }
  const isUnpicked = ({ name }: Named): boolean => !picked.has(name);
  return {
    ...roster,
    entries: [...roster.entries.filter(isUnpicked), ...picked.values()].toSorted(byName),
    skipped: roster.skipped.filter(isUnpicked),
  };
}
