import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SubmissionReader } from '../intake/submission/reader.js';
import { filesNamedIn } from '../run/program.js';
import { onDisk } from '../system/file-names.js';
import type { SubmissionSource } from './options.js';

const POLL_MS = 150;

/** Returns a string that changes whenever a file of the submission is saved, or undefined if a file cannot be read. */
export function readChangeStamp(source: SubmissionSource, reader: SubmissionReader): string | undefined {
  try {
    const files =
      typeof source === 'string'
        ? reader.listWatched(source)
        : filesNamedIn(source.command).filter((file) => reader.judgeFiles.describe(file) === undefined);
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
export async function waitForChange(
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
