import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { removeTree } from '../remove.js';
import { cacheRoot } from './cache-folder.js';
import { CACHE_SECTIONS, TEMPORARY_NAME, ENTRY_NAME, isOwnEntry, type CacheSection } from './cache-entries.js';
import { walk } from '../listing.js';
import { unlessAbsent } from '../system-error.js';

const DEFAULT_MB = 512;
/** Charged for each entry, which also bounds how many there are to look through. */
const ENTRY_BYTES = 64 * 2 ** 10;
/** What another judge is still writing is left alone, unless it is this old. */
const ABANDONED_MS = 3_600_000;

interface CacheEntry {
  readonly part: CacheSection;
  readonly path: string;
  readonly bytes: number;
  readonly usedMs: number;
}

function measureEntry(path: string): number {
  const stats = lstatSync(path);
  if (!stats.isDirectory()) return stats.size;
  return [...walk(path)].reduce((sum, inner) => sum + (inner.entry.isFile() ? lstatSync(inner.path).size : 0), 0);
}

function listEntries(part: CacheSection): CacheEntry[] {
  const folder = join(cacheRoot(), part);
  return unlessAbsent(() => readdirSync(folder), []).flatMap((name) => {
    if (!ENTRY_NAME.test(name) && !TEMPORARY_NAME.test(name)) return [];
    try {
      const path = join(folder, name);
      const usedMs = lstatSync(path).mtimeMs;
      if (TEMPORARY_NAME.test(name) && Date.now() - usedMs < ABANDONED_MS) return [];
      return [{ part, path, bytes: Math.max(measureEntry(path), ENTRY_BYTES), usedMs }];
    } catch {
      // Another judge has just removed it.
      return [];
    }
  });
}

export function cacheLimitBytes(): number {
  const megabytes = Number(process.env.BLACKOUT_CACHE_MB || DEFAULT_MB);
  return (megabytes >= 0 ? megabytes : DEFAULT_MB) * 2 ** 20;
}

/**
 * Removes what was least recently used, until the cache is within its size. Other judges come to no harm: each runs
 * its own copy of a build, and makes again whatever else has gone.
 */
export function trimCache(): void {
  try {
    let room = cacheLimitBytes();
    const entries = CACHE_SECTIONS.flatMap(listEntries);
    for (const { part, path, bytes } of entries.toSorted((a, b) => b.usedMs - a.usedMs))
      if ((room -= bytes) < 0 && isOwnEntry(part, path)) removeTree(path);
  } catch {
    // The next run tries again.
  }
}

let trimsOnExit: boolean = false;

/** For whatever adds to the cache: one look through it is enough for a whole run. */
export function trimCacheOnExit(): void {
  if (!trimsOnExit) process.on('exit', trimCache);
  trimsOnExit = true;
}
