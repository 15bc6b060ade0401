import { chmodSync, copyFileSync, mkdirSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../system/error.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../../system/temporary.js';

/** The largest page of memory in common use. In a sandbox, each file takes whole pages. */
const PAGE_BYTES = 2 ** 16;

function copyContent(from: string, to: string): void {
  for (const name of readdirSync(from)) {
    const [source, copy] = [join(from, name), join(to, name)];
    const stats = statSync(source);
    if (stats.isDirectory()) {
      mkdirSync(copy);
      copyContent(source, copy);
    } else {
      copyFileSync(source, copy);
      chmodSync(copy, stats.mode | 0o200);
      // With the old time, a write shows even within one tick of the file system's clock.
      utimesSync(copy, stats.atime, stats.mtime);
    }
  }
}

/** A new temporary folder with a copy of what is in `files`. */
export function createScratch(files: string | undefined): string {
  return attempt('make a working folder for the program', () => {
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

/** At least the room that a copy of this file or folder takes in memory. */
export function roomFor(path: string): number {
  const stats = statSync(path);
  if (!stats.isDirectory()) return Math.ceil(stats.size / PAGE_BYTES) * PAGE_BYTES;
  return readdirSync(path).reduce((sum, name) => sum + roomFor(join(path, name)), 0);
}
