import { createWriteStream, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { isLitter } from './listing.js';

export interface ZipLimits {
  readonly bytes: number;
  readonly entries: number;
}

const FILE_TYPE = 0o170000;
const LINK = 0o120000;

/** Many zip tools write UTF-8 names without saying so; others really use the old code page. */
function nameOf(entry: Entry): string {
  const raw = entry.fileName as unknown as Buffer;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(raw).replaceAll('\\', '/');
  } catch {
    return yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, raw, entry.extraFields, false);
  }
}

function readEntries(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on('end', () => resolve(entries));
    zip.on('error', reject);
    zip.readEntry();
  });
}

/**
 * Unpacks a zip into a folder, and gives the names of its links, which are left out. The whole directory is
 * checked before anything is written, and yauzl stops any entry that outgrows the size it declared.
 */
export async function unzip(path: string, folder: string, limits: ZipLimits): Promise<string[]> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(path, options).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.code ? error : new Error('it is not a zip file, or is cut short');
    },
  );
  try {
    if (zip.entryCount > limits.entries) throw new Error(`it has more than ${limits.entries} entries`);
    const entries = (await readEntries(zip)).map((entry) => ({ entry, name: nameOf(entry) }));
    const leaving = entries.find(({ name }) => yauzl.validateFileName(name) !== null);
    if (leaving) throw new Error(`the path ${leaving.name} leaves its folder`);
    if (entries.reduce((sum, { entry }) => sum + entry.uncompressedSize, 0) > limits.bytes) {
      throw new Error(`it is too large: more than ${limits.bytes / 2 ** 20} MiB when unpacked`);
    }
    if (entries.some(({ entry }) => entry.isEncrypted())) throw new Error('it needs a password');

    const links: string[] = [];
    for (const { entry, name } of entries) {
      const mode = entry.externalFileAttributes >>> 16;
      if (name.split('/').some((part) => part !== '.' && isLitter(part))) continue;
      if ((mode & FILE_TYPE) === LINK) links.push(name);
      else if (name.endsWith('/')) mkdirSync(join(folder, name), { recursive: true });
      else {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        const content = await promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry);
        await pipeline(
          content,
          createWriteStream(join(folder, name), { flags: 'wx', mode: mode & 0o100 ? 0o755 : 0o644 }),
        );
      }
    }
    return links;
  } finally {
    zip.close();
  }
}
