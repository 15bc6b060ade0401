// Finds the local files that a source imports, by matching patterns in its text. The result is only a good guess, used
// to choose a program and to find what to copy. The build cache never relies on it.
import { realpathSync, statSync } from 'node:fs';
import { basename, extname, relative, resolve, sep } from 'node:path';
import { walk } from '../../system/listing.js';
import { memoize } from '../../system/memoize.js';
import { unlessAbsent } from '../../system/system-error.js';
import { foldersUpTo, readSource } from './imports.js';
import type { Language } from './languages.js';

/** Says whether a program may use a file, given its real path. */
export type FileFilter = (realPath: string) => boolean;

/** The files that one import refers to. All importers of a package share one such list, so it is visited once. */
type Target = readonly string[];

const MAX_FILES = 500;
const MAX_PACKAGE_DEPTH = 3;

function listImportedNames(text: string, language: Language): string[] {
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
  return [...names];
}

function sourcesUnder(folder: string, { extensions }: Language): string[] {
  const isPackage = (path: string): boolean =>
    relative(folder, path).split(sep).length <= MAX_PACKAGE_DEPTH && !/^\.|^node_modules$/.test(basename(path));
  const sources = [...walk(folder, isPackage)].filter(
    ({ path, entry }) => entry.isFile() && extensions.includes(extname(path)),
  );
  return sources.map(({ path }) => path);
}

/** Returns the files that a path imports: the file itself or, for a folder such as a Python package, its sources. */
function filesAt(path: string, language: Language, mayUse: FileFilter): Target {
  // A pattern may match something that is no usable path. If it matters, the compiler will say so.
  return unlessAbsent(() => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || !mayUse(realpathSync(path))) return [];
    if (stats.isDirectory()) return sourcesUnder(path, language).slice(0, MAX_FILES);
    return stats.isFile() ? [path] : [];
  }, []);
}

/** The imports among the files of one language. Each file is read, and each path looked up, once and on demand. */
export class ImportGraph {
  /** Returns the targets that a file imports directly. */
  readonly targetsOf: (file: string) => readonly Target[];

  constructor(language: Language, top: string, mayUse: FileFilter, read: (path: string) => string = readSource) {
    const targetAt = memoize((path: string) => filesAt(path, language, mayUse));
    this.targetsOf = memoize((file: string) => {
      const folders = foldersUpTo(top, file);
      return listImportedNames(read(file), language)
        .flatMap((name) => (name.startsWith('.') ? folders.slice(0, 1) : folders).map((from) => resolve(from, name)))
        .map(targetAt)
        .filter((target) => target.length > 0);
    });
  }

  /** A source file, followed by the files that it imports, directly or not. */
  localFiles(source: string): string[] {
    const files = new Set([source]);
    const visited = new Set<Target>();
    for (const file of files) {
      if (files.size > MAX_FILES) break;
      for (const target of this.targetsOf(file)) {
        if (!visited.has(target)) for (const found of target) files.add(found);
        visited.add(target);
      }
    }
    return [...files];
  }

  /** The files that one of `sources` imports, directly or not. A source that only imports itself is not among them. */
  findImported(sources: readonly string[]): string[] {
    const imported = new Set<string>();
    // Each node records up to two of the sources that reach it, since one of any two differs from the node itself. So
    // one search serves all sources, and visits each node at most twice.
    const origins = new Map<string | Target, readonly string[]>();
    const queue = sources.map((source): [node: string | Target, origin: string] => [source, source]);
    for (const [node, origin] of queue) {
      const known = origins.get(node) ?? [];
      if (known.length === 2 || known.includes(origin)) continue;
      origins.set(node, [...known, origin]);
      if (typeof node === 'string' && node !== origin) imported.add(node);
      for (const next of typeof node === 'string' ? this.targetsOf(node) : node) queue.push([next, origin]);
    }
    return [...imported];
  }
}
