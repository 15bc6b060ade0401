import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, SystemError } from '../system-error.js';

const PROBE_BYTES = 2 ** 20;

/** Throws if the folder's disk, or the user's share of it, is full: then a tool that failed is not to blame. */
export function requireSpace(folder: string): void {
  const probe = join(folder, `blackout-space-${process.pid}`);
  try {
    writeFileSync(probe, new Uint8Array(PROBE_BYTES));
  } catch (error) {
    if (['ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? ''))
      throw new SystemError(`cannot write in ${folder}: the disk is full`);
  } finally {
    rmSync(probe, { force: true });
  }
}
