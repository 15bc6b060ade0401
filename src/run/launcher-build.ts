import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../system/cache.js';
import { attempt, causeOf, SystemError } from '../system/error.js';
import { sha256 } from '../system/hash.js';
import { packagePath } from '../system/package.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { cleanEnvironment } from './environment.js';
import { requireSpace } from './launcher-space.js';
import { findOnPath, isExecutable } from './toolchain.js';

export type Launcher = { readonly path: string } | { readonly path?: undefined; readonly whyNot: string };

const EXTENSION = process.platform === 'win32' ? '.exe' : '';
const sourceFolder = (): string => packagePath('judge', 'launcher');
let sourceKey: string | undefined;

function keyOfSources(): string {
  const texts = readdirSync(sourceFolder()).map((name) => readFileSync(join(sourceFolder(), name), 'utf8'));
  return sha256([process.platform, process.arch, ...texts].join('\0')).slice(0, 16);
}

/** A launcher's name holds the hash of its bytes, so that damage shows. */
function nameOf(key: string, file: string): string {
  return `${key}-${sha256(readFileSync(file)).slice(0, 16)}${EXTENSION}`;
}

function findCached(cache: string, key: string): string | undefined {
  try {
    const name = readdirSync(cache).find((entry) => entry.startsWith(key) && entry === nameOf(key, join(cache, entry)));
    if (name === undefined || !isExecutable(join(cache, name))) return undefined;
    touch(join(cache, name));
    return join(cache, name);
  } catch {
    return undefined;
  }
}

/** The cache removes what was least recently used. */
function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // It is another user's, or Windows is running it.
  }
}

/** Gives the compiler's complaint, if it fails. */
function compileInto(draft: string, compiler: string): string | undefined {
  const sources = readdirSync(sourceFolder()).filter((name) => name.endsWith('.c'));
  const env = { ...cleanEnvironment(), TMPDIR: draft, TMP: draft, TEMP: draft };
  const args = ['-O1', '-I.', '-o', join(draft, `launcher${EXTENSION}`), '-x', 'c', '-'];
  // As one unit, the system's headers are read once.
  const input = sources.map((name) => `#include "${name}"\n`).join('');
  const { status, signal, error, stderr } = spawnSync(compiler, args, { cwd: sourceFolder(), env, input });
  if (status === 0) return undefined;
  if (signal) throw new SystemError(`cannot build the launcher: ${compiler} was killed by ${signal}`);
  return stderr?.toString().trim().split('\n')[0] || (error ? causeOf(error) : `exit code ${status}`);
}

function build(cache: string, key: string): Launcher {
  const compiler = ['cc', 'gcc', 'clang'].map((name) => findOnPath(name)).find(Boolean);
  if (!compiler) return { whyNot: 'there is no C compiler (cc, gcc or clang) to build the launcher' };
  const draft = createTemporaryFolder(cache);
  try {
    const complaint = compileInto(draft, compiler);
    if (complaint !== undefined) {
      requireSpace(draft);
      return { whyNot: `${compiler} could not build the launcher (${complaint})` };
    }
    const built = join(draft, `launcher${EXTENSION}`);
    if (!isExecutable(built)) return { whyNot: `programs cannot be run from ${cache}; set BLACKOUT_CACHE_DIR` };
    // Another judge may have been quicker, and Windows does not replace a running program.
    const theirs = findCached(cache, key);
    if (theirs) return { path: theirs };
    const path = join(cache, nameOf(key, built));
    rmSync(path, { recursive: true, force: true });
    renameSync(built, path);
    return { path };
  } finally {
    removeTemporaryFolder(draft);
  }
}

/** The native launcher, compiled into the cache if it is missing or damaged there; or why there can be none. */
export function findLauncher(): Launcher {
  if (process.platform === 'win32') return { whyNot: 'the launcher does not run on Windows' };
  return attempt('build the launcher', () => {
    const key = (sourceKey ??= keyOfSources());
    const cache = cacheFolder('launcher');
    const path = findCached(cache, key);
    return path === undefined ? build(cache, key) : { path };
  });
}
