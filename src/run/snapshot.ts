import { basename, dirname, join, sep } from 'node:path';
import { isWithin } from '../system/paths.js';

/** A private copy of a program's files. Only this is compiled and run, with or without the sandbox. */
export interface Snapshot {
  /** Holds the copy, in `source`, and later its builds. */
  readonly folder: string;
  /** The copy of the submission's own folder, and how the user names that folder ('' for no name). */
  readonly top: string;
  readonly shownAs: string;
  /** Full paths of copies: all that `hash` covers, the main file, and the sources to link with it. */
  readonly files: readonly string[];
  readonly main: string;
  readonly linked: readonly string[];
  /** Other sets of sources to try linking, if that fails. */
  spare(): readonly (readonly string[])[];
  /** Copies of what lay beside a file that was graded by its name. `hash` does not cover them. */
  readonly beside: readonly string[];
  /** In Java, the class to start, where the main file has several. */
  readonly mainClass?: string;
  readonly hash: string;
  /** The program is the user's own, and can also reach files around it that `hash` does not cover. */
  readonly isOpen: boolean;
  /** What the program finds in its working folder, if anything. */
  readonly dataFolder: string | undefined;
}

/** A snapshot, or a shell command. */
export type ProgramSource = Snapshot | { readonly command: string };

export const HEADER = /\.(h|hh|hpp|hxx|h\+\+|inc|inl|ipp|tpp)$/i;

export const sourceFolderOf = (folder: string): string => join(folder, 'source');

/** The copy of a file such as Cargo.toml that lies beside the main file, or in the nearest folder above it. */
export function findProjectFile({ main, files, beside }: Snapshot, name: string): string | undefined {
  const found = [...files, ...beside].filter((path) => basename(path) === name && isWithin(dirname(path), main));
  return found.toSorted((a, b) => b.length - a.length)[0];
}

/** Where compilers name a file, in the relative form that they are given. */
const RELATIVE_PLACE = /(?<=^|from |--> |panicked at |: )\.[/\\](?=[^\n:]+:\s?[\dIA])/gm;

/** Puts the user's own paths in place of the copy's, in what a compiler or a program said. */
export function restoreOriginalPaths(text: string, { folder, top, shownAs, main }: Snapshot): string {
  const shownFolder = shownAs === '' ? '' : shownAs + sep;
  return text
    .replace(RELATIVE_PLACE, () => dirname(main) + sep)
    .replaceAll(`${sep}.${sep}`, sep)
    .replaceAll(`file://${folder}`, () => folder)
    .replaceAll(top + sep, () => shownFolder)
    .replaceAll(sourceFolderOf(folder), '');
}
