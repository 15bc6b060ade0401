import {
  copyFileSync,
  mkdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
  type PathLike,
  type Stats,
} from 'node:fs';
import { dirname, join, parse, relative } from 'node:path';
import { findJavaClasses } from '../../run/languages/java.js';
import { languageOf, type Language } from '../../run/languages/languages.js';
import { HEADER_FILE, sourceFolderOf, type Snapshot } from '../../run/snapshot.js';
import { withFileError, describeError, errorCode, isPathFault, SystemError } from '../../system/system-error.js';
import { onDisk, readableName } from '../../system/file-names.js';
import { sha256 } from '../../system/hash.js';
import { relativePosixPath } from '../../system/paths.js';
import { forEachInterruptibly } from '../../system/progress.js';
import type { SourceFile } from '../class/similarity.js';
import { stemOf } from '../names.js';
import { formatNames, noteOnFiles, NotGradable } from '../refusal.js';
import { nameInWorkingFolder, isStdioFile } from './data-files.js';
import { isProgram, isScript } from './executables.js';
import { cleanScript, cleanSource } from './source-encoding.js';
import type { GradableProgram } from './submission.js';

/** The original files of one program, by their full paths. */
export interface ProgramFiles {
  readonly top: string;
  readonly shownAs: string;
  readonly main: string;
  /** The sources to compile with the main file. */
  readonly linked?: readonly string[];
  /** Returns other sets of sources to compile with, in case the build with `linked` fails. */
  readonly fallbackLinkSets?: () => readonly (readonly string[])[];
  readonly files: readonly string[];
  /** The other programs among `files`. They are copied, but are not among this program's sources. */
  readonly unrelated?: ReadonlySet<string>;
  /** The symbolic links from one folder of the submission to another, as paths inside the submission. */
  readonly aliases?: readonly { readonly name: string; readonly target: string }[];
  /** The files around the user's own program that it may turn out to use. They are not hashed. */
  readonly nearby?: {
    /** The files that also go into the working folder, as they would if their whole folder had been graded. */
    readonly beside: readonly string[];
    readonly copied: readonly string[];
    readonly linked: readonly string[];
  };
}

export const SNAPSHOT_LIMITS = { bytes: 64 * 2 ** 20, entries: 10_000 } as const;
const MAX_LINK_COPY_BYTES = 2 ** 20;

/** Returns undefined for a file that is not needed and has vanished, such as an editor's temporary file. */
function readOriginal(path: string, name: string, isNeeded: boolean): { saved: Buffer; stats: Stats } | undefined {
  try {
    return { stats: statSync(onDisk(path)), saved: readFileSync(onDisk(path)) };
  } catch (error) {
    const message = `cannot read ${name}: ${describeError(error)}`;
    if (!isPathFault(error)) throw new SystemError(message);
    if (isNeeded) throw new NotGradable(message);
    return undefined;
  }
}

function writeCopy(path: string, content: Uint8Array, isExecutable: boolean = false): void {
  withFileError('copy the submission to the temporary folder', () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: isExecutable ? 0o755 : 0o644 });
  });
}

/** Makes a symbolic link. Where Windows does not allow one, a file of up to 1 MiB is copied instead. */
function link(target: string, path: string): void {
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats) return;
  try {
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(target, path, stats.isDirectory() ? 'junction' : 'file');
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return;
    if (process.platform !== 'win32')
      throw new SystemError(`cannot link to ${target} in the temporary folder: ${describeError(error)}`);
    if (stats.isFile() && stats.size <= MAX_LINK_COPY_BYTES) writeCopy(path, readFileSync(target));
  }
}

/** Copies one of a submission's files into a temporary folder, making the subfolders that it needs. */
export function copyToTemporary(original: PathLike, copy: string): void {
  withFileError('copy the submission to the temporary folder', () => {
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(original, copy);
  });
}

async function fillWorkingFolder(
  folder: string,
  copies: readonly string[],
  top: string,
  main: string,
  signal: AbortSignal | undefined,
): Promise<string | undefined> {
  if (copies.every((copy) => copy === main)) return undefined;
  await forEachInterruptibly(nameInWorkingFolder(copies, top, main), signal, ([name, copy]) =>
    copyToTemporary(copy, join(folder, name)),
  );
  return folder;
}

/** Returns one gradable for each class of a Java file that has a `main`. Other programs stay one gradable. */
function splitByMainClass(
  gradable: GradableProgram,
  snapshot: Snapshot,
  language: Language | undefined,
): GradableProgram[] {
  const [{ content }] = gradable.sources;
  const classes = language?.javaClasses
    ? findJavaClasses(Buffer.from(content).toString(), stemOf(snapshot.main)).mainClasses
    : [];
  if (classes.length < 2) return [gradable];
  return classes.map((mainClass) => ({
    ...gradable,
    program: { ...snapshot, mainClass },
    notes: [
      `the class ${mainClass} was started, and not ${formatNames(classes.filter((other) => other !== mainClass))}`,
      ...gradable.notes,
    ],
  }));
}

/** Copies a program's files into the empty `folder`, reading each once, and makes its sources fit to compile. */
export async function takeSnapshot(
  selection: ProgramFiles,
  mainName: string,
  folder: string,
  { languages, signal }: { readonly languages: readonly Language[]; readonly signal?: AbortSignal },
): Promise<GradableProgram[]> {
  const { top, shownAs, main, linked = [], fallbackLinkSets, nearby } = selection;
  // The snapshot of the user's own program mirrors its absolute path, so that ../ still leads to the right place.
  const mirrored = nearby ? parse(top).root : top;
  const copyOf = (path: string): string => join(sourceFolderOf(folder), readableName(relative(mirrored, path)));
  const hashed = new Map<string, string>();
  const sources: SourceFile[] = [];
  const stdioFiles = new Set<string>();
  const guesses = new Map<string, string[]>();

  const copy = (path: string, isHashed: boolean): boolean => {
    const name = readableName(relative(top, path));
    const original = readOriginal(path, name, isHashed);
    if (!original) return false;
    const { saved, stats } = original;
    const isSource = languageOf(languages, path) !== undefined || HEADER_FILE.test(path);
    const isExecutable = isProgram(path, saved);
    const { bytes, guessed } =
      isSource || /\.json$/i.test(path) ? cleanSource(path, saved) : { bytes: saved, guessed: undefined };
    const content = isExecutable && isScript(bytes) ? cleanScript(bytes) : bytes;
    writeCopy(copyOf(path), content, isExecutable);
    // GCC uses the modification time to tell that a header's copy and a link to its original are the same file.
    if (nearby && isSource) utimesSync(copyOf(path), stats.atime, stats.mtime);
    if (!isSource && isStdioFile(path, saved)) stdioFiles.add(path);
    if (!isHashed) return true;
    hashed.set(path, sha256(saved));
    if (path === main || (isSource && !selection.unrelated?.has(path))) sources.push({ name, content });
    if (guessed) guesses.set(guessed, [...(guesses.get(guessed) ?? []), name]);
    return true;
  };
  await forEachInterruptibly(new Set([main, ...selection.files]), signal, (path) => copy(path, true));
  const copyUnhashed = (paths: readonly string[] = []): string[] =>
    paths.filter((path) => !hashed.has(path) && copy(path, false));
  const beside = copyUnhashed(nearby?.beside);
  copyUnhashed(nearby?.copied);
  for (const { name, target } of selection.aliases ?? []) {
    const path = copyOf(join(top, name));
    link(copyOf(join(top, target)), path);
  }
  for (const path of nearby?.linked ?? []) link(path, copyOf(path));

  // Names are hashed relative to the main file, so that a folder and its zip have one hash, whatever wraps them.
  const identities = [...hashed].map(
    ([path, hash]) => `${readableName(relativePosixPath(dirname(main), path)).normalize()}\0${hash}`,
  );
  const data = [...hashed.keys(), ...beside].filter((path) => !stdioFiles.has(path)).map(copyOf);
  const snapshot: Snapshot = {
    folder,
    top: copyOf(top),
    shownAs,
    files: [...hashed.keys()].map(copyOf),
    main: copyOf(main),
    beside: beside.map(copyOf),
    linked: linked.map(copyOf),
    fallbackLinkSets: () => (fallbackLinkSets?.() ?? []).map((set) => set.map(copyOf)),
    hash: sha256(JSON.stringify([identities[0], ...identities.slice(1).toSorted()])),
    reachesNearbyFiles: nearby !== undefined,
    dataFolder: await fillWorkingFolder(join(folder, 'data'), data, copyOf(top), copyOf(main), signal),
  };
  // Everybody who ran `init` has sample.in, so it gets a note only if a source mentions it.
  const leftOut = [...stdioFiles]
    .filter((path) => hashed.has(path))
    .map((path) => relative(top, path))
    .filter((name) => name !== 'sample.in' || sources.some(({ content }) => Buffer.from(content).includes(name)));
  const notes = [
    ...[...guesses].map(([encoding, names]) => `not UTF-8, so read as ${encoding}: ${formatNames(names)}`),
    ...noteOnFiles('left out of the working folder, as a contest has only stdin and stdout', leftOut),
  ];
  const gradable = {
    kind: 'program',
    program: snapshot,
    main: mainName,
    originals: [...hashed.keys()],
    sources,
    notes,
  } as const;
  return splitByMainClass(gradable, snapshot, languageOf(languages, main));
}

/** Whether the files' number and total size are within `limits`. */
export function fitsSnapshot(
  paths: readonly string[],
  limits: { bytes: number; entries: number } = SNAPSHOT_LIMITS,
): boolean {
  const sizeOf = (path: string): number => statSync(onDisk(path), { throwIfNoEntry: false })?.size ?? 0;
  return paths.length <= limits.entries && paths.reduce((sum, path) => sum + sizeOf(path), 0) <= limits.bytes;
}
