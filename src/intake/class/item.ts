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
  /** The path to show to the user. For an item in a zip, it is the zip's path followed by the entry's. */
  readonly path: string;
  /** The item's path on disk, in the form that listings use. Pass it through `onDisk` to open it. */
  readonly location: string;
  /** A `lost` item is listed in a zip but was not unpacked. A `stray` is a zip entry whose path escapes the zip. */
  readonly kind: 'file' | 'folder' | 'link' | 'special' | 'lost' | 'stray';
  /** What unpacking reported about this item. Its names are relative to the item, so '' is the item itself. */
  readonly unzipped?: Unzipped;
}

const CLASS_ZIP_LIMITS: ZipLimits = { bytes: 2 ** 30, entries: 200_000 };
const HEAD_BYTES = 1024;

export function kindOf(entry: Dirent | Stats): Item['kind'] {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'special';
}

/** Unpacks a zip into `folder`, and returns that folder as an item with the zip's name and path. */
export async function unpackItem(zip: Item, folder: string): Promise<Item> {
  const { BadZip, unpackZip } = await import('../../system/zip/zip.js');
  try {
    return {
      ...zip,
      location: folder,
      kind: 'folder',
      unzipped: await unpackZip(zip.location, folder, CLASS_ZIP_LIMITS),
    };
  } catch (error) {
    throw error instanceof BadZip ? new BlackoutError(`${zip.path}: the zip is refused: ${error.message}`) : error;
  }
}

type UnzippedSubset = { -readonly [Key in keyof Unzipped]: Unzipped[Key][number][] };

const escapesFolder = (name: string): boolean => /^(\.\.)?(\/|$)|^[a-z]:/i.test(name);

/** Splits what unpacking reported by the first segment of each name, and removes that segment from the names. */
function splitByFirstSegment(unzipped: Unzipped | undefined): Map<string, UnzippedSubset> {
  const subsets = new Map<string, UnzippedSubset>();
  const subsetFor = (name: string): [UnzippedSubset, string] => {
    const [first, ...rest] = escapesFolder(name) ? [name] : name.split('/');
    const subset = subsets.get(first) ?? { links: [], junk: [], faults: [], notes: [], guesses: [] };
    subsets.set(first, subset);
    return [subset, rest.join('/')];
  };
  for (const key of ['links', 'junk'] as const) {
    for (const path of unzipped?.[key] ?? []) {
      const [subset, name] = subsetFor(path);
      subset[key].push(name);
    }
  }
  for (const key of ['faults', 'notes', 'guesses'] as const) {
    for (const diagnostic of unzipped?.[key] ?? []) {
      const [subset, name] = subsetFor(diagnostic.name);
      (subset[key] as object[]).push({ ...diagnostic, name });
    }
  }
  return subsets;
}

/** Returns a folder's items. For an unpacked zip, they include the entries that were damaged or left out. */
export function itemsIn(folder: Item): Item[] {
  const subsets = splitByFirstSegment(folder.unzipped);
  const entries = withFileError(`read the folder ${folder.path}`, () => readFolder(folder.location));
  const kinds = new Map(entries.map((entry) => [entry.name, kindOf(entry)]));
  for (const [name, { links, junk, faults }] of subsets) {
    if (kinds.has(name)) continue;
    if (faults.length > 0) kinds.set(name, escapesFolder(name) ? 'stray' : 'lost');
    else if (links.length + junk.length > 0) kinds.set(name, links.length > 0 ? 'link' : 'lost');
  }
  return [...kinds].map(([listed, kind]) => {
    const name = readableName(listed);
    const path = kind === 'stray' ? folder.path + sep + name : join(folder.path, name);
    return { name, path, location: folder.location + sep + listed, kind, unzipped: subsets.get(listed) };
  });
}

export function readTextStart({ kind, location }: Item): string {
  return kind === 'file' ? unlessAbsent(() => decodeText(readStart(location).subarray(0, HEAD_BYTES)), '') : '';
}

/** Copies a file or folder, making non-UTF-8 names readable. Returns the links and special files it left out. */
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
