import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { withFileError, describeError, isPathFault, unlessAbsent } from './system-error.js';
import { isJunkName, nameFrom, onDisk, readableName } from './file-names.js';
import { isWithin } from './paths.js';

/** Returns all of a folder's entries, including junk. Names that are not UTF-8 are encoded by `nameFrom`. */
export function readFolder(path: string): Dirent[] {
  const entries = readdirSync(onDisk(path), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes('\ufffd'))) return entries;
  const raw = readdirSync(onDisk(path), { withFileTypes: true, encoding: 'buffer' });
  return raw.map((entry) => Object.assign(entry, { name: nameFrom(entry.name) }) as unknown as Dirent);
}

/** Yields every entry under a folder, each folder before its content. Links are not followed. */
export function* walk(
  folder: string,
  shouldEnter: (path: string) => boolean = () => true,
  entries: readonly Dirent[] = readFolder(folder),
): Generator<{ readonly path: string; readonly entry: Dirent }> {
  for (const entry of entries) {
    const path = join(folder, entry.name);
    yield { path, entry };
    if (entry.isDirectory() && shouldEnter(path)) yield* walk(path, shouldEnter);
  }
}

/**
 * Resolves links. The native realpath is far quicker, but on systems that ignore case it spells some paths differently
 * from the rest of Node, so there it is used only for names that are not UTF-8.
 */
export function realPath(path: string): string {
  const raw = onDisk(path);
  if (process.platform !== 'linux' && typeof raw === 'string') return realpathSync(raw);
  return nameFrom(realpathSync.native(raw, 'buffer'));
}

/** Every name is a POSIX path relative to the listed folder. Open it through `onDisk`. */
export interface Listing {
  /** Regular files. */
  readonly files: string[];
  /** Links that were not followed, and things such as pipes. */
  readonly refused: string[];
  /** Folders that could not be read. */
  readonly unreadable: { readonly name: string; readonly reason: string }[];
  /** Folders that `skip` chose. */
  readonly skipped: string[];
  /** Links to a folder that is listed under another name, `target`; `target` is '' for the top folder. */
  readonly aliases: { readonly name: string; readonly target: string }[];
}

/** Decides whether to skip a folder below the top. `names` are all the names in that folder, including junk. */
export type SkipFolder = (folder: string, names: readonly string[]) => boolean;

/**
 * Lists a folder recursively, without junk. `mayFollow` is asked about the real path behind each link. No folder is
 * listed twice. Only an unreadable top folder is an error. `top` is that folder's entries, if they were already read.
 */
export function listFiles(
  folder: string,
  mayFollow: (target: string) => boolean,
  skip?: SkipFolder,
  top?: readonly Dirent[],
): Listing {
  const listing: Listing = { files: [], refused: [], unreadable: [], skipped: [], aliases: [] };
  const links: { path: string; name: string }[] = [];
  const seen = new Map<string, string>();

  const addEntries = (path: string, prefix: string, entries: readonly Dirent[]): void => {
    for (const entry of entries) {
      if (isJunkName(entry.name)) continue;
      const name = prefix + entry.name;
      if (entry.isFile()) listing.files.push(name);
      else if (entry.isDirectory()) enter(path + sep + entry.name, name);
      else if (entry.isSymbolicLink()) links.push({ path: path + sep + entry.name, name });
      else listing.refused.push(name);
    }
  };
  const enter = (path: string, name: string): void => {
    const target = seen.get(path);
    if (target !== undefined) return void listing.aliases.push({ name, target });
    seen.set(path, name);
    let entries: Dirent[];
    try {
      entries = readFolder(path);
    } catch (error) {
      if (!isPathFault(error)) throw error;
      return void listing.unreadable.push({ name, reason: describeError(error) });
    }
    const names = entries.map((entry) => entry.name);
    if (skip?.(name, names)) listing.skipped.push(name);
    else addEntries(path, `${name}/`, entries);
  };

  addEntries(folder, '', top ?? withFileError(`read the folder ${readableName(folder)}`, () => readFolder(folder)));
  if (links.length === 0) return listing;

  // Links come last, so that a folder keeps its own name. From here on, `seen` holds real paths.
  const root = realPath(folder);
  const inside = ['', ...seen.values()];
  seen.clear();
  for (const name of inside) seen.set(join(root, name), name);
  for (const { path, name } of links) {
    const target = unlessAbsent(() => realPath(path), undefined);
    if (target === undefined || !mayFollow(target)) {
      listing.refused.push(name);
      continue;
    }
    const kind = statSync(onDisk(target));
    const leadsAbove = target !== root && isWithin(target, root);
    if (kind.isFile()) listing.files.push(name);
    else if (kind.isDirectory() && !leadsAbove) enter(target, name);
    else listing.refused.push(name);
  }
  return listing;
}
