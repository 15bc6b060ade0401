import { existsSync, lstatSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { FileSystemAdapter } from 'fast-glob';
import { BlackoutError } from '../../problem/error.js';
import { unlessAbsent } from '../../system/system-error.js';
import { onDisk } from '../../system/file-names.js';
import { readFolder } from '../../system/listing.js';

/** Lets a glob see into folders whose names are not UTF-8. */
const FILE_SYSTEM = {
  readdirSync: readFolder,
  lstatSync: (path: string) => lstatSync(onDisk(path)),
  statSync: (path: string) => statSync(onDisk(path)),
} as unknown as FileSystemAdapter;

/** A broken link is there too. */
function isThere(path: string): boolean {
  return unlessAbsent(() => Boolean(lstatSync(path)), false);
}

/** The paths that an argument may stand for. Node turns its bytes that are not UTF-8 into U+FFFD. */
export function existingPaths(argument: string): string[] {
  if (isThere(argument)) return [argument];
  if (!argument.includes('\ufffd')) return [];
  return existingPaths(dirname(argument))
    .filter((folder) => statSync(onDisk(folder), { throwIfNoEntry: false })?.isDirectory())
    .flatMap((folder) =>
      readFolder(folder)
        .filter(({ name }) => onDisk(name).toString() === basename(argument))
        .map(({ name }) => join(folder, name)),
    );
}

/** Folders that exist are taken as they are written, so that `Class (2026)/*` is no pattern but for its star. */
export async function expandGlob(pattern: string): Promise<string[]> {
  const { default: glob } = await import('fast-glob');
  const posix = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  const folders = [...posix.matchAll(/\//g)].map(({ index }) => posix.slice(0, index + 1));
  const start = folders.findLast((folder) => existsSync(folder)) ?? '';
  // Brackets are a pattern only as in (a|b) or +(a).
  const rest = posix.slice(start.length).replace(/(?<![\\@?+!*])\(([^()|]*)\)/g, '[(]$1[)]');
  if (!glob.isDynamicPattern(posix.slice(start.length).replace(/\(([^()|]*)\)/g, '$1')))
    throw new BlackoutError(`cannot read ${pattern}: no such file or folder`);
  const matches = glob.sync(rest.replace(/\/$/, ''), {
    cwd: start || '.',
    fs: FILE_SYSTEM,
    onlyFiles: false,
    onlyDirectories: rest.endsWith('/'),
    followSymbolicLinks: false,
    ignore: ['**/__MACOSX/**'],
  });
  if (matches.length === 0) throw new BlackoutError(`nothing matches ${pattern}`);
  return matches.map((match) => start + match);
}
