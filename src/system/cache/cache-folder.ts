import { accessSync, constants, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { removeFile } from '../remove.js';
import { withFileError } from '../system-error.js';
import { createTemporaryFolder } from '../temporary.js';

export function cacheRoot(): string {
  const { BLACKOUT_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (BLACKOUT_CACHE_DIR) return resolve(BLACKOUT_CACHE_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'blackout-judge');
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'blackout-judge', 'Cache');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'blackout-judge');
}

const fallbackFolders: Map<string, string> = new Map();

/** Returns a folder of the cache, creating it if needed. If the cache cannot be written, returns a temporary folder. */
export function cacheFolder(name: string): string {
  const folder = join(cacheRoot(), name);
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return realpathSync(folder);
  } catch {
    const fallback = fallbackFolders.get(name) ?? createTemporaryFolder();
    fallbackFolders.set(name, fallback);
    return fallback;
  }
}

let programsFolder: string | undefined;

/**
 * Returns the folder in which to build programs: the temporary folder, or the cache if the former is mounted noexec.
 */
export function folderForPrograms(): string {
  if (programsFolder !== undefined) return programsFolder;
  const probe = join(tmpdir(), `blackout-${process.pid}-${Math.random().toString(36).slice(2)}`);
  withFileError(`write in ${tmpdir()}`, () => writeFileSync(probe, '', { mode: 0o700, flag: 'wx' }));
  try {
    accessSync(probe, constants.X_OK);
    return (programsFolder = tmpdir());
  } catch {
    return (programsFolder = cacheFolder('programs'));
  } finally {
    removeFile(probe);
  }
}
