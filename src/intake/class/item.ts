// The files and folders of a class, whether on disk or from a zip that may be partly damaged.
import { constants, copyFileSync, mkdirSync, type Dirent, type Stats } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { decodeText } from '../../problem/parse/encoding.js';
import { BlackoutError } from '../../problem/error.js';
import {
  withFileError,
  describeError,
  errorCode,
  isPathFault,
  SystemError,
  unlessAbsent,
} from '../../system/system-error.js';
import { onDisk, readableName } from '../../system/file-names.js';
import { listFiles, readFolder } from '../../system/listing.js';
import { readStart } from '../../system/read.js';
import type { Unzipped, ZipLimits } from '../../system/zip/zip.js';
import { NotGradable } from '../refusal.js';

export interface Item {
  readonly name: string;
  /** As the user knows it: inside a zip, the zip's path and then the entry's. */
  readonly path: string;
  /** Where it is on disk, as a listing names it. */
  readonly location: string;
  /** `lost` is in a zip's list but was not unpacked; `stray` would lie outside the folder. */
  readonly kind: 'file' | 'folder' | 'link' | 'special' | 'lost' | 'stray';
  /** What unpacking found in it, with names that start inside it: '' is the item itself. */
  readonly unzipped?: Unzipped;
}

const CLASS_ZIP: ZipLimits = { bytes: 2 ** 30, entries: 200_000 };
const HEAD_BYTES = 1024;

export function kindOf(entry: Dirent | Stats): Item['kind'] {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'special';
}

/** A zip as the folder that it holds. */
export async function unpacked(zip: Item, folder: string): Promise<Item> {
  const { BadZip, unpackZip } = await import('../../system/zip/zip.js');
  try {
    return { ...zip, location: folder, kind: 'folder', unzipped: await unpackZip(zip.location, folder, CLASS_ZIP) };
  } catch (error) {
    throw error instanceof BadZip ? new BlackoutError(`${zip.path}: the zip is refused: ${error.message}`) : error;
  }
}

type ZipShare = { -readonly [Key in keyof Unzipped]: Unzipped[Key][number][] };

const leadsOut = (name: string): boolean => /^(\.\.)?(\/|$)|^[a-z]:/i.test(name);

/** Shares out what unpacking found, by the first part of each name. */
function shareOut(unzipped: Unzipped | undefined): Map<string, ZipShare> {
  const shares = new Map<string, ZipShare>();
  const shareOf = (name: string): [ZipShare, string] => {
    const [first, ...rest] = leadsOut(name) ? [name] : name.split('/');
    const share = shares.get(first) ?? { links: [], litter: [], faults: [], notes: [], guesses: [] };
    shares.set(first, share);
    return [share, rest.join('/')];
  };
  for (const key of ['links', 'litter'] as const) {
    for (const path of unzipped?.[key] ?? []) {
      const [share, name] = shareOf(path);
      share[key].push(name);
    }
  }
  for (const key of ['faults', 'notes', 'guesses'] as const) {
    for (const remark of unzipped?.[key] ?? []) {
      const [share, name] = shareOf(remark.name);
      (share[key] as object[]).push({ ...remark, name });
    }
  }
  return shares;
}

/** What a folder holds, with what its zip failed to give or left out. */
export function itemsIn(folder: Item): Item[] {
  const shares = shareOut(folder.unzipped);
  const entries = withFileError(`read the folder ${folder.path}`, () => readFolder(folder.location));
  const kinds = new Map(entries.map((entry) => [entry.name, kindOf(entry)]));
  for (const [name, { links, litter, faults }] of shares) {
    if (kinds.has(name)) continue;
    if (faults.length > 0) kinds.set(name, leadsOut(name) ? 'stray' : 'lost');
    else if (links.length + litter.length > 0) kinds.set(name, links.length > 0 ? 'link' : 'lost');
  }
  return [...kinds].map(([listed, kind]) => {
    const name = readableName(listed);
    const path = kind === 'stray' ? folder.path + sep + name : join(folder.path, name);
    return { name, path, location: folder.location + sep + listed, kind, unzipped: shares.get(listed) };
  });
}

export function readTextStart({ kind, location }: Item): string {
  return kind === 'file' ? unlessAbsent(() => decodeText(readStart(location).subarray(0, HEAD_BYTES)), '') : '';
}

/** Copies a file or folder under names that are plain text, and gives the links that were left out. */
export function copyItem({ kind, location, path }: Item, to: string): string[] {
  try {
    if (kind === 'file') {
      copyFileSync(onDisk(location), to);
      return [];
    }
    const { files, refused, unreadable } = listFiles(location, () => false);
    if (unreadable.length > 0)
      throw new NotGradable(`cannot read ${readableName(unreadable[0].name)}: ${unreadable[0].reason}`);
    mkdirSync(to, { recursive: true });
    for (const file of files) {
      const copy = join(to, readableName(file));
      mkdirSync(dirname(copy), { recursive: true });
      copyFileSync(onDisk(join(location, file)), copy, constants.COPYFILE_EXCL);
    }
    return refused.map(readableName);
  } catch (error) {
    if (error instanceof NotGradable) throw error;
    if (isPathFault(error) || errorCode(error) === 'EEXIST')
      throw new NotGradable(`it cannot be read: ${describeError(error)}`);
    throw new SystemError(`cannot copy ${path}: ${describeError(error)}`);
  }
}
