import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isToolFolder } from '../intake/submission/leftovers.js';
import { filesUsedBy } from '../intake/submission/surroundings.js';
import type { Language } from '../run/languages.js';
import { isWithin } from '../system/paths.js';
import { filesNamedIn } from '../run/program.js';
import type { SubmissionSource } from './options.js';
import { listFiles, onDisk } from '../system/listing.js';

const POLL_MS = 150;

function filesOf(source: SubmissionSource, languages: readonly Language[]): string[] {
  if (typeof source !== 'string') return filesNamedIn(source.command);
  if (!statSync(source).isDirectory()) return filesUsedBy(realpathSync(source), languages, () => true);
  return listFiles(source, () => true, isToolFolder).files.map((file) => join(source, file));
}

/** A text that changes whenever a file of the submission is saved; undefined while one cannot be read. */
export function stampOf(
  source: SubmissionSource,
  languages: readonly Language[],
  ignored: readonly string[],
): string | undefined {
  try {
    const files = filesOf(source, languages).filter((file) => !ignored.some((path) => isWithin(path, file)));
    return JSON.stringify(
      files
        .map((file) => [file, statSync(onDisk(file))] as const)
        .map(([file, { ino, size, mtimeMs, ctimeMs }]) => [file, ino, size, mtimeMs, ctimeMs]),
    );
  } catch {
    return undefined;
  }
}

/**
 * Resolves once `stamp` differs from `last` and has settled. It polls paths instead of watching files, which
 * also sees saves by renaming, and saves on network and container mounts.
 */
export async function nextSave(
  stamp: () => string | undefined,
  last: string | undefined,
  signal: AbortSignal,
): Promise<void> {
  for (let previous = last; ;) {
    await sleep(POLL_MS, undefined, { signal });
    const current = stamp();
    if (current !== undefined && current !== last && current === previous) return;
    previous = current;
  }
}
