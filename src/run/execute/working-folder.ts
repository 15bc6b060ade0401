import { chmodSync, copyFileSync, mkdirSync, statSync, utimesSync } from 'node:fs';
import { join, relative } from 'node:path';
import { withFileError } from '../../system/system-error.js';
import { walk } from '../../system/listing.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../../system/temporary.js';

/** The largest page of memory in common use. In a sandbox, each file takes whole pages. */
const PAGE_BYTES = 2 ** 16;

/** `fs.cpSync` is avoided: on Windows, Node 22 crashes in it if a path is not ASCII (nodejs/node#54476). */
function copyContent(from: string, to: string): void {
  for (const { path, entry } of walk(from)) {
    const copy = join(to, relative(from, path));
    if (entry.isDirectory()) {
      mkdirSync(copy);
      continue;
    }
    const { mode, atime, mtime } = statSync(path);
    copyFileSync(path, copy);
    chmodSync(copy, mode | 0o200);
    // The copy keeps the old time, so that a write shows even within one tick of the file system's clock.
    utimesSync(copy, atime, mtime);
  }
}

/** A new temporary folder with a copy of what is in `files`. */
export function createScratch(files: string | undefined): string {
  return withFileError('make a working folder for the program', () => {
    const scratch = createTemporaryFolder();
    try {
      if (files !== undefined) copyContent(files, scratch);
      return scratch;
    } catch (error) {
      removeTemporaryFolder(scratch);
      throw error;
    }
  });
}

/** Returns an upper bound on the memory that a copy of this folder takes in a sandbox. */
export function bytesForCopy(folder: string): number {
  const files = [...walk(folder)].filter(({ entry }) => !entry.isDirectory());
  return files.reduce((sum, { path }) => sum + Math.ceil(statSync(path).size / PAGE_BYTES) * PAGE_BYTES, 0);
}
