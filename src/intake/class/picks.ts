// The coach's choice of a student's file: --pick STUDENT=FILE.
import { existsSync, statSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import { readableName } from '../../system/file-names.js';
import { sha256 } from '../../system/hash.js';
import { realPath } from '../../system/listing.js';
import { nearest } from '../../system/nearest.js';
import { relativePosixPath } from '../../system/paths.js';
import { readUpTo } from '../../system/read.js';
import { formatNames, NotGradable } from '../refusal.js';
import type { SubmissionReader } from '../submission/reader.js';
import { SNAPSHOT_LIMITS } from '../submission/take-snapshot.js';
import { findSourceName } from '../submission/unusable.js';
import type { Submission } from '../submission/submission.js';
import { findPeople, type Person } from './find-student.js';
import { byName, type EntryIdentity, type Roster, type RosterEntry, type Student } from './roster.js';

/** A pick as a journal remembers it. */
export interface StoredPick {
  readonly student: Student;
  readonly file: string;
  /** Whether `file` is a path on the coach's disk, rather than inside the student's submission. */
  readonly isOnDisk: boolean;
  /** The hash of what the student had handed in, or null if they had no files in the download. */
  readonly hash: string | null;
}

interface PickSources {
  /** The values of `--pick`: STUDENT=FILE, or STUDENT= to clear a stored pick. */
  readonly typed: readonly string[];
  /** The journal's picks, or undefined if there is no journal. */
  readonly stored?: readonly StoredPick[];
  /** The gradebook's students, who may have handed in by other means. */
  readonly enrolled: readonly Student[];
}

type PickTarget = Pick<StoredPick, 'file' | 'isOnDisk'>;

const isSameStudent = (one: Student, other: Student): boolean => one.id === other.id && one.name === other.name;

function hashSubmission({ location }: Person, reader: SubmissionReader): string | null {
  if (location === undefined) return null;
  const top = realPath(location);
  const files = statSync(location).isDirectory() ? reader.listSubmissionFiles(location) : [top];
  const hashes = files.map((path) => [relativePosixPath(top, path), sha256(readUpTo(path, SNAPSHOT_LIMITS.bytes))]);
  return sha256(JSON.stringify(hashes.toSorted()));
}

async function tryReading(
  { location }: Person,
  pick: string | undefined,
  reader: SubmissionReader,
): Promise<Submission | NotGradable> {
  if (location === undefined) return new NotGradable('there is nothing');
  return reader.read(location, { isOwn: false, pick }).catch((error: unknown) => {
    if (error instanceof NotGradable) return error;
    throw error;
  });
}

/** Finds a picked file. A path inside the student's submission takes priority over a path on the coach's disk. */
async function findTarget(person: Person, file: string, reader: SubmissionReader): Promise<PickTarget> {
  const picked = await tryReading(person, file, reader);
  if (!(picked instanceof NotGradable)) return { file, isOnDisk: false };
  const flag = `--pick ${person.name}=${file}`;
  if (!existsSync(file))
    throw new BlackoutError(`${flag}: there is no such file on disk, and in their submission, ${picked.message}`);

  const submission =
    isAbsolute(file) || /^\.\.?[/\\]/.test(file) ? undefined : await tryReading(person, undefined, reader);
  const submittedFiles =
    submission instanceof NotGradable
      ? submission.programs.map((one) => one.file)
      : submission?.listFiles().map((path) => relativePosixPath(submission.top, path));
  const namesakes = submittedFiles?.map(readableName).filter((path) => path.endsWith(`/${file}`)) ?? [];
  if (namesakes.length === 0) return { file, isOnDisk: true };
  throw new BlackoutError(
    `${flag} could mean their file or yours; give ${namesakes.join(' or ')} for theirs, or ./${file} for yours`,
  );
}

/** Parses STUDENT=FILE. Both sides may contain =, so every split is tried, starting with the longest name. */
async function readPick(
  pick: string,
  everyone: readonly Person[],
  enrolled: readonly Student[],
  reader: SubmissionReader,
): Promise<[Person, PickTarget | undefined]> {
  const splits = [...pick.matchAll(/(?<=.)=/gs)].map(({ index }) => [pick.slice(0, index), pick.slice(index + 1)]);
  let refusal: BlackoutError | undefined;
  for (const [typed, file] of splits.toReversed()) {
    const people = findPeople(typed, everyone, enrolled);
    try {
      if (people.length > 1)
        throw new BlackoutError(
          `--pick ${typed} could be any of ${formatNames(people.map(({ name }) => name))}; give one of those`,
        );
      if (people.length === 1) return [people[0], file === '' ? undefined : await findTarget(people[0], file, reader)];
    } catch (error) {
      if (!(error instanceof BlackoutError)) throw error;
      refusal ??= error;
    }
  }
  const [[typed]] = splits;
  const near = nearest(typed, [...everyone, ...enrolled].map(({ name }) => name).filter(Boolean));
  throw refusal ?? new BlackoutError(`--pick: there is no student "${typed}"; the nearest name is "${near}"`);
}

function applyPick(person: Person, { file, isOnDisk }: PickTarget, reader: SubmissionReader): RosterEntry {
  const { name, student, path, location, notes = [] } = person;
  if (!isOnDisk && location !== undefined)
    return { name, student, path, location, pick: file, notes: [...notes, `${file} was chosen with --pick`] };
  if (!existsSync(file))
    throw new BlackoutError(
      `the journal's pick for ${name} is ${file}, which is gone; pick again, or clear it with --pick "${name}="`,
    );
  return {
    name,
    student,
    // The path stays that of the download's entry, because the feedback page is named after it for the course site.
    path: path || file,
    location: file,
    pick: findSourceName(file, reader.languages) && basename(file),
    replacement: file,
    notes: [`${file} was given with --pick, in place of the download`],
  };
}

/** Applies the typed and the stored picks. Returns the new roster, the picks to store, and notices for the coach. */
export async function applyPicks(
  roster: Roster,
  { typed, stored, enrolled }: PickSources,
  reader: SubmissionReader,
): Promise<{ roster: Roster; picks: StoredPick[]; notices: string[] }> {
  const everyone: Person[] = [...roster.entries, ...roster.skipped];
  const findOwner = ({ student }: StoredPick): Person | undefined =>
    everyone.find((one) => isSameStudent(one.student, student));
  // A student whose picked file came from outside the download stays in the class, even in a run with no gradebook.
  for (const { student } of stored?.filter((pick) => pick.hash === null && !findOwner(pick)) ?? []) {
    const isTaken = everyone.some(({ name }) => name === student.name);
    everyone.push({ name: isTaken ? `${student.name} (${student.id})` : student.name, student, path: '' });
  }

  const targets = new Map<string, [Person, PickTarget | undefined]>();
  for (const pick of typed) {
    const [person, target] = await readPick(pick, everyone, enrolled, reader);
    if (targets.has(person.name)) throw new BlackoutError(`--pick is given twice for ${person.name}`);
    if (!target && !stored)
      throw new BlackoutError(`--pick ${pick} clears a pick that is remembered, so it goes with --journal`);
    targets.set(person.name, [person, target]);
  }

  const picks: StoredPick[] = [];
  const applied: string[] = [];
  const lapsed: string[] = [];
  for (const pick of stored ?? []) {
    const person = findOwner(pick);
    // A run on only some of the class keeps the other students' picks.
    if (!person) picks.push(pick);
    else if (!targets.has(person.name)) {
      const isUnchanged = hashSubmission(person, reader) === pick.hash;
      (isUnchanged ? applied : lapsed).push(`${person.name}=${pick.file}`);
      if (isUnchanged) targets.set(person.name, [person, pick]);
    }
  }

  const picked = new Map<string, RosterEntry>();
  for (const [person, target] of targets.values()) {
    if (!target) continue;
    picked.set(person.name, applyPick(person, target, reader));
    if (stored)
      picks.push({
        student: person.student,
        file: target.file,
        isOnDisk: target.isOnDisk,
        hash: hashSubmission(person, reader),
      });
  }
  const isUnpicked = ({ name }: EntryIdentity): boolean => !picked.has(name);
  const entries = [...roster.entries.filter(isUnpicked), ...picked.values()].toSorted(byName);
  const notices = [
    ...(applied.length > 0 ? [`applied the picks in the journal: ${applied.join('; ')}`] : []),
    ...(lapsed.length > 0
      ? [`these picks have lapsed, as the student's files have changed: ${lapsed.join('; ')}`]
      : []),
  ];
  return { roster: { ...roster, entries, skipped: roster.skipped.filter(isUnpicked) }, picks, notices };
}
