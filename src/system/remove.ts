// rmSync is avoided: on Windows, in Node 24 up to 24.13.0, it ignores a path that is not ASCII (nodejs/node#61067).
import { lstatSync, rmdirSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onDisk } from './file-names.js';
import { readFolder } from './listing.js';
import { errorCode } from './system-error.js';

function unlessGone(remove: () => void): void {
  try {
    remove();
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}

/** Removes a file or a link, if it is there. */
export function removeFile(path: string): void {
  unlessGone(() => unlinkSync(onDisk(path)));
}

/** Removes whatever is at a path, with all that it holds. Links are not followed. */
export function removeTree(path: string): void {
  unlessGone(() => {
    if (!lstatSync(onDisk(path)).isDirectory()) return removeFile(path);
    for (const { name } of readFolder(path)) removeTree(join(path, name));
    rmdirSync(onDisk(path));
  });
}
