import { dirname, resolve } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import { compareNames } from '../../system/file-names.js';
import { countBy, groupBy } from '../../system/group-by.js';
import type { SubmissionReader } from '../submission/reader.js';
import { findItems, type IgnoredItem } from './entries.js';
import { groupByStudent, gatherFiles, type GatheredFiles } from './students.js';

export interface Student {
  readonly name: string;
  readonly id: string | null;
}

export interface EntryIdentity {
  /** A name that is unique in the roster, skipped entries included, and the same in each run on one download. */
  readonly name: string;
  readonly student: Student;
  /** The path to show to the user. For an entry in a zip, it is the zip's path followed by the entry's. */
  readonly path: string;
}

/** One submission of a class, before its files have been read. */
export interface RosterEntry extends EntryIdentity {
  /** The submission's path on disk. */
  readonly location: string;
  /** The path inside the submission that the coach chose with `--pick`. */
  readonly pick?: string;
  /** The path on the coach's disk that `--pick` gave in place of the submission. */
  readonly replacement?: string;
  readonly notes: readonly string[];
}

/** An entry of a download that is refused before its files are read, such as a link. */
export interface RefusedEntry extends EntryIdentity {
  readonly reason: string;
}

/** Every entry of a download is in one of these three lists. */
export interface Roster {
  readonly entries: readonly RosterEntry[];
  readonly skipped: readonly RefusedEntry[];
  readonly ignored: readonly IgnoredItem[];
}

export const byName = (a: EntryIdentity, b: EntryIdentity): number => compareNames(a.name, b.name);

/** Returns a unique name for each student. Students with the same name are told apart by id, or else by path. */
function uniqueNames(all: readonly GatheredFiles[]): string[] {
  const longerNames: ((one: GatheredFiles, at: number) => string)[] = [
    ({ parsedName, path }) => (parsedName.id === null ? path : `${parsedName.label} (${parsedName.id})`),
    ({ path }) => path,
    ({ path }, at) => `${path} (${at + 1})`,
  ];
  let names = all.map(({ parsedName }) => parsedName.label);
  for (const longer of longerNames) {
    const nameCounts = countBy(names, (name) => name.normalize());
    names = names.map((name, at) => (nameCounts.get(name.normalize()) === 1 ? name : longer(all[at], at)));
  }
  return names;
}

/** Finds the submissions in some folders, zips, files and globs, and sorts them by name in natural order. */
export async function readRoster(sources: readonly string[], reader: SubmissionReader): Promise<Roster> {
  const { items: found, ignored } = await findItems(sources, reader);
  const folders = groupBy(found, ({ path }) => dirname(resolve(path)));
  const all: GatheredFiles[] = [];
  for (const { students, indexes } of [...folders.values()].map((items) => groupByStudent(items, reader.languages))) {
    for (const studentFiles of students) all.push(gatherFiles(studentFiles, reader));
    for (const { path } of indexes) ignored.push({ path, reason: "the course site's index" });
  }
  if (all.length === 0) throw new BlackoutError(`there are no submissions in ${sources.join(', ')}`);

  const entries: RosterEntry[] = [];
  const skipped: RefusedEntry[] = [];
  for (const [at, name] of uniqueNames(all).entries()) {
    const { parsedName, ...gathered } = all[at];
    const student = {
      name: parsedName.id === null ? name : (parsedName.fullName ?? parsedName.label),
      id: parsedName.id,
    };
    if ('reason' in gathered) skipped.push({ name, student, ...gathered });
    else entries.push({ name, student, ...gathered });
  }
  return {
    entries: entries.toSorted(byName),
    skipped: skipped.toSorted(byName),
    ignored: ignored.toSorted((a, b) => compareNames(a.path, b.path)),
  };
}
