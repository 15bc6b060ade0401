// What is in the cache only saves time. So an entry that cannot be read is a miss, and one that cannot be saved is let go.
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
    // It is then removed a little sooner.
  }
}

/** What `read` makes of an entry, which is then kept for longer. `read` throws, or gives undefined, for a damaged one. */
export function useEntry<Entry>(path: string, read: (path: string) => Entry | undefined): Entry | undefined {
  try {
    const entry = read(path);
    if (entry !== undefined) markUsed(path);
    return entry;
  } catch {
    return undefined;
  }
}

/** `make` gives undefined for what is not worth keeping. */
export function saveEntry(part: CacheSection, name: string, make: () => string | Uint8Array | undefined): void {
  try {
    const content = make();
    if (content === undefined) return;
    writeAtomically(join(cacheFolder(part), name), content);
    trimCacheOnExit();
  } catch {
    // The work is done again next time, with the same result.
  }
}
