import { chmodSync, lstatSync, mkdtempSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeTree } from './remove.js';
import { withFileError, errorCode } from './system-error.js';
import { onDisk } from './file-names.js';
import { sha256 } from './hash.js';
import { walk } from './listing.js';

const temporaryFolders: Set<string> = new Set();
/** The folders that this process has made temporary folders in. */
const parents: Set<string> = new Set();

/** A folder's name says who made it: the place where process ids have their meaning, and the id. */
const OWNED = /^blackout-(?<place>[\da-f]{6})-(?<pid>\d+)-/;
/** Whether a judge in another container or machine still runs cannot be asked, but none runs for this long. */
const ABANDONED_MS = 7 * 24 * 3_600_000;

function findPlace(): string {
  try {
    return sha256(hostname() + readlinkSync('/proc/self/ns/pid')).slice(0, 6);
  } catch {
    return sha256(hostname()).slice(0, 6);
  }
}

/** The start of a folder's name. Its checksum keeps a user's blackout-202612-1-backup from passing for one of ours. */
function prefixFor(place: string, pid: string | number): string {
  return `blackout-${place}-${pid}-${sha256(`${place}-${pid}`).slice(0, 8)}`;
}

let thisPlace: string | undefined;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

/** Removes what this user's judges left when they were killed. */
function removeAbandoned(parent: string): void {
  try {
    for (const name of readdirSync(parent)) {
      const { place, pid } = OWNED.exec(name)?.groups ?? {};
      const isOurs = place !== undefined && name.startsWith(prefixFor(place, pid));
      const stats = isOurs ? lstatSync(join(parent, name), { throwIfNoEntry: false }) : undefined;
      if (!stats?.isDirectory() || stats.uid !== (process.getuid?.() ?? stats.uid)) continue;
      const isAbandoned = place === thisPlace ? !isRunning(Number(pid)) : Date.now() - stats.mtimeMs > ABANDONED_MS;
      if (isAbandoned) removeTemporaryFolder(join(parent, name));
    }
  } catch {
    // A later run tries again.
  }
}

/** A new folder that is removed when the process exits; or if it is killed, by a later one. */
export function createTemporaryFolder(parent: string = tmpdir()): string {
  if (parents.size === 0) process.on('exit', () => temporaryFolders.forEach(removeTemporaryFolder));
  thisPlace ??= findPlace();
  if (!parents.has(parent)) removeAbandoned(parent);
  parents.add(parent);
  const start = join(parent, prefixFor(thisPlace, process.pid));
  const folder = withFileError(`make a folder in ${parent}`, () => realpathSync(mkdtempSync(start)));
  temporaryFolders.add(folder);
  return folder;
}

function unlock(folder: string): void {
  chmodSync(onDisk(folder), 0o700);
  for (const { path, entry } of walk(folder)) if (entry.isDirectory()) chmodSync(onDisk(path), 0o700);
}

export function removeTemporaryFolder(folder: string): void {
  temporaryFolders.delete(folder);
  try {
    try {
      removeTree(folder);
    } catch {
      // A program may have taken away the permissions of what it made.
      unlock(folder);
      removeTree(folder);
    }
  } catch {
    // Litter in the temporary folder is no reason to lose a result.
  }
}
