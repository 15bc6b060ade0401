import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { removeTree } from '../../../system/remove.js';
import { useEntry } from '../../../system/cache/cache-store.js';
import { cacheFolder } from '../../../system/cache/cache-folder.js';
import { requireSpace } from '../../../system/write/disk-space.js';
import { withFileError, describeError, SystemError, unlessAbsent } from '../../../system/system-error.js';
import { sha256 } from '../../../system/hash.js';
import { packagePath, packageText } from '../../../system/package.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../../../system/temporary.js';
import { findOnPath, isExecutable } from '../../languages/toolchain.js';
import { cleanEnvironment } from '../environment.js';
import { runTool } from '../processes.js';

export type Launcher = { readonly path: string } | { readonly path?: undefined; readonly reason: string };

const WINDOWS = process.platform === 'win32';
const EXTENSION = WINDOWS ? '.exe' : '';
const OUTPUT_NAME = `launcher${EXTENSION}`;
let sourceKey: string | undefined;

/**
 * Joins the launcher's sources into one text for the compiler's stdin. That compiles faster, and passes no path to
 * MinGW, which cannot handle all Unicode characters.
 */
function launcherSource(): string {
  const folder = packagePath('judge', 'launcher');
  const names = ['launcher.h', ...readdirSync(folder).filter((name) => name.endsWith('.c'))];
  return names.map((name) => packageText('judge', 'launcher', name).replace('#include "launcher.h"', '')).join('\n');
}

/** A launcher's name holds the hash of its bytes, so that damage shows. */
function nameOf(key: string, file: string): string {
  return `${key}-${sha256(readFileSync(file)).slice(0, 16)}${EXTENSION}`;
}

function findCached(cache: string, key: string): string | undefined {
  const isIntact = (path: string): boolean => basename(path) === nameOf(key, path) && isExecutable(path);
  return unlessAbsent(() => readdirSync(cache), [])
    .filter((name) => name.startsWith(key))
    .map((name) => join(cache, name))
    .find((path) => useEntry(path, () => isIntact(path) || undefined));
}

/** Compiles the launcher. If that fails, returns the first line of the compiler's error. */
function compileInto(temporaryFolder: string, compiler: string): string | undefined {
  const env = { ...cleanEnvironment(), TMPDIR: temporaryFolder, TMP: '.', TEMP: '.' };
  // MinGW must be given no path, so it starts in the temporary folder. Windows has no sandbox that this could weaken.
  const [cwd, output] = WINDOWS ? [temporaryFolder, OUTPUT_NAME] : [undefined, join(temporaryFolder, OUTPUT_NAME)];
  const args = ['-std=gnu11', '-O1', '-o', output, '-x', 'c', '-', ...(WINDOWS ? ['-static', '-lpsapi'] : [])];
  const { status, signal, error, stderr } = runTool([compiler, ...args], { cwd, env, input: launcherSource() });
  if (status === 0) return undefined;
  if (signal) throw new SystemError(`cannot build the launcher: ${compiler} was killed by ${signal}`);
  return stderr?.trim().split('\n')[0] || (error ? describeError(error) : `exit code ${status}`);
}

function build(cache: string, key: string): Launcher {
  const compiler = [...(WINDOWS ? [] : ['cc']), 'gcc', 'clang'].map((name) => findOnPath(name)).find(Boolean);
  if (!compiler)
    return { reason: `there is no C compiler (${WINDOWS ? "MinGW's gcc" : 'cc, gcc or clang'}) to build the launcher` };
  const temporaryFolder = createTemporaryFolder(cache);
  try {
    const errorLine = compileInto(temporaryFolder, compiler);
    if (errorLine !== undefined) {
      requireSpace(temporaryFolder);
      return { reason: `${compiler} could not build the launcher (${errorLine})` };
    }
    const built = join(temporaryFolder, OUTPUT_NAME);
    if (!isExecutable(built)) return { reason: `programs cannot be run from ${cache}; set BLACKOUT_CACHE_DIR` };
    // Another judge process may have built the launcher meanwhile, and Windows cannot replace a running program.
    const cached = findCached(cache, key);
    if (cached) return { path: cached };
    const path = join(cache, nameOf(key, built));
    removeTree(path);
    renameSync(built, path);
    return { path };
  } finally {
    removeTemporaryFolder(temporaryFolder);
  }
}

/** Returns the launcher's path, or why there can be no launcher. It is compiled if the cache has no intact copy. */
export function findLauncher(): Launcher {
  return withFileError('build the launcher', () => {
    const key = (sourceKey ??= sha256([process.platform, process.arch, launcherSource()].join()).slice(0, 16));
    const cache = cacheFolder('launcher');
    const path = findCached(cache, key);
    return path === undefined ? build(cache, key) : { path };
  });
}
