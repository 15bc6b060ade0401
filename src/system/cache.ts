import { accessSync, constants, mkdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { createTemporaryFolder } from './temporary.js';

export function cacheRoot(): string {
  const { BLACKOUT_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (BLACKOUT_CACHE_DIR) return resolve(BLACKOUT_CACHE_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'blackout-judge');
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'blackout-judge', 'Cache');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'blackout-judge');
}

const standInCaches: Map<string, string> = new Map();

/** A folder of the cache. Where the cache cannot be written, a temporary folder stands in for it. */
export function cacheFolder(name: string): string {
  const folder = join(cacheRoot(), name);
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return realpathSync(folder);
  } catch {
    const standIn = standInCaches.get(name) ?? createTemporaryFolder();
    standInCaches.set(name, standIn);
    return standIn;
  }
}
