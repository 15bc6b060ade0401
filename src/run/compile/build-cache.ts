import { mkdirSync, mkdtempSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { saveEntry, useEntry } from '../../system/cache/cache-store.js';
import { cacheFolder } from '../../system/cache/cache-folder.js';
import { withFileError } from '../../system/system-error.js';
import { sha256 } from '../../system/hash.js';
import { walk } from '../../system/listing.js';

// A cached build is one file: its own SHA-256, an index as a line of JSON, and the built files one after another.
// Nothing runs from the cache, so damage to it, or its removal during a run, can only cost a compile.

/** Files that the compiler read and that the snapshot's hash does not cover, with the hash of each. */
export type FilesRead = readonly (readonly [path: string, hash: string])[];

/** The files that went into a build, besides the main file. */
export interface BuildInputs {
  readonly read: FilesRead;
  /** The sources that were linked with the main file, by their paths from its folder. */
  readonly linked: readonly string[];
}

interface BuildIndex extends BuildInputs {
  readonly files: readonly { readonly name: string; readonly length: number; readonly mode: number }[];
}

const CHECKSUM_LENGTH = 64;
const MAX_CACHED_BYTES = 128 * 2 ** 20;

const SECTION = 'builds-v2';

export const newBuildFolder = (parent: string): string =>
  withFileError(`make a folder in ${dirname(parent)}`, () => mkdtempSync(join(parent, 'build-')));

/** Reads a cached build. Returns undefined if it is damaged, or if a file that the compiler read has changed. */
function readBuild(path: string, cwd: string): { index: BuildIndex; contents: Buffer } | undefined {
  const entry = readFileSync(path);
  const body = entry.subarray(CHECKSUM_LENGTH);
  if (entry.toString('latin1', 0, CHECKSUM_LENGTH) !== sha256(body)) return undefined;
  const indexEnd = body.indexOf('\n');
  const index = JSON.parse(body.toString('utf8', 0, indexEnd)) as BuildIndex;
  const isCurrent = index.read.every(([name, hash]) => sha256(readFileSync(resolve(cwd, name))) === hash);
  return isCurrent ? { index, contents: body.subarray(indexEnd + 1) } : undefined;
}

/** Copies a cached build into the folder `build`, if there is one. `cwd` is where the compiler would run. */
export function restoreBuild(key: string, build: string, cwd: string): BuildInputs | undefined {
  const entry = useEntry(join(cacheFolder(SECTION), key), (path) => readBuild(path, cwd));
  if (!entry) return undefined;
  let at = 0;
  for (const { name, length, mode } of entry.index.files) {
    withFileError('copy the build to the temporary folder', () => {
      mkdirSync(dirname(join(build, name)), { recursive: true });
      writeFileSync(join(build, name), entry.contents.subarray(at, at + length), { mode });
    });
    at += length;
  }
  return entry.index;
}

/** Caches a build, unless one of its files contains the path `privateFolder`, which later runs will not have. */
export function storeBuild(key: string, build: string, { read, linked }: BuildInputs, privateFolder?: string): void {
  saveEntry(SECTION, key, () => {
    const found = [...walk(build)].filter(({ entry }) => !entry.isDirectory());
    // An empty folder means that the compiler only checked the source, or wrote beside it. A build that contains a link
    // is not cached either, as only regular files are stored.
    if (found.length === 0 || !found.every(({ entry }) => entry.isFile())) return undefined;
    const paths = found.map(({ path }) => path);
    if (paths.reduce((sum, path) => sum + statSync(path).size, 0) > MAX_CACHED_BYTES) return undefined;
    const contents = paths.map((path) => readFileSync(path));
    if (privateFolder !== undefined && contents.some((content) => content.includes(privateFolder))) return undefined;
    const files = paths.map((path, at) => ({
      name: relative(build, path),
      length: contents[at].length,
      mode: statSync(path).mode & 0o777,
    }));
    const body = Buffer.concat([
      Buffer.from(`${JSON.stringify({ read, linked, files } satisfies BuildIndex)}\n`),
      ...contents,
    ]);
    return Buffer.concat([Buffer.from(sha256(body)), body]);
  });
}
