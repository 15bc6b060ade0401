// Writes a run's output files. Marks and feedback get uploaded, so they are replaced only if all else succeeded.
import { lstatSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { FormatInput } from '../report/formats.js';
import { warnOfPartialTestSet } from '../report/wording.js';
import { isBatch, wasInterrupted, type BatchReport, type Report } from '../results/reports.js';
import { describeError, unlessAbsent } from '../system/system-error.js';
import { findTarget } from '../system/write/write-target.js';
import { stageFile, type StagedFile } from '../system/write/write.js';
import type { Destination } from './destinations.js';

export type Save = (path: string, content: string | Uint8Array) => void;

/** A file or folder to write once the report is known. */
export interface PlannedWrite extends Destination {
  /**
   * Passes each file to `save`, and returns the notices to show once the files are in place. `path` differs from the
   * destination's own path if the existing file must be kept.
   */
  write(run: FormatInput, path: string, save: Save): string[] | Promise<string[]>;
  /** Returns an error that fails the whole run, but that only this output can detect. */
  findFault?(report: BatchReport): string | undefined;
  /** Whether writing to this folder could replace any file. Only a folder destination has this method. */
  isTaken?(): boolean;
}

export interface WriteContext {
  /** Whether the run ends with exit code 2, even if every write succeeds. */
  readonly hasFailed: boolean;
  notify(text: string): void;
  /** Runs the remaining steps that could fail, and returns their errors. It is called before marks are replaced. */
  runRemainingSteps(): Promise<string[]>;
}

const holdsMarks = ({ flag }: PlannedWrite, report: Report): boolean =>
  isBatch(report) && (flag === 'csv' || flag === 'feedback');

/** Returns the reason why a class's marks are unfit to upload, or undefined if they are fit. */
function whyUnfitToUpload(report: Report, hasFailed: boolean): string | undefined {
  if (wasInterrupted(report)) return 'the run was interrupted';
  if (isBatch(report) && report.submissions.length === 0 && !report.shard) return 'nobody was graded';
  return hasFailed ? 'the run had an error' : undefined;
}

function isTaken(output: PlannedWrite): boolean {
  try {
    if (output.folder) return output.isTaken?.() ?? true;
    const target = findTarget(output.path);
    return target.kind === 'file' && Boolean(target.existing?.size);
  } catch {
    // The write itself will report the error.
    return true;
  }
}

/** Returns marks.partial.csv for marks.csv; if that exists, marks.partial-2.csv, and so on. */
function findFreeName({ path, folder }: Destination): string {
  const extension = folder ? '' : extname(path);
  const stem = basename(path, extension);
  const start = /^\.{0,2}$/.test(stem) && folder ? join(path, 'feedback') : join(dirname(path), stem);
  for (let copy = 1; ; copy++) {
    const name = `${start}.partial${copy === 1 ? '' : `-${copy}`}${extension}`;
    if (!unlessAbsent(() => lstatSync(name), undefined)) return name;
  }
}

/** Writes the files of all these outputs, or of none if one cannot be written. Returns each output's notices. */
async function writeTogether(run: FormatInput, outputs: readonly PlannedWrite[]): Promise<string[][]> {
  const staged: StagedFile[] = [];
  const save: Save = (path, content) => void staged.push(stageFile(path, content));
  const notices: string[][] = [];
  try {
    for (const output of outputs) notices.push(await output.write(run, output.path, save));
    for (const file of staged) file.commit();
  } catch (error) {
    for (const file of staged) file.discard();
    throw error;
  }
  return notices;
}

/** Tries every output, even if others fail. `saved` lists the written paths that had no notice of their own. */
export async function performWrites(
  outputs: readonly PlannedWrite[],
  run: FormatInput,
  { hasFailed, notify, runRemainingSteps }: WriteContext,
): Promise<{ saved: string[]; faults: string[] }> {
  const { report } = run;
  const saved: string[] = [];
  const faults = isBatch(report) ? outputs.flatMap((output) => output.findFault?.(report) ?? []) : [];
  const unfitReason = (): string | undefined => whyUnfitToUpload(report, hasFailed || faults.length > 0);
  const tryWriting = async (some: readonly PlannedWrite[]): Promise<boolean> => {
    try {
      const notices = await writeTogether(run, some);
      saved.push(...some.filter((_, at) => notices[at].length === 0).map(({ path }) => path));
      notices.flat().forEach((notice) => notify(notice));
      return true;
    } catch (error) {
      faults.push(describeError(error));
      return false;
    }
  };

  const marks = outputs.filter((output) => holdsMarks(output, report));
  const replacing = marks.filter(isTaken);
  for (const output of outputs.filter((one) => !replacing.includes(one))) {
    if (marks.includes(output) && unfitReason()) notify(`${output.path} is not complete, since ${unfitReason()}`);
    await tryWriting([output]);
  }
  faults.push(...(await runRemainingSteps()));

  const isReplaced = !unfitReason() && (await tryWriting(replacing));
  for (const output of isReplaced ? [] : replacing) {
    const path = findFreeName(output);
    notify(`${output.path} is kept as it was, since ${unfitReason()}; what this run has goes to ${path}`);
    await tryWriting([{ ...output, path }]);
  }
  if (isBatch(report) && marks.length > 0) warnOfPartialTestSet(report).forEach((warning) => notify(warning));
  return { saved, faults: [...new Set(faults)] };
}
