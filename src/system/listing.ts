import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { withFileError, describeError, isPathFault, unlessAbsent } from './system-error.js';
import { isJunkName, nameFrom, onDisk, readableName } from './file-names.js';
import { isWithin } from './paths.js';

/** All that a folder holds, litter too. */
export function readFolder(path: string): Dirent[] {
  const entries = readdirSync(onDisk(path), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes('\ufffd'))) return entries;
  const raw = readdirSync(onDisk(path), { withFileTypes: true, encoding: 'buffer' });
  return raw.map((entry) => Object.assign(entry, { name: nameFrom(entry.name) }) as unknown as Dirent);
}

/** All that lies under a folder, each folder before what it holds. Links are not followed. */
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

/** The system's own way is far quicker, but where names ignore case it spells some paths unlike the rest of Node. */
export function realPath(path: string): string {
  const raw = onDisk(path);
  if (process.platform !== 'linux' && typeof raw === 'string') return realpathSync(raw);
  return nameFrom(realpathSync.native(raw, 'buffer'));
}

/** Every name is a path with / inside the listed folder. Open it through `onDisk`. */
export interface Listing {
  /** Regular files. */
  readonly files: string[];
  /** Links that were not followed, and things such as pipes. */
  readonly refused: string[];
  /** Folders that could not be read. */
  readonly unreadable: { readonly name: string; readonly reason: string }[];
  /** Folders that `skip` chose. */
  readonly skipped: string[];
  /** Links to a folder that is listed under another name, `target`; that is '' for the top. */
  readonly aliases: { readonly name: string; readonly target: string }[];
}

/** Asked about each folder below the top, with all the names in it, litter too. */
export type SkipFolder = (folder: string, names: readonly string[]) => boolean;

/**
 * Lists a folder at any depth, without litter. `mayFollow` is asked about the real path behind each link.
 * No folder is listed twice. Only a top folder that cannot be read is an error. `top` is its content, if that is known.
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

  const take = (path: string, prefix: string, entries: readonly Dirent[]): void => {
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
    else take(path, `${name}/`, entries);
  };

  take(folder, '', top ?? withFileError(`read the folder ${readableName(folder)}`, () => readFolder(folder)));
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
