import { readdirSync, realpathSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { attempt } from './error.js';

const LITTER = /^(\..*|__MACOSX|__pycache__|node_modules|Thumbs\.db|desktop\.ini|.*~)$/is;

/** Whether systems, editors and tools leave files of this name behind by themselves. */
export function isLitter(name: string): boolean {
  return LITTER.test(name);
}

/** Natural order: 2 before 10. It is the same in every locale. */
export function compareNames(a: string, b: string): number {
  const key = (name: string): string => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(24, '0'));
  const keys = [key(a), key(b)];
  const [left, right] = keys[0] === keys[1] ? [a, b] : keys;
  return left < right ? -1 : left > right ? 1 : 0;
}

interface Listing {
  /** Regular files, as paths with / inside the folder. */
  readonly files: string[];
  /** Links that were not followed, and things such as pipes. */
  readonly refused: string[];
}

function linkTarget(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

/** Lists a folder at any depth, without litter. `mayFollow` is asked about the real path behind each link. */
export function listFiles(folder: string, mayFollow: (target: string) => boolean): Listing {
  const listing: Listing = { files: [], refused: [] };
  const followedFolders = new Set<string>();
  const visit = (path: string, prefix: string): void => {
    for (const entry of attempt(`read the folder ${path}`, () => readdirSync(path, { withFileTypes: true }))) {
      if (isLitter(entry.name)) continue;
      const target = entry.isSymbolicLink() ? linkTarget(path + sep + entry.name) : undefined;
      const kind = target !== undefined && mayFollow(target) && !followedFolders.has(target) ? statSync(target) : entry;
      if (kind.isFile()) listing.files.push(prefix + entry.name);
      else if (!kind.isDirectory()) listing.refused.push(prefix + entry.name);
      else {
        if (target !== undefined) followedFolders.add(target);
        visit(path + sep + entry.name, `${prefix}${entry.name}/`);
      }
    }
  };
  visit(folder, '');
  return listing;
}
