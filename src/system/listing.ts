import { isUtf8 } from 'node:buffer';
import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { attempt, causeOf, isPathFault, unlessAbsent } from './error.js';
import { isWithin } from './paths.js';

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

// A name need not be UTF-8. Each high byte of one that is not is kept as half of a surrogate pair, which no real
// name has. So paths stay strings, and nothing is lost.
const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTES = /([\udc80-\udcff]+)/u;

function nameFrom(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : RAW_BYTE_BASE + byte)));
}

const bytesOf = (raw: string): Buffer => Buffer.from(Array.from(raw, (half) => half.charCodeAt(0) - RAW_BYTE_BASE));

/** What `node:fs` needs to open a path that holds a listed name. */
export function onDisk(path: string): string | Buffer {
  if (!RAW_BYTES.test(path)) return path;
  return Buffer.concat(path.split(RAW_BYTES).map((part, at) => (at % 2 === 1 ? bytesOf(part) : Buffer.from(part))));
}

/** A listed name as text, to show it or to name a copy. Bytes that are not UTF-8 are read as Latin-1. */
export function readableName(path: string): string {
  if (!RAW_BYTES.test(path)) return path;
  return path.replace(new RegExp(RAW_BYTES, 'gu'), (raw) => bytesOf(raw).toString('latin1'));
}

/** All that a folder holds, litter too. */
export function readFolder(path: string): Dirent[] {
  const entries = readdirSync(onDisk(path), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes('\ufffd'))) return entries;
  const raw = readdirSync(onDisk(path), { withFileTypes: true, encoding: 'buffer' });
  return raw.map((entry) => Object.assign(entry, { name: nameFrom(entry.name) }) as unknown as Dirent);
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

function realPath(path: string): string | undefined {
  return unlessAbsent(() => {
    const raw = onDisk(path);
    const real = realpathSync.native(raw, 'buffer');
    return isUtf8(real) && typeof raw === 'string' ? realpathSync(raw) : nameFrom(real);
  }, undefined);
}

/**
 * Lists a folder at any depth, without litter. `mayFollow` is asked about the real path behind each link.
 * No folder is listed twice. Only a top folder that cannot be read is an error.
 */
export function listFiles(folder: string, mayFollow: (target: string) => boolean, skip?: SkipFolder): Listing {
  const listing: Listing = { files: [], refused: [], unreadable: [], skipped: [], aliases: [] };
  const links: { path: string; name: string }[] = [];
  const seen = new Map<string, string>();

  const take = (path: string, prefix: string, entries: readonly Dirent[]): void => {
    for (const entry of entries) {
      if (isLitter(entry.name)) continue;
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
      return void listing.unreadable.push({ name, reason: causeOf(error) });
    }
    const names = entries.map((entry) => entry.name);
    if (skip?.(name, names)) listing.skipped.push(name);
    else take(path, `${name}/`, entries);
  };

  const entries = attempt(`read the folder ${readableName(folder)}`, () => readFolder(folder));
  take(folder, '', entries);
  if (links.length === 0) return listing;

  // Links come last, so that a folder keeps its own name. From here on, `seen` holds real paths.
  const top = realPath(folder) ?? folder;
  const inside = ['', ...seen.values()];
  seen.clear();
  for (const name of inside) seen.set(join(top, name), name);
  for (const { path, name } of links) {
    const target = realPath(path);
    if (target === undefined || !mayFollow(target)) {
      listing.refused.push(name);
      continue;
    }
    const kind = statSync(onDisk(target));
    const leadsAbove = target !== top && isWithin(target, top);
    if (kind.isFile()) listing.files.push(name);
    else if (kind.isDirectory() && !leadsAbove) enter(target, name);
    else listing.refused.push(name);
  }
  return listing;
}
