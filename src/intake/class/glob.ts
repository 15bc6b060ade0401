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

/** Unlike `existsSync`, this is also true of a broken link. */
function entryExists(path: string): boolean {
  return unlessAbsent(() => Boolean(lstatSync(path)), false);
}

/**
 * Returns the existing paths that a command-line argument may stand for. There can be several, because Node replaces an
 * argument's non-UTF-8 bytes with U+FFFD.
 */
export function existingPaths(argument: string): string[] {
  if (entryExists(argument)) return [argument];
  if (!argument.includes('\ufffd')) return [];
  return existingPaths(dirname(argument))
    .filter((folder) => statSync(onDisk(folder), { throwIfNoEntry: false })?.isDirectory())
    .flatMap((folder) =>
      readFolder(folder)
        .filter(({ name }) => onDisk(name).toString() === basename(argument))
        .map(({ name }) => join(folder, name)),
    );
}

/** Leading folders that exist are taken literally, so the only pattern in `Class (2026)/*` is the star. */
export async function expandGlob(pattern: string): Promise<string[]> {
  const { default: glob } = await import('fast-glob');
  const posix = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  const folders = [...posix.matchAll(/\//g)].map(({ index }) => posix.slice(0, index + 1));
  const start = folders.findLast((folder) => existsSync(folder)) ?? '';
  // Parentheses are glob syntax only in forms such as (a|b) or +(a). All others are escaped.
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
