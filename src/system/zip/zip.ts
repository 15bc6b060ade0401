import { closeSync, existsSync, mkdirSync, openSync, readFileSync, readSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32, inflateRawSync } from 'node:zlib';
import yauzl, { type Entry } from 'yauzl';
import { removeFile } from '../remove.js';
import { withFileError, describeError, errorCode, SystemError } from '../system-error.js';
import { isJunkName, onDisk, readableName } from '../file-names.js';
import { yieldToSignals } from '../progress.js';
import { decodeNames, storableName } from './zip-names.js';

export interface ZipLimits {
  readonly bytes: number;
  readonly entries: number;
}

/** `text` follows the entry's name in a sentence: "main.py is damaged". */
export interface EntryDiagnostic {
  readonly name: string;
  readonly text: string;
}

export interface Unzipped {
  /** Links, which are left out. */
  readonly links: readonly string[];
  /** Junk, which is left out too. A junk folder is listed once, without its content. */
  readonly junk: readonly string[];
  /** Files that are left out, since their content is not known for sure. */
  readonly faults: readonly EntryDiagnostic[];
  /** Files that were unpacked whole, but were renamed or are in the zip twice. */
  readonly notes: readonly EntryDiagnostic[];
  /** Files whose names have no stated encoding, with the encoding that was assumed. */
  readonly guesses: readonly { readonly name: string; readonly encoding: string }[];
}

/** The zip's own fault. A fault of this machine, such as a full disk, is a SystemError. */
export class BadZip extends Error {}

const FILE_TYPE = 0o170000;
const LINK = 0o120000;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'xz' };
const LOCAL_HEADER = { bytes: 30, signature: 0x04034b50, nameLengthAt: 26, extraLengthAt: 28 };
/** Each file is unpacked in memory, so its size is capped. */
const MAX_UNPACKED_FILE_BYTES = 256 * 2 ** 20;
const NAME_ERRORS = new Set(['ENAMETOOLONG', 'EINVAL', 'EILSEQ']);
const CLASH_ERRORS = new Set(['EEXIST', 'ENOTDIR', 'EISDIR']);

async function readDirectory(path: string, maxEntries: number): Promise<Entry[]> {
  const refuse =
    (reason: string) =>
    (error: unknown): never => {
      throw errorCode(error) ? new SystemError(`cannot read ${path}: ${describeError(error)}`) : new BadZip(reason);
    };
  const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const zip = await yauzl
    .openPromise(onDisk(path) as string, options)
    .catch(refuse('it is not a zip file, or is cut short'));
  const readAll = async (): Promise<Entry[]> => {
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    return entries;
  };
  try {
    if (zip.entryCount > maxEntries) throw new BadZip(`it has more than ${maxEntries} entries`);
    return await readAll().catch(refuse('its list of files is damaged or encrypted'));
  } finally {
    // The file was only read, so a failure to close it loses nothing.
    zip.on('error', () => undefined).close();
  }
}

function readAt(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  if (position > Number.MAX_SAFE_INTEGER || readSync(file, bytes, 0, length, position) < length)
    throw new BadZip('is cut short');
  return bytes;
}

/** Unpacks one entry. It never returns more than the declared size, which is what the limits were checked against. */
function readEntry(file: number, entry: Entry): Buffer {
  const { compressionMethod: method, compressedSize, uncompressedSize, relativeOffsetOfLocalHeader: start } = entry;
  if (entry.isEncrypted()) throw new BadZip('needs a password');
  if (method !== STORED && method !== DEFLATED)
    throw new BadZip(`uses a compression that is not supported (${OTHER_METHODS[method] ?? `method ${method}`})`);
  const header = readAt(file, start, LOCAL_HEADER.bytes);
  if (header.readUInt32LE(0) !== LOCAL_HEADER.signature || compressedSize > 2 * uncompressedSize + 1024)
    throw new BadZip('is damaged');
  const skipped = header.readUInt16LE(LOCAL_HEADER.nameLengthAt) + header.readUInt16LE(LOCAL_HEADER.extraLengthAt);
  let content = readAt(file, start + LOCAL_HEADER.bytes + skipped, compressedSize);
  try {
    if (method === DEFLATED && compressedSize > 0)
      content = inflateRawSync(content, { maxOutputLength: uncompressedSize + 1 });
  } catch {
    throw new BadZip('is damaged');
  }
  if (content.length !== uncompressedSize || crc32(content) !== entry.crc32)
    throw new BadZip('is damaged: its CRC checksum is wrong');
  return content;
}

/** Writes a new file. Returns false if it is there already, with the same content. */
function store(path: string, content: Buffer, executable: boolean): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { flag: 'wx', mode: executable ? 0o755 : 0o644 });
    return true;
  } catch (error) {
    const code = errorCode(error) ?? '';
    if (NAME_ERRORS.has(code)) throw new BadZip('has a path that this system cannot store');
    if (!CLASH_ERRORS.has(code)) throw error;
    const isDuplicate =
      errorCode(error) === 'EEXIST' && statSync(dirname(path)).isDirectory() && statSync(path).isFile();
    if (!isDuplicate) throw new BadZip('needs one name for both a file and a folder');
    if (content.equals(readFileSync(path))) return false;
    throw new BadZip('is in the zip twice, with different contents');
  }
}

/** The entries to leave out so that the rest fit: the largest, so that one huge file does not cost the others. */
function findOversized(entries: readonly Entry[], limit: number): Set<Entry> {
  let total = 0;
  const smallestFirst = entries.toSorted((a, b) => a.uncompressedSize - b.uncompressedSize);
  return new Set(
    smallestFirst.filter(({ uncompressedSize: size }) => (total += size) > limit || size > MAX_UNPACKED_FILE_BYTES),
  );
}

const storablePath = (segments: readonly string[]): string =>
  segments.map((segment) => storableName(segment)).join('/');

/** Unpacks every sound entry, except junk, into an empty folder. Returns what was left out or changed. */
export async function unpackZip(path: string, folder: string, limits: ZipLimits): Promise<Unzipped> {
  const entries = await readDirectory(path, limits.entries);
  const all = decodeNames(entries).map(({ name, guess }, at) => {
    const segments = name.split('/').filter((segment) => segment !== '' && segment !== '.');
    const escapes = yauzl.validateFileName(name) !== null;
    return {
      entry: entries[at],
      rawName: name,
      guess,
      segments,
      escapes,
      junkAt: escapes ? -1 : segments.findIndex(isJunkName),
    };
  });
  const wanted = all.filter(({ segments, junkAt }) => segments.length > 0 && junkAt < 0);
  const files = wanted.filter(({ rawName }) => !rawName.endsWith('/')).map(({ entry }) => entry);
  if (files.length > 0 && files.every((entry) => entry.isEncrypted())) throw new BadZip('it needs a password');
  const oversized = findOversized(files, limits.bytes);
  const sizeLimit = `a zip may hold ${limits.bytes / 2 ** 20} MiB when unpacked`;

  const links: string[] = [];
  const faults: EntryDiagnostic[] = [];
  const notes: EntryDiagnostic[] = [];
  const guesses: { name: string; encoding: string }[] = [];
  const action = `unpack ${readableName(path)}`;
  const file = withFileError(action, () => openSync(onDisk(path), 'r'));
  try {
    for (const [at, { entry, rawName, guess, segments, escapes }] of wanted.entries()) {
      if (at % 256 === 255) await yieldToSignals();
      if (escapes) {
        faults.push({ name: rawName, text: 'points outside its folder' });
        continue;
      }
      const name = storablePath(segments);
      const mode = entry.externalFileAttributes >>> 16;
      if (guess) guesses.push({ name, encoding: guess });
      try {
        if ((mode & FILE_TYPE) === LINK) links.push(name);
        else if (rawName.endsWith('/')) makeEmpty(join(folder, name), true);
        else if (oversized.has(entry)) throw new BadZip(`is too large: ${sizeLimit}`);
        else if (!store(join(folder, name), readEntry(file, entry), (mode & 0o100) !== 0))
          notes.push({ name, text: 'is in the zip twice, with the same content' });
        else if (name !== segments.join('/'))
          notes.push({ name, text: 'was renamed, as its name is too long or not allowed on this system' });
      } catch (error) {
        if (!(error instanceof BadZip)) throw new SystemError(`cannot ${action}: ${describeError(error)}`);
        faults.push({ name, text: error.message });
      }
    }
  } finally {
    closeSync(file);
  }
  // Of two files with one name, neither can be taken for the right one.
  for (const { name } of faults) if (yauzl.validateFileName(name) === null) removeIfFile(join(folder, name));
  // A hidden file in a subfolder is created empty, as its name can tell what that folder is for.
  for (const { rawName, segments, junkAt } of all) {
    if (junkAt < 1 || junkAt < segments.length - 1 || rawName.endsWith('/') || !segments[junkAt].startsWith('.'))
      continue;
    withFileError(action, () => makeEmpty(join(folder, storablePath(segments)), false));
  }
  const junk = all
    .filter(({ junkAt }) => junkAt >= 0)
    .map(({ segments, junkAt }) => storablePath(segments.slice(0, junkAt + 1)));
  return { links, junk: [...new Set(junk)], faults, notes, guesses };
}

/** Creates an empty file or folder. An unusable name is ignored, as no content is lost. */
function makeEmpty(path: string, isFolder: boolean): void {
  try {
    mkdirSync(isFolder ? path : dirname(path), { recursive: true });
    if (!isFolder) writeFileSync(path, '', { flag: 'wx' });
  } catch (error) {
    const code = errorCode(error) ?? '';
    if (!NAME_ERRORS.has(code) && !CLASH_ERRORS.has(code)) throw error;
  }
}

function removeIfFile(path: string): void {
  if (existsSync(path) && statSync(path).isFile()) removeFile(path);
}
