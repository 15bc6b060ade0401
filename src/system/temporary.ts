import { chmodSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from './error.js';
import { onDisk, readFolder } from './listing.js';

const temporaryFolders: Set<string> = new Set();
let cleansUpOnExit: boolean = false;

/** A new folder that is removed when the process exits, at the latest. */
export function createTemporaryFolder(parent: string = tmpdir()): string {
  if (!cleansUpOnExit) process.on('exit', () => temporaryFolders.forEach(removeTemporaryFolder));
  cleansUpOnExit = true;
  const folder = attempt(`make a folder in ${parent}`, () => realpathSync(mkdtempSync(join(parent, 'blackout-'))));
  temporaryFolders.add(folder);
  return folder;
}

function unlock(folder: string): void {
  chmodSync(onDisk(folder), 0o700);
  for (const entry of readFolder(folder)) if (entry.isDirectory()) unlock(join(folder, entry.name));
}

export function removeTemporaryFolder(folder: string): void {
  temporaryFolders.delete(folder);
  try {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // A program may have taken away the permissions of what it made.
      unlock(folder);
      rmSync(folder, { recursive: true, force: true });
    }
  } catch {
    // Litter in the temporary folder is no reason to lose a result.
  }
}
