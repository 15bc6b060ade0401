import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { markUsed, trimCacheOnExit } from '../../system/cache-trim.js';
import { cacheFolder } from '../../system/cache.js';
import { attempt } from '../../system/error.js';
import { sha256 } from '../../system/hash.js';
import { writeAtomically } from '../../system/write.js';

// A cached build is one file: its own SHA-256, an index as a line of JSON, and the built files one after another.
// Nothing runs from the cache, so damage to it, or its removal during a run, can only cost a compile.

/** Files that the compiler read and that the snapshot's hash does not cover, with the hash of each. */
export type FilesRead = readonly (readonly [path: string, hash: string])[];

interface Index {
  readonly read: FilesRead;
  readonly files: readonly { readonly name: string; readonly length: number; readonly mode: number }[];
}

const CHECKSUM_LENGTH = 64;
const LARGEST_CACHED = 64 * 2 ** 20;

const pathOf = (key: string): string => join(cacheFolder('builds-v2'), key);

function readEntry(key: string, cwd: string): { index: Index; contents: Buffer } | undefined {
  try {
    const entry = readFileSync(pathOf(key));
    const body = entry.subarray(CHECKSUM_LENGTH);
    if (entry.toString('latin1', 0, CHECKSUM_LENGTH) !== sha256(body)) return undefined;
    const indexEnd = body.indexOf('\n');
    const index = JSON.parse(body.toString('utf8', 0, indexEnd)) as Index;
    const isCurrent = index.read.every(([path, hash]) => sha256(readFileSync(resolve(cwd, path))) === hash);
    return isCurrent ? { index, contents: body.subarray(indexEnd + 1) } : undefined;
  } catch {
    // Never built, or a file that it read has gone.
    return undefined;
  }
}

/** Copies a cached build into the folder `build`, if there is one. `cwd` is where the compiler would run. */
export function restoreBuild(key: string, build: string, cwd: string): FilesRead | undefined {
  const entry = readEntry(key, cwd);
  if (!entry) return undefined;
  let at = 0;
  for (const { name, length, mode } of entry.index.files) {
    attempt('copy the build to the temporary folder', () => {
      mkdirSync(dirname(join(build, name)), { recursive: true });
      writeFileSync(join(build, name), entry.contents.subarray(at, at + length), { mode });
    });
    at += length;
  }
  markUsed(pathOf(key));
  return entry.index.read;
}

/** The files of a build, or undefined if it has something that a copy would lose, such as a link. */
function filesUnder(folder: string): string[] | undefined {
  const files: string[] = [];
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    const found = entry.isFile() ? [path] : entry.isDirectory() ? filesUnder(path) : undefined;
    if (!found) return undefined;
    files.push(...found);
  }
  return files;
}

/** Keeps a build for later runs, unless it names `privateFolder`, which they will not have. */
export function storeBuild(key: string, build: string, read: FilesRead, privateFolder: string): void {
  try {
    const paths = filesUnder(build) ?? [];
    // A compiler that left nothing here has only checked the source, or has written beside it.
    if (paths.length === 0 || paths.reduce((sum, path) => sum + statSync(path).size, 0) > LARGEST_CACHED) return;
    const contents = paths.map((path) => readFileSync(path));
    if (contents.some((content) => content.includes(privateFolder))) return;
    const files = paths.map((path, at) => ({
      name: relative(build, path),
      length: contents[at].length,
      mode: statSync(path).mode & 0o777,
    }));
    const body = Buffer.concat([Buffer.from(`${JSON.stringify({ read, files } satisfies Index)}\n`), ...contents]);
    writeAtomically(pathOf(key), Buffer.concat([Buffer.from(sha256(body)), body]));
    trimCacheOnExit();
  } catch {
    // The next run compiles it again.
  }
}
