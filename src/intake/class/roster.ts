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
  /** No other entry or refusal of the roster has it, and the same download gives the same one. */
  readonly name: string;
  readonly student: Student;
  /** As the user knows it: inside a zip, the zip's path and then the entry's. */
  readonly path: string;
}

/** One submission of a batch, not yet looked into. */
export interface RosterEntry extends EntryIdentity {
  /** Where it is on disk. */
  readonly location: string;
  /** The path inside it that the coach chose. */
  readonly pick?: string;
  /** The path that the coach gave in its place. */
  readonly replacement?: string;
  readonly notes: readonly string[];
}

/** Something in a class that cannot be graded, whatever is in it. */
export interface RefusedEntry extends EntryIdentity {
  readonly reason: string;
}

/** Accounts for every entry of a download. */
export interface Roster {
  readonly entries: readonly RosterEntry[];
  readonly skipped: readonly RefusedEntry[];
  readonly ignored: readonly IgnoredItem[];
}

export const byName = (a: EntryIdentity, b: EntryIdentity): number => compareNames(a.name, b.name);

/** Namesakes are told apart by id, or failing that by path. */
function uniqueNames(all: readonly GatheredFiles[]): string[] {
  const longerNames: ((one: GatheredFiles, at: number) => string)[] = [
    ({ part, path }) => (part.id === null ? path : `${part.label} (${part.id})`),
    ({ path }) => path,
    ({ path }, at) => `${path} (${at + 1})`,
  ];
  let names = all.map(({ part }) => part.label);
  for (const longer of longerNames) {
    const uses = countBy(names, (name) => name.normalize());
    names = names.map((name, at) => (uses.get(name.normalize()) === 1 ? name : longer(all[at], at)));
  }
  return names;
}

/** The submissions that some folders, zips, files and globs stand for, in natural order. */
export async function readRoster(sources: readonly string[], reader: SubmissionReader): Promise<Roster> {
  const { items: found, ignored } = await findItems(sources, reader);
  const folders = groupBy(found, ({ path }) => dirname(resolve(path)));
  const all: GatheredFiles[] = [];
  for (const { handins, indexes } of [...folders.values()].map((items) => groupByStudent(items, reader.languages))) {
    for (const handin of handins) all.push(gatherFiles(handin, reader));
    for (const { path } of indexes) ignored.push({ path, reason: "the course site's index" });
  }
  if (all.length === 0) throw new BlackoutError(`there are no submissions in ${sources.join(', ')}`);

  const entries: RosterEntry[] = [];
  const skipped: RefusedEntry[] = [];
  for (const [at, name] of uniqueNames(all).entries()) {
    const { part, ...gathered } = all[at];
    const student = { name: part.id === null ? name : (part.fullName ?? part.label), id: part.id };
    if ('reason' in gathered) skipped.push({ name, student, ...gathered });
    else entries.push({ name, student, ...gathered });
  }
  return {
    entries: entries.toSorted(byName),
    skipped: skipped.toSorted(byName),
    ignored: ignored.toSorted((a, b) => compareNames(a.path, b.path)),
  };
}
