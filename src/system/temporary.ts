import { chmodSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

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
