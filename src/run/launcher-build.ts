import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../system/cache.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { packagePath } from '../system/package.js';
import { sha256 } from '../system/hash.js';
import { findOnPath, isExecutable } from './toolchain.js';

export type Launcher = { readonly path: string } | { readonly path?: undefined; readonly whyNot: string };

/** The native launcher, compiled into the cache on first use, or why there can be none. */
export function findLauncher(): Launcher {
  if (process.platform === 'win32') return { whyNot: 'the launcher does not run on Windows' };
  const folder = packagePath('judge', 'launcher');
  const files = readdirSync(folder).map((name) => join(folder, name));
  const key = sha256([process.platform, process.arch, ...files.map((file) => readFileSync(file, 'utf8'))].join('\0'));
  const cache = cacheFolder('launcher');
  const path = join(cache, key.slice(0, 32));

  if (!existsSync(path)) {
    const compiler = ['cc', 'gcc', 'clang'].map(findOnPath).find(Boolean);
    if (!compiler) return { whyNot: 'there is no C compiler (cc, gcc or clang) to build the launcher' };
    const draft = createTemporaryFolder(cache);
    const args = ['-O2', '-o', join(draft, 'launcher'), ...files.filter((file) => file.endsWith('.c'))];
    const { status, stderr } = spawnSync(compiler, args, { encoding: 'utf8', timeout: 120_000 });
    if (status === 0) renameSync(join(draft, 'launcher'), path);
    removeTemporaryFolder(draft);
    if (status !== 0) return { whyNot: `${compiler} could not build the launcher (${stderr?.trim().split('\n')[0]})` };
  }
  return isExecutable(path) ? { path } : { whyNot: `programs cannot be run from ${cache}; set BLACKOUT_CACHE_DIR` };
}
