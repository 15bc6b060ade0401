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

/** A folder's name identifies its owner: a hash of the host and its PID namespace, and the process id. */
const OWNER_IN_NAME = /^blackout-(?<hostId>[\da-f]{6})-(?<pid>\d+)-/;
/** A judge process in another container or machine cannot be checked on, but none runs for this long. */
const ABANDONED_AFTER_MS = 7 * 24 * 3_600_000;

function findHostId(): string {
  try {
    return sha256(hostname() + readlinkSync('/proc/self/ns/pid')).slice(0, 6);
  } catch {
    return sha256(hostname()).slice(0, 6);
  }
}

/** The start of a folder's name. Its checksum keeps a user's blackout-202612-1-backup from passing for one of ours. */
function prefixFor(hostId: string, pid: string | number): string {
  return `blackout-${hostId}-${pid}-${sha256(`${hostId}-${pid}`).slice(0, 8)}`;
}

let thisHostId: string | undefined;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

/** Removes what this user's judge processes left when they were killed. */
function removeAbandoned(parent: string): void {
  try {
    for (const name of readdirSync(parent)) {
      const { hostId, pid } = OWNER_IN_NAME.exec(name)?.groups ?? {};
      const isOurs = hostId !== undefined && name.startsWith(prefixFor(hostId, pid));
      const stats = isOurs ? lstatSync(join(parent, name), { throwIfNoEntry: false }) : undefined;
      if (!stats?.isDirectory() || stats.uid !== (process.getuid?.() ?? stats.uid)) continue;
      const isAbandoned =
        hostId === thisHostId ? !isRunning(Number(pid)) : Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS;
      if (isAbandoned) removeTemporaryFolder(join(parent, name));
    }
  } catch {
    // A later run tries again.
  }
}

/** Creates a folder that is removed when the process exits. If the process is killed, a later process removes it. */
export function createTemporaryFolder(parent: string = tmpdir()): string {
  if (parents.size === 0) process.on('exit', () => temporaryFolders.forEach(removeTemporaryFolder));
  thisHostId ??= findHostId();
  if (!parents.has(parent)) removeAbandoned(parent);
  parents.add(parent);
  const start = join(parent, prefixFor(thisHostId, process.pid));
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
    // A leftover temporary folder is no reason to lose a result.
  }
}
