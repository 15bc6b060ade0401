import { writeFileSync } from 'node:fs';
import { removeFile } from '../remove.js';
import { errorCode, SystemError } from '../system-error.js';
import { temporaryPathIn } from './write.js';

const PROBE_BYTES = 2 ** 20;

/** Throws if the folder's disk, or the user's quota, is full: then a tool that failed is not to blame. */
export function requireSpace(folder: string): void {
  const probe = temporaryPathIn(folder);
  try {
    // A compiler may have left links in the folder, and the flag 'wx' never follows a link.
    writeFileSync(probe, new Uint8Array(PROBE_BYTES), { flag: 'wx' });
  } catch (error) {
    if (['ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? ''))
      throw new SystemError(`cannot write in ${folder}: the disk is full`);
  } finally {
    removeFile(probe);
  }
}
