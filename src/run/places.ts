import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  chmodSync,
} from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

let packageRoot: string | undefined;

/** A path inside this package, whether it runs from src/ or from the bundle. */
export function packagePath(...parts: string[]): string {
  if (packageRoot === undefined) {
    let folder = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(folder, 'judge', 'languages.json')) && folder !== dirname(folder)) folder = dirname(folder);
    packageRoot = folder;
  }
  return join(packageRoot, ...parts);
}

/** Whether `path` is `folder` or lies under it. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

const temporaryFolders: Set<string> = new Set();
let cleansUpOnExit: boolean = false;

/** A new folder that is removed when the process exits, at the latest. */
export function createTemporaryFolder(parent: string = tmpdir()): string {
  if (!cleansUpOnExit) process.on('exit', () => temporaryFolders.forEach(removeTemporaryFolder));
  cleansUpOnExit = true;
  const folder = realpathSync(mkdtempSync(join(parent, 'blackout-')));
  temporaryFolders.add(folder);
  return folder;
}

function unlock(folder: string): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) unlock(join(folder, entry.name));
}

export function removeTemporaryFolder(folder: string): void {
  temporaryFolders.delete(folder);
  try {
    // A program may have taken away the permissions of what it made.
    if (existsSync(folder)) unlock(folder);
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // Litter in the temporary folder is no reason to lose a result.
  }
}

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
