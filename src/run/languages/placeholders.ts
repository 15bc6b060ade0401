import { copyFileSync } from 'node:fs';
import { basename, delimiter, dirname, extname, join, relative, sep } from 'node:path';
import { removeFile } from '../../system/remove.js';
import { withFileError, SystemError } from '../../system/system-error.js';
import { folderDistance } from '../old-versions.js';
import { readText } from '../../system/read.js';
import { foldersUpTo } from './imports.js';
import { findJavaClasses, sourceRootOf } from './java.js';
import type { Language } from './languages.js';
import { HEADER_FILE, type Snapshot } from '../snapshot.js';
import type { Toolchain } from './toolchain.js';

/** A program's source, and what it is compiled and run with. */
export interface Project {
  readonly snapshot: Snapshot;
  readonly language: Language;
  readonly toolchain: Toolchain;
  /** This field and the next are described in `ProgramOptions`. */
  readonly withoutHeader?: boolean;
  readonly isToolchainCheck?: boolean;
}

/**
 * The values of a command's {placeholders}. An argument whose placeholder is a list is repeated for each item. A
 * function is called only if its placeholder is used.
 */
export type Placeholders = Readonly<
  Record<string, string | number | readonly string[] | (() => string | readonly string[])>
>;

/** Contests set these variables. Without them, much contest code reads a local file instead of stdin. */
const CONTEST_VARIABLES = { ONLINE_JUDGE: 'true', EVAL: 'true' };
const MAX_HEADER_FOLDERS = 50;

export function fillIn(args: readonly string[], values: Placeholders): string[] {
  return args.flatMap((arg) =>
    // After the split, the pieces at odd indices are the placeholders' names.
    arg.split(/\{(\w+)\}/).reduce(
      (filled: string[], piece, at) => {
        if (at % 2 === 1 && !Object.hasOwn(values, piece))
          throw new SystemError(`the language's command has the unknown placeholder {${piece}}`);
        const value = at % 2 === 1 ? values[piece] : piece;
        const items = [typeof value === 'function' ? value() : value].flat();
        return filled.flatMap((start) => items.map((item) => `${start}${item}`));
      },
      [''],
    ),
  );
}

export function fillInVariables({ env = {} }: Pick<Language, 'env'>, values: Placeholders): Record<string, string> {
  return {
    ...CONTEST_VARIABLES,
    ...Object.fromEntries(Object.entries(env).map(([name, value]) => [name, fillIn([value], values).join(delimiter)])),
  };
}

/** Makes a path relative to the main file's folder, where the compiler runs, so that a build has no private path. */
export function fromMainFolder({ main }: Snapshot, path: string): string {
  return `.${sep}${relative(dirname(main), path)}`;
}

/** Returns the folders that a project's own build would probably put on its include path, the nearest first. */
export function headerFoldersOf(snapshot: Snapshot): string[] {
  const folders = [...snapshot.files, ...snapshot.beside]
    .filter((file) => HEADER_FILE.test(file))
    .flatMap((header) => foldersUpTo(snapshot.top, header));
  const measure = (folder: string): number => folderDistance(dirname(snapshot.main), folder);
  const sorted = [...new Set(folders)].toSorted(
    (a, b) => measure(a) - measure(b) || a.length - b.length || (a < b ? -1 : 1),
  );
  return sorted.slice(0, MAX_HEADER_FOLDERS).map((folder) => fromMainFolder(snapshot, folder));
}

/** The main file, or a copy beside it if its name has a character that Free Pascal cannot pass to the linker. */
function stagePlainSource(main: string): string {
  const plain = join(dirname(main), basename(main).replace(/[";]/g, '__'));
  if (plain !== main)
    withFileError('copy the source to the temporary folder', () => {
      // A file of that name could be a link to one of the user's own files, which the copy would overwrite.
      removeFile(plain);
      copyFileSync(main, plain);
    });
  return plain;
}

/** The placeholders that both the compile and the run command may use. */
export function commonPlaceholders({ snapshot, language, toolchain }: Project, build: string): Placeholders {
  const { main: source, top, files, beside } = snapshot;
  const binary = join(build, process.platform === 'win32' ? 'program.exe' : 'program');
  const roots = foldersUpTo(top, source);
  const values = {
    tool: toolchain.tool,
    located: toolchain.located,
    node: process.execPath,
    source,
    plainSource: () => stagePlainSource(source),
    build,
    binary,
    delimiter,
  };
  if (!language.javaClasses) return { ...values, roots: roots.join(delimiter) };
  const text = readText(source);
  const sourceRoot = sourceRootOf(source, text);
  const resources = [...files, ...beside].flatMap((file) =>
    foldersUpTo(top, file).filter((folder) => /^res(ources)?$/.test(basename(folder))),
  );
  const mainClass = snapshot.mainClass ?? findJavaClasses(text).mainClasses[0] ?? basename(source, extname(source));
  return {
    ...values,
    roots: [...new Set([sourceRoot, ...resources, ...roots])].join(delimiter),
    sourceRoot,
    mainClass,
  };
}
