import { copyFileSync, existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { BlackoutError } from '../problem/error.js';
import { attempt } from '../system/error.js';
import { compareNames, isLitter } from '../system/listing.js';
import { matchOutputs } from './outputs.js';
import { isZip, NotGradable, type SubmissionReader } from './submission.js';
import type { ZipLimits } from '../system/zip.js';

interface Named {
  /** No other entry or refusal of the roster has it, and the same download gives the same one. */
  readonly name: string;
  readonly student: { readonly name: string; readonly id: string | null };
  /** As the user knows it: inside a zip, the zip's path and then the entry's. */
  readonly path: string;
}

/** One submission of a batch, not yet looked into. */
export interface RosterEntry extends Named {
  /** Where it is on disk. */
  readonly location: string;
  readonly notes: readonly string[];
}

interface Place {
  readonly path: string;
  readonly location: string;
}

/** Something in a class that is no submission. */
export interface Refusal extends Named {
  readonly reason: string;
  readonly cause: 'submission';
}

interface Roster {
  readonly entries: readonly RosterEntry[];
  readonly skipped: readonly Refusal[];
}

const CLASS_ZIP: ZipLimits = { bytes: 2 ** 30, entries: 200_000 };
const MOODLE = /^(?<student>.+)_(?<id>\d+)_assignsubmission_file_?(?<file>.*)$/s;
const CANVAS = /^(?<student>.+?)_(?<late>(?:LATE|late)_)?(?<id>\d{3,})_\d{3,}_(?<file>.+)$/s;
const LINK_REASON = 'it is a link, and links are not followed';

const inside = ({ path, location }: Place, name: string): Place => ({
  path: join(path, name),
  location: join(location, name),
});

class RosterBuilder {
  readonly places: Place[] = [];
  readonly skipped: Refusal[] = [];
  private readonly reader: SubmissionReader;

  constructor(reader: SubmissionReader) {
    this.reader = reader;
  }

  skip(path: string, reason: string): void {
    this.skipped.push({ name: path, student: { name: basename(path), id: null }, path, reason, cause: 'submission' });
  }

  addSubmission(place: Place): void {
    if (lstatSync(place.location).isSymbolicLink()) this.skip(place.path, LINK_REASON);
    else this.places.push(place);
  }

  /** Several paths usually come from a shell's glob, so then each is one submission unless none can be. */
  async areClasses(places: readonly Place[], alone: boolean): Promise<boolean> {
    for (const place of places) {
      const isClass = alone ? isZip(place.path) || statSync(place.path).isDirectory() : await this.holdsSeveral(place);
      if (!isClass) return false;
    }
    return true;
  }

  /** Whether a place holds the work of several people, as far as can be told. */
  private async holdsSeveral({ location }: Place): Promise<boolean> {
    if (lstatSync(location).isSymbolicLink()) return false;
    return this.reader.read(location, false).then(
      () => false,
      (error: unknown) => error instanceof NotGradable && error.ambiguous,
    );
  }

  /** Adds each entry of a class's folder or zip. */
  async addClass(place: Place): Promise<void> {
    let folder = place;
    const zipped = !statSync(place.location).isDirectory();
    if (zipped) {
      const unpacked = await this.reader.unpack(place.location, CLASS_ZIP).catch((error: Error) => {
        throw new BlackoutError(`${place.path}: ${error.message}`);
      });
      for (const link of unpacked.links) this.skip(join(place.path, link), LINK_REASON);
      folder = { path: place.path, location: unpacked.folder };
    }
    for (let names = this.namesIn(folder); ; names = this.namesIn(folder)) {
      if (await this.isOnesOutputs(folder, names)) return void this.places.push(folder);
      const only = names.length === 1 && !MOODLE.test(names[0]) ? inside(folder, names[0]) : undefined;
      if (!only || !(await this.isWrapper(only, zipped)))
        return names.forEach((name) => this.addSubmission(inside(folder, name)));
      folder = only;
    }
  }

  /** Outputs at the top are one person's, unless they lie among other submissions. */
  private async isOnesOutputs(folder: Place, names: readonly string[]): Promise<boolean> {
    if (matchOutputs(names, this.reader.testNames).size === 0) return false;
    return !names.some((name) => this.isBundle(inside(folder, name))) && !(await this.holdsSeveral(folder));
  }

  private async isWrapper(place: Place, zipped: boolean): Promise<boolean> {
    if (!lstatSync(place.location).isDirectory()) return false;
    const names = this.namesIn(place);
    if (names.some((name) => MOODLE.test(name) || CANVAS.test(name))) return true;
    // Outside a zip, a lone folder of sources is more likely one person's several programs.
    return (zipped || names.some((name) => this.isBundle(inside(place, name)))) && this.holdsSeveral(place);
  }

  private isBundle({ location }: Place): boolean {
    return isZip(location) || lstatSync(location).isDirectory();
  }

  private namesIn({ path, location }: Place): string[] {
    return attempt(`read the folder ${path}`, () => readdirSync(location)).filter((name) => !isLitter(name));
  }
}

/** Canvas renames a file that is handed in again from main.cpp to main-1.cpp. */
function originalNames(files: readonly string[], reader: SubmissionReader): string[] {
  const stripped = files.map((file) => {
    const stem = basename(file, extname(file));
    return reader.testNames.find(stem) ? file : (stem.replace(/-[1-9]\d?$/, '') || stem) + extname(file);
  });
  return stripped.map((name, at) => (stripped.indexOf(name) === stripped.lastIndexOf(name) ? name : files[at]));
}

/** Names entries after their students. Course sites that give flat files get a folder made for each student. */
function nameEntries(places: readonly Place[], reader: SubmissionReader): RosterEntry[] {
  const entries: RosterEntry[] = [];
  const students = new Map<string, { place: Place; student: string; id: string; file: string; late?: string }[]>();
  for (const place of places) {
    const name = basename(resolve(place.path));
    const { student, id, file, late } = (MOODLE.exec(name) ?? CANVAS.exec(name))?.groups ?? {};
    const key = JSON.stringify([dirname(place.path), student, id]);
    if (!file || !statSync(place.location).isFile())
      entries.push({ ...place, name: student ?? name, student: { name: student ?? name, id: id ?? null }, notes: [] });
    else students.set(key, [...(students.get(key) ?? []), { place, student, id, file, late }]);
  }
  for (const files of students.values()) {
    const [{ place, student, id }] = files.toSorted((a, b) => compareNames(a.place.path, b.place.path));
    const location = reader.newFolder();
    originalNames(
      files.map(({ file }) => file),
      reader,
    ).forEach((name, at, names) => {
      const from = files[at].place;
      const unique = names.indexOf(name) === at ? name : basename(from.path);
      attempt(`read ${from.path}`, () => copyFileSync(from.location, join(location, unique)));
    });
    entries.push({
      name: student,
      student: { name: student, id },
      path: place.path,
      location,
      notes: files.some(({ late }) => late) ? ['handed in late'] : [],
    });
  }
  const uses = new Map<string, number>();
  for (const { name } of entries) uses.set(name, (uses.get(name) ?? 0) + 1);
  return entries.map((entry) => (uses.get(entry.name) === 1 ? entry : { ...entry, name: entry.path }));
}

async function expandGlob(pattern: string): Promise<string[]> {
  const { default: glob } = await import('fast-glob');
  const posix = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  if (!glob.isDynamicPattern(posix)) throw new BlackoutError(`cannot read ${pattern}: no such file or folder`);
  const matches = await glob(posix.replace(/\/$/, ''), {
    onlyFiles: false,
    onlyDirectories: posix.endsWith('/'),
    followSymbolicLinks: false,
    ignore: ['**/__MACOSX/**'],
  });
  if (matches.length === 0) throw new BlackoutError(`nothing matches ${pattern}`);
  return matches.filter((path) => !isLitter(basename(path)));
}

/** The submissions that some folders, zips, files and globs stand for, in natural order. */
export async function readRoster(sources: readonly string[], reader: SubmissionReader): Promise<Roster> {
  const builder = new RosterBuilder(reader);
  const places = sources.filter((source) => existsSync(source)).map((path) => ({ path, location: path }));
  const areClasses = await builder.areClasses(places, sources.length === 1);
  for (const place of places) {
    if (areClasses) await builder.addClass(place);
    else if (!isLitter(basename(resolve(place.path)))) builder.addSubmission(place);
  }
  for (const pattern of sources.filter((source) => !existsSync(source))) {
    for (const path of await expandGlob(pattern)) builder.addSubmission({ path, location: path });
  }
  const distinct = new Map(builder.places.map((place) => [resolve(place.path), place]));
  const entries = nameEntries([...distinct.values()], reader).toSorted((a, b) => compareNames(a.name, b.name));
  if (entries.length + builder.skipped.length === 0)
    throw new BlackoutError(`there are no submissions in ${sources.join(', ')}`);
  return { entries, skipped: builder.skipped };
}
