import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { removeTree } from '../remove.js';
import { cacheRoot } from './cache-folder.js';
import { CACHE_SECTIONS, TEMPORARY_NAME, ENTRY_NAME, isOwnEntry, type CacheSection } from './cache-entries.js';
import { walk } from '../listing.js';
import { unlessAbsent } from '../system-error.js';

const DEFAULT_CACHE_MB = 512;
/** Each entry counts as at least this size, which also bounds the number of entries to scan. */
const MIN_ENTRY_BYTES = 64 * 2 ** 10;
/** A temporary file may be in use by another judge process, so it is left alone until it is this old. */
const ABANDONED_AFTER_MS = 3_600_000;

interface CacheEntry {
  readonly section: CacheSection;
  readonly path: string;
  readonly bytes: number;
  readonly usedMs: number;
}

function measureEntry(path: string): number {
  const stats = lstatSync(path);
  if (!stats.isDirectory()) return stats.size;
  return [...walk(path)].reduce((sum, inner) => sum + (inner.entry.isFile() ? lstatSync(inner.path).size : 0), 0);
}

function listEntries(section: CacheSection): CacheEntry[] {
  const folder = join(cacheRoot(), section);
  return unlessAbsent(() => readdirSync(folder), []).flatMap((name) => {
    if (!ENTRY_NAME.test(name) && !TEMPORARY_NAME.test(name)) return [];
    try {
      const path = join(folder, name);
      const usedMs = lstatSync(path).mtimeMs;
      if (TEMPORARY_NAME.test(name) && Date.now() - usedMs < ABANDONED_AFTER_MS) return [];
      return [{ section, path, bytes: Math.max(measureEntry(path), MIN_ENTRY_BYTES), usedMs }];
    } catch {
      // Another judge process has just removed the entry.
      return [];
    }
  });
}

export function cacheLimitBytes(): number {
  const megabytes = Number(process.env.BLACKOUT_CACHE_MB || DEFAULT_CACHE_MB);
  return (megabytes >= 0 ? megabytes : DEFAULT_CACHE_MB) * 2 ** 20;
}

/**
 * Removes the least recently used entries, until the cache is within its size limit. Other judge processes come to no
 * harm: each runs its own copy of a build, and recreates any other entry that has gone.
 */
export function trimCache(): void {
  try {
    let bytesLeft = cacheLimitBytes();
    const entries = CACHE_SECTIONS.flatMap(listEntries);
    for (const { section, path, bytes } of entries.toSorted((a, b) => b.usedMs - a.usedMs))
      if ((bytesLeft -= bytes) < 0 && isOwnEntry(section, path)) removeTree(path);
  } catch {
    // The next run tries again.
  }
}

let trimsOnExit: boolean = false;

/** Call this after adding to the cache. The trim happens once, at exit, which is enough for a whole run. */
export function trimCacheOnExit(): void {
  if (!trimsOnExit) process.on('exit', trimCache);
  trimsOnExit = true;
}
