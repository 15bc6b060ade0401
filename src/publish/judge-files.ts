// The one list of what is the judge's own, and so no part of anybody's work.
import { existsSync, type Dirent } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { cacheRoot } from '../system/cache/cache-folder.js';
import { unlessAbsent } from '../system/system-error.js';
import { onDisk } from '../system/file-names.js';
import { realPath } from '../system/listing.js';
import { isWithin } from '../system/paths.js';
import { readStart } from '../system/read.js';
import { findStandardDescriptor } from '../system/write/write-target.js';
import { isFeedback } from './feedback-checksum.js';

/** Marks a folder that `--keep` writes to. */
export const KEEP_MARKER = '.blackout-keep';
export const KEPT_FILE = /\.(out|err)$/;

/** How each of our files starts. A student's own JSON or CSV may well start alike, so these go on for long. */
const REPORT_STARTS = [
  /^\W{0,9}schemaVersion": ?\d+,[^]*"fingerprint": ?"[\da-f]{16}",\s*"settings"/,
  /^\{"format":"blackout-journal"/,
  /^\W?(submission.test.subtask.verdict.score.captured|rank.submission.score.points)[,;]/,
  /^<\?xml[^>]*>\s*<testsuites name="blackout"/,
  /^<!doctype html>[^]* · Blackout<\/title>/,
];
const REPORT_START_BYTES = 4096;

/** A pipe behind /dev/stdout exists, and yet has no real path. */
function realOrFuturePath(path: string): string {
  return (existsSync(path) && unlessAbsent(() => realPath(path), undefined)) || resolve(path);
}

/** Whether the judge's own output is being redirected to this file. */
const isLog = (path: string): boolean => findStandardDescriptor(path) !== undefined;

function isReport(path: string): boolean {
  const start = new TextDecoder().decode(readStart(path).subarray(0, REPORT_START_BYTES));
  return REPORT_STARTS.some((pattern) => pattern.test(start));
}

/** Whether a file is a test's answer, or was saved by `--keep`. It may look like an output that was handed in. */
export function isStoredPlan(path: string): boolean {
  if (/\.ans$/i.test(path)) return ['in', 'IN'].some((end) => existsSync(onDisk(path.slice(0, -3) + end)));
  return KEPT_FILE.test(path) && existsSync(onDisk(join(dirname(path), KEEP_MARKER)));
}

/** The judge's files, as one run sees them. Paths are real ones. */
export class JudgeFiles {
  private readonly written: readonly string[];
  private readonly places: ReadonlyMap<string, string>;

  /** `written` is where this run's results go. */
  constructor(testFolder: string | undefined, written: readonly string[] = []) {
    this.written = written.map(realOrFuturePath);
    this.places = new Map([
      [realOrFuturePath(cacheRoot()), "the judge's cache"],
      ...this.written.map((path) => [path, 'written by this run'] as const),
      ...(testFolder === undefined ? [] : [[realOrFuturePath(testFolder), 'the test set'] as const]),
    ]);
  }

  isWrittenNow(path: string): boolean {
    return this.written.includes(realOrFuturePath(path));
  }

  /** What an entry of a class is, if it is the judge's. A folder comes with its entries. */
  describe(path: string, entries?: readonly Dirent[]): string | undefined {
    const place = this.places.get(realOrFuturePath(path));
    if (place !== undefined) return place;
    if (isFeedback(path, entries)) return 'earlier feedback';
    return !entries && unlessAbsent(() => isLog(path) || isReport(path), false) ? "the judge's report" : undefined;
  }

  /**
   * Whether a file or folder is kept from a program, under its own name or behind a link. One of the judge's places
   * does not count if the program's folder, `top`, lies in it too.
   */
  hides(path: string, top: string): boolean {
    const isInPlace = (name: string): boolean =>
      [...this.places.keys()].some((place) => isWithin(place, name) && !isWithin(place, top));
    return [path, realOrFuturePath(path)].some((name) => isInPlace(name) || isStoredPlan(name));
  }

  /** Whether a file that lies in the submission `top` is no part of it. Else a run's reports would change the next run's hash. */
  includes(file: string, top: string): boolean {
    return this.hides(file, top) || this.describe(file) !== undefined;
  }
}
