import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheRoot } from './cache-folder.js';
import { walk } from '../listing.js';

/** The cache's folder may be one that the user keeps other things in, so only these parts of it are touched. */
const PARTS = ['builds-v1', 'builds-v2', 'headers-v1', 'launcher', 'outputs', 'references-v1', 'references-v2'];
const DEFAULT_MB = 512;
/** Charged for each entry, which also bounds how many there are to look through. */
const ENTRY_BYTES = 64 * 2 ** 10;
/** What another judge is still writing is left alone, unless it is this old. */
const DRAFT = /^blackout-|\.tmp$/;
const ABANDONED_MS = 3_600_000;

interface CacheEntry {
  readonly path: string;
  readonly bytes: number;
  readonly usedMs: number;
}

function measureEntry(path: string): number {
  const stats = lstatSync(path);
  if (!stats.isDirectory()) return stats.size;
  return [...walk(path)].reduce((sum, inner) => sum + (inner.entry.isFile() ? lstatSync(inner.path).size : 0), 0);
}

function listEntries(folder: string): CacheEntry[] {
  return (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
    try {
      const path = join(folder, name);
      const usedMs = lstatSync(path).mtimeMs;
      if (DRAFT.test(name) && Date.now() - usedMs < ABANDONED_MS) return [];
      return [{ path, bytes: Math.max(measureEntry(path), ENTRY_BYTES), usedMs }];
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
    const entries = PARTS.flatMap((part) => listEntries(join(cacheRoot(), part)));
    for (const { path, bytes } of entries.toSorted((a, b) => b.usedMs - a.usedMs))
      if ((room -= bytes) < 0) rmSync(path, { recursive: true, force: true });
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
