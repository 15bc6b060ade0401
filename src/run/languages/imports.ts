import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, relative, resolve, sep } from 'node:path';
import { unlessAbsent } from '../../system/system-error.js';
import { onDisk } from '../../system/file-names.js';
import { walk } from '../../system/listing.js';
import { isWithin } from '../../system/paths.js';
import { readText } from '../../system/read.js';
import { withoutCommentsAndLiterals } from './java.js';
import type { Language } from './languages.js';

/** Says whether a program may use a file, given its real path. */
export type MayUse = (realPath: string) => boolean;

const MOST_FILES = 500;
const DEEPEST_PACKAGE = 3;
export const LARGEST_SOURCE = 8 * 2 ** 20;

/** A source's text; empty if it is too large to be compiled. */
export function readSource(path: string): string {
  return statSync(onDisk(path)).size > LARGEST_SOURCE ? '' : readText(path);
}

export function hasMain(text: string, { main }: Language): boolean {
  return main === undefined || new RegExp(main).test(withoutCommentsAndLiterals(text));
}

/** A file's folder and those above it, as far as `top`. Languages look for a module in either. */
export function foldersUpTo(top: string, file: string): string[] {
  const folders = [dirname(file)];
  while (folders[0] !== top && isWithin(top, folders[0])) folders.unshift(dirname(folders[0]));
  return folders.toReversed();
}

function namedPaths(file: string, language: Language, top: string): string[] {
  const text = readSource(file);
  const names = new Set<string>();
  for (const { pattern, files, lowerCase, unless = '(?!)' } of language.imports ?? []) {
    const declared = new Set(Array.from(text.matchAll(new RegExp(unless, 'gm')), ([, name]) => name));
    for (const match of text.matchAll(new RegExp(pattern, 'gm'))) {
      if (match.some((group) => declared.has(group))) continue;
      for (const template of files) {
        const name = template.replace(/\$(\d)/g, (_, group: string) => match[Number(group)] ?? '');
        names.add(name);
        if (lowerCase) names.add(name.toLowerCase()).add(name.charAt(0).toLowerCase() + name.slice(1));
      }
    }
  }
  const folders = foldersUpTo(top, file);
  return [...names].flatMap((name) =>
    (name.startsWith('.') ? folders.slice(0, 1) : folders).map((folder) => resolve(folder, name)),
  );
}

function sourcesUnder(folder: string, { extensions }: Language): string[] {
  const isPackage = (path: string): boolean =>
    relative(folder, path).split(sep).length <= DEEPEST_PACKAGE && !/^\.|^node_modules$/.test(basename(path));
  const sources = [...walk(folder, isPackage)].filter(
    ({ path, entry }) => entry.isFile() && extensions.includes(extname(path)),
  );
  return sources.map(({ path }) => path);
}

/** A file stands for itself, and a folder, such as a Python package, for the sources in it. */
function filesAt(path: string, language: Language, mayUse: MayUse): string[] {
  // A pattern may match something that is no usable path. If it matters, the compiler will say so.
  return unlessAbsent(() => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || !mayUse(realpathSync(path))) return [];
    if (stats.isDirectory()) return sourcesUnder(path, language).slice(0, MOST_FILES);
    return stats.isFile() ? [path] : [];
  }, []);
}

/**
 * A source file, followed by the local files that its text says it imports, directly or not. This is a good guess,
 * used to choose a program and to find what to copy. No build is reused on the strength of it.
 */
export function localFiles(source: string, language: Language, top: string, mayUse: MayUse): string[] {
  const files = new Set([source]);
  for (const file of files) {
    if (files.size > MOST_FILES) break;
    for (const path of namedPaths(file, language, top))
      for (const found of filesAt(path, language, mayUse)) files.add(found);
  }
  return [...files];
}

/** The prerequisites in a Makefile rule, as compilers write one to say what they read. */
export function parseDepfile(text: string): string[] {
  const rule = text.replace(/\\\r?\n/g, ' ').split('\n')[0];
  const words = rule.slice(rule.search(/: /) + 1).match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}
