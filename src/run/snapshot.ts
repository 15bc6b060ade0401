import { basename, dirname, join, sep } from 'node:path';
import { isWithin } from '../system/paths.js';

/** A private copy of a program's files. Only this is compiled and run, with or without the sandbox. */
export interface Snapshot {
  /** The private folder. It holds the copy, in its subfolder `source`, and later the builds. */
  readonly folder: string;
  /** The copy of the submission's own folder. */
  readonly top: string;
  /** The name by which the user knows the submission's folder, for messages; '' for no name. */
  readonly shownAs: string;
  /** The full paths of the copies that `hash` covers. `main` and `linked` are full paths of copies too. */
  readonly files: readonly string[];
  readonly main: string;
  /** The sources to link with the main file. */
  readonly linked: readonly string[];
  /** Returns fallback sets of sources to try linking, if the build with `linked` fails. */
  fallbackLinkSets(): readonly (readonly string[])[];
  /** Copies of what lay beside a file that was graded by its name. `hash` does not cover them. */
  readonly beside: readonly string[];
  /** In Java, the class to start, where the main file has several. */
  readonly mainClass?: string;
  readonly hash: string;
  /** Whether the program can also reach nearby files that `hash` does not cover, as the user's own program can. */
  readonly reachesNearbyFiles: boolean;
  /** The folder whose content is copied into the program's working folder, if any. */
  readonly dataFolder: string | undefined;
}

/** A snapshot, or a shell command. */
export type ProgramSource = Snapshot | { readonly command: string };

export const HEADER_FILE = /\.(h|hh|hpp|hxx|h\+\+|inc|inl|ipp|tpp)$/i;

export const sourceFolderOf = (folder: string): string => join(folder, 'source');

/** The copy of a file such as Cargo.toml that lies beside the main file, or in the nearest folder above it. */
export function findProjectFile({ main, files, beside }: Snapshot, name: string): string | undefined {
  const found = [...files, ...beside].filter((path) => basename(path) === name && isWithin(dirname(path), main));
  return found.toSorted((a, b) => b.length - a.length)[0];
}

/** Matches the "./" that starts a file's path in a compiler's or a runtime's message. */
const RELATIVE_PLACE = /(?<=^|from |--> |panicked at |: )\.[/\\](?=[^\n:]+:\s?[\dIA])/gm;

/** Replaces the copy's paths with the user's own paths, in the output of a compiler or a program. */
export function restoreOriginalPaths(text: string, { folder, top, shownAs, main }: Snapshot): string {
  const shownFolder = shownAs === '' ? '' : shownAs + sep;
  return text
    .replace(RELATIVE_PLACE, () => dirname(main) + sep)
    .replaceAll(`${sep}.${sep}`, sep)
    .replaceAll(`file://${folder}`, () => folder)
    .replaceAll(top + sep, () => shownFolder)
    .replaceAll(sourceFolderOf(folder), '');
}
