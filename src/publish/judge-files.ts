// Recognises the judge's own files, such as reports, tests and the cache, which are never part of a submission.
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

/** How each kind of report starts. The patterns are long, because a student's own JSON or CSV may start similarly. */
const REPORT_STARTS = [
  /^\W{0,9}schemaVersion": ?\d+,[^]*"fingerprint": ?"[\da-f]{16}",\s*"settings"/,
  /^\{"format":"blackout-journal"/,
  /^\W?(submission.test.subtask.verdict.score.captured|rank.submission.score.points)[,;]/,
  /^<\?xml[^>]*>\s*<testsuites name="blackout"/,
  /^<!doctype html>[^]* · Blackout<\/title>/,
];
const REPORT_START_BYTES = 4096;

/** Returns the real path, or else the absolute path: a new file has no real path, nor has a pipe behind /dev/stdout. */
function realOrFuturePath(path: string): string {
  return (existsSync(path) && unlessAbsent(() => realPath(path), undefined)) || resolve(path);
}

/** Whether the judge's own output is being redirected to this file. */
const isLog = (path: string): boolean => findStandardDescriptor(path) !== undefined;

function isReport(path: string): boolean {
  const start = new TextDecoder().decode(readStart(path).subarray(0, REPORT_START_BYTES));
  return REPORT_STARTS.some((pattern) => pattern.test(start));
}

/** Whether a file is a test's answer, or was saved by `--keep`. Such a file can look like a submitted output. */
export function isStoredPlan(path: string): boolean {
  if (/\.ans$/i.test(path)) return ['in', 'IN'].some((end) => existsSync(onDisk(path.slice(0, -3) + end)));
  return KEPT_FILE.test(path) && existsSync(onDisk(join(dirname(path), KEEP_MARKER)));
}

/** The judge's own files, as one run sees them. All paths are compared as real paths. */
export class JudgeFiles {
  private readonly outputPaths: readonly string[];
  private readonly descriptions: ReadonlyMap<string, string>;

  /** `outputPaths` are the paths that this run writes to. */
  constructor(testFolder: string | undefined, outputPaths: readonly string[] = []) {
    this.outputPaths = outputPaths.map(realOrFuturePath);
    this.descriptions = new Map([
      [realOrFuturePath(cacheRoot()), "the judge's cache"],
      ...this.outputPaths.map((path) => [path, 'written by this run'] as const),
      ...(testFolder === undefined ? [] : [[realOrFuturePath(testFolder), 'the test set'] as const]),
    ]);
  }

  isWrittenByThisRun(path: string): boolean {
    return this.outputPaths.includes(realOrFuturePath(path));
  }

  /**
   * Describes a path that is the judge's own, as in "the test set"; otherwise returns undefined. A folder needs
   * `entries`.
   */
  describe(path: string, entries?: readonly Dirent[]): string | undefined {
    const description = this.descriptions.get(realOrFuturePath(path));
    if (description !== undefined) return description;
    if (isFeedback(path, entries)) return 'earlier feedback';
    return !entries && unlessAbsent(() => isLog(path) || isReport(path), false) ? "the judge's report" : undefined;
  }

  /**
   * Whether a file or folder is hidden from a program, under its own name or behind a link. A folder of the judge's,
   * such as the test set, is not hidden if the program's folder, `top`, lies inside it.
   */
  hides(path: string, top: string): boolean {
    const isInJudgePath = (name: string): boolean =>
      [...this.descriptions.keys()].some((judgePath) => isWithin(judgePath, name) && !isWithin(judgePath, top));
    return [path, realOrFuturePath(path)].some((name) => isInJudgePath(name) || isStoredPlan(name));
  }

  /**
   * Whether a file inside the submission `top` is the judge's own. Such files are left out of the submission, or one
   * run's reports would change the next run's hash.
   */
  includes(file: string, top: string): boolean {
    return this.hides(file, top) || this.describe(file) !== undefined;
  }
}
