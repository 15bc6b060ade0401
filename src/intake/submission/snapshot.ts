import {
  fstatSync,
  mkdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join, parse, relative, sep } from 'node:path';
import { parsePark } from '../../problem/parse-park.js';
import { foldersUpTo } from '../../run/imports.js';
import { languageOf, type Language } from '../../run/languages.js';
import { HEADER, sourceFolderOf, type Snapshot } from '../../run/snapshot.js';
import { attempt, causeOf, errorCode, isPathFault, SystemError } from '../../system/error.js';
import { sha256 } from '../../system/hash.js';
import { onDisk, readableName } from '../../system/listing.js';
import { isWithin } from '../../system/paths.js';
import { sourceFingerprint } from '../class/duplicates.js';
import { isProgram, isScript } from './executables.js';
import { isReport } from './leftovers.js';
import { listed, NotGradable } from '../refusal.js';
import { cleanScript, cleanSource } from './source-encoding.js';

/** The files of one program, where they lie. Paths are full ones. */
export interface Selection {
  readonly top: string;
  readonly shownAs: string;
  readonly main: string;
  readonly linked: readonly string[];
  readonly files: readonly string[];
  /** Links between the folders of the submission, by the names that they have inside it. */
  readonly aliases?: readonly { readonly name: string; readonly target: string }[];
  /** Only for the user's own program: files around it that it may turn out to use. They are not hashed. */
  readonly around?: { readonly copied: readonly string[]; readonly linked: readonly string[] };
}

export interface TakenSnapshot {
  readonly snapshot: Snapshot;
  /** Of the sources without their comments and spacing. */
  fingerprint(): string | null;
  readonly notes: readonly string[];
}

export const LARGEST_SNAPSHOT = { bytes: 64 * 2 ** 20, entries: 10_000 } as const;
/** Half of what a program may write there. */
const WORKING_FOLDER_BYTES = 32 * 2 ** 20;
const LARGEST_STAND_IN = 2 ** 20;
/** Much contest code reads a file such as input.txt if there is one, and in a contest there is none. */
const NOT_DATA =
  /(^|[/\\])(in|out|input|output|sample|test)[\w-]*\.txt$|\.(in|inp|out|err|o|obj|class|pdf|docx?|odt|zip)$/i;

function isPark(content: Uint8Array): boolean {
  try {
    return parsePark(content).size > 0;
  } catch {
    return false;
  }
}

/** Whether the judge's own output is being redirected to this file. */
function isOwnStream({ dev, ino }: Stats): boolean {
  return [1, 2].some((descriptor) => {
    try {
      const stream = fstatSync(descriptor);
      return stream.isFile() && stream.dev === dev && stream.ino === ino;
    } catch {
      // On Windows, a stream may not say.
      return false;
    }
  });
}

function readOriginal(path: string, name: string): { saved: Buffer; stats: Stats } {
  try {
    return { stats: statSync(onDisk(path)), saved: readFileSync(onDisk(path)) };
  } catch (error) {
    const message = `cannot read ${name}: ${causeOf(error)}`;
    throw isPathFault(error) ? new NotGradable(message) : new SystemError(message);
  }
}

function place(path: string, content: Uint8Array, isExecutable: boolean = false): void {
  attempt('copy the submission to the temporary folder', () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: isExecutable ? 0o755 : 0o644 });
  });
}

/** Where links are not allowed, as on most of Windows, a small file is copied instead. */
function link(target: string, path: string): void {
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats) return;
  try {
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(target, path, stats.isDirectory() ? 'junction' : 'file');
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return;
    if (process.platform !== 'win32')
      throw new SystemError(`cannot link to ${target} in the temporary folder: ${causeOf(error)}`);
    if (stats.isFile() && stats.size <= LARGEST_STAND_IN) place(path, readFileSync(target));
  }
}

/** Puts data files where a program that was started in the top folder, or in its own, would look for them. */
function fillWorkingFolder(
  folder: string,
  data: ReadonlyMap<string, Uint8Array>,
  { top, main }: Selection,
): string | undefined {
  const placed = new Map<string, Uint8Array>();
  for (const start of foldersUpTo(top, main).toReversed())
    for (const [path, content] of data) if (isWithin(start, path)) placed.set(relative(start, path), content);
  let room = WORKING_FOLDER_BYTES;
  for (const [name, content] of [...placed].toSorted(([, a], [, b]) => a.length - b.length)) {
    const isAlsoFolder = [...placed.keys()].some((other) => other.startsWith(name + sep));
    if (!isAlsoFolder && (room -= content.length) >= 0) place(join(folder, readableName(name)), content);
  }
  return placed.size > 0 ? folder : undefined;
}

/** Copies a program's files into the empty `folder`, reading each once, and makes its sources fit to compile. */
export function takeSnapshot(selection: Selection, folder: string, languages: readonly Language[]): TakenSnapshot {
  const { top, shownAs, main, around } = selection;
  // The user's own program keeps its whole path, so that ../ still leads to the right place.
  const mirrored = around ? parse(top).root : top;
  const copyOf = (path: string): string => join(sourceFolderOf(folder), readableName(relative(mirrored, path)));
  const hashed = new Map<string, string>();
  const sources: { name: string; content: Uint8Array }[] = [];
  const data = new Map<string, Uint8Array>();
  const guesses = new Map<string, string[]>();

  const copy = (path: string, isHashed: boolean): void => {
    const name = readableName(relative(top, path));
    const { saved, stats } = readOriginal(path, name);
    const isSource = languageOf(languages, path) !== undefined || HEADER.test(path);
    if (!isSource && (isReport(saved) || isOwnStream(stats))) return;
    const isExecutable = isProgram(path, saved);
    const { bytes, guessed } =
      isSource || /\.json$/i.test(path) ? cleanSource(path, saved) : { bytes: saved, guessed: undefined };
    const content = isExecutable && isScript(bytes) ? cleanScript(bytes) : bytes;
    place(copyOf(path), content, isExecutable);
    // GCC tells by its time that a header, reached both as a copy and through a link, is one file.
    if (around && isSource) utimesSync(copyOf(path), stats.atime, stats.mtime);
    if (!isSource && !isExecutable && !NOT_DATA.test(path) && isHashed && !isPark(saved)) data.set(path, content);
    if (!isHashed) return;
    hashed.set(path, sha256(saved));
    if (isSource || path === main) sources.push({ name, content });
    if (guessed) guesses.set(guessed, [...(guesses.get(guessed) ?? []), name]);
  };
  for (const path of new Set([main, ...selection.files])) copy(path, true);
  for (const path of around?.copied ?? []) if (!hashed.has(path)) copy(path, false);
  for (const { name, target } of selection.aliases ?? []) {
    const path = copyOf(join(top, name));
    link(copyOf(join(top, target)), path);
  }
  for (const path of around?.linked ?? []) link(path, copyOf(path));

  // Names count from the main file, so that a folder and its zip have one hash, whatever wraps them.
  const identities = [...hashed].map(
    ([path, hash]) =>
      `${readableName(relative(dirname(main), path))
        .replaceAll(sep, '/')
        .normalize()}\0${hash}`,
  );
  const snapshot: Snapshot = {
    folder,
    top: copyOf(top),
    shownAs,
    files: [...hashed.keys()].map(copyOf),
    main: copyOf(main),
    linked: selection.linked.map(copyOf),
    hash: sha256(JSON.stringify([identities[0], ...identities.slice(1).toSorted()])),
    isOpen: around !== undefined,
    dataFolder: fillWorkingFolder(join(folder, 'data'), data, selection),
  };
  const notes = [...guesses].map(([encoding, names]) => `not UTF-8, so read as ${encoding}: ${listed(names)}`);
  return { snapshot, notes, fingerprint: () => sourceFingerprint(sources) };
}

/** Whether some files together are within the size of a snapshot. */
export function fitsSnapshot(paths: readonly string[]): boolean {
  const sizeOf = (path: string): number => statSync(onDisk(path), { throwIfNoEntry: false })?.size ?? 0;
  return (
    paths.length <= LARGEST_SNAPSHOT.entries &&
    paths.reduce((sum, path) => sum + sizeOf(path), 0) <= LARGEST_SNAPSHOT.bytes
  );
}
