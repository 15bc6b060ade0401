// The cache's folder may be one that the user keeps other things in. So an entry counts as the judge's own only if
// both its name and its content show that, and nothing else is ever removed.
import { lstatSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sha256 } from '../hash.js';
import { readStart } from '../read.js';
import { unlessAbsent } from '../system-error.js';

/** Each entry is named by a hash. */
export const ENTRY_NAME = /^[\da-f]{16}[\da-f-]{16,48}(\.exe|\.json|\.proof\.json)?$/;
/** Matches a file that is being written atomically, or the folder of a precompiled header that is being built. */
export const TEMPORARY_NAME = /^\.\d+-[\da-z]+\.tmp$|^blackout-[\da-f]{32}$/;

const startsWith =
  (pattern: RegExp) =>
  (path: string): boolean =>
    lstatSync(path).isFile() && pattern.test(readStart(path).toString('latin1'));
const isReference = startsWith(/^\{"formatVersion":\d+,"(plan|upperBound)":/);

/** For each section of the cache, a test that recognises the judge's own entries by their content. */
const SIGNATURES = {
  'builds-v2': startsWith(/^[\da-f]{64}\{"read":\[/),
  'headers-v1': (path: string): boolean => startsWith(/^#include <bits\/stdc\+\+\.h>\n$/)(join(path, 'all.h')),
  launcher: (path: string): boolean =>
    lstatSync(path).isFile() && basename(path).includes(`-${sha256(readFileSync(path)).slice(0, 16)}`),
  'references-v1': isReference,
  'references-v2': isReference,
} as const;

export type CacheSection = keyof typeof SIGNATURES;
export const CACHE_SECTIONS = Object.keys(SIGNATURES) as readonly CacheSection[];

export function isOwnEntry(section: CacheSection, path: string): boolean {
  return unlessAbsent(() => SIGNATURES[section](path), false);
}
