// The cache only saves time. So an entry that cannot be read is a miss, and a failure to save an entry is ignored.
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { CacheSection } from './cache-entries.js';
import { trimCacheOnExit } from './cache-trim.js';
import { cacheFolder } from './cache-folder.js';
import { writeAtomically } from '../write/write.js';

function markUsed(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // The entry is then only evicted a little sooner.
  }
}

/**
 * Reads an entry with `read`, and marks it as recently used. For a damaged entry, `read` may throw or return undefined,
 * and the result is undefined.
 */
export function useEntry<Entry>(path: string, read: (path: string) => Entry | undefined): Entry | undefined {
  try {
    const entry = read(path);
    if (entry !== undefined) markUsed(path);
    return entry;
  } catch {
    return undefined;
  }
}

/** Saves what `make` returns as an entry. `make` returns undefined if there is nothing worth keeping. */
export function saveEntry(section: CacheSection, name: string, make: () => string | Uint8Array | undefined): void {
  try {
    const content = make();
    if (content === undefined) return;
    writeAtomically(join(cacheFolder(section), name), content);
    trimCacheOnExit();
  } catch {
    // The work is done again next time, with the same result.
  }
}
