// What a run writes. Marks and feedback get uploaded, so only a run in which all else went well replaces them.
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

/** Something to write once the report is known. */
export interface PlannedWrite extends Destination {
  /**
   * Passes each of its files to `save`, and gives the notices to show once they are in place.
   * `path` is another than the destination's, if what is there must be kept.
   */
  write(run: FormatInput, path: string, save: Save): string[] | Promise<string[]>;
  /** An error of the whole run that only this output can see. */
  findFault?(report: BatchReport): string | undefined;
  /** For a folder: whether writing there could replace anything. */
  isTaken?(): boolean;
}

export interface WriteContext {
  /** Whether the run ends with exit 2, whatever becomes of its outputs. */
  readonly hasFailed: boolean;
  notify(text: string): void;
  /** All else that could still fail. It runs before any marks are replaced, and gives its faults. */
  finishRest(): Promise<string[]>;
}

const holdsMarks = ({ flag }: PlannedWrite, report: Report): boolean =>
  isBatch(report) && (flag === 'csv' || flag === 'feedback');

/** Why a class's marks are unfit to upload, if they are. */
function findFlaw(report: Report, hasFailed: boolean): string | undefined {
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
    // Writing there will say what is wrong.
    return true;
  }
}

/** marks.partial.csv for marks.csv; if that exists, marks.partial-2.csv, and so on. */
function findFreeName({ path, folder }: Destination): string {
  const extension = folder ? '' : extname(path);
  const stem = basename(path, extension);
  const start = /^\.{0,2}$/.test(stem) && folder ? join(path, 'feedback') : join(dirname(path), stem);
  for (let copy = 1; ; copy++) {
    const name = `${start}.partial${copy === 1 ? '' : `-${copy}`}${extension}`;
    if (!unlessAbsent(() => lstatSync(name), undefined)) return name;
  }
}

/** Writes the files of all these outputs, or of none if one cannot be written. Gives the notices of each. */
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

/** Tries every output, whatever becomes of the others. `saved` has the paths of those that had no notice of their own. */
export async function performWrites(
  outputs: readonly PlannedWrite[],
  run: FormatInput,
  { hasFailed, notify, finishRest }: WriteContext,
): Promise<{ saved: string[]; faults: string[] }> {
  const { report } = run;
  const saved: string[] = [];
  const faults = isBatch(report) ? outputs.flatMap((output) => output.findFault?.(report) ?? []) : [];
  const flaw = (): string | undefined => findFlaw(report, hasFailed || faults.length > 0);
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
    if (marks.includes(output) && flaw()) notify(`${output.path} is not complete, since ${flaw()}`);
    await tryWriting([output]);
  }
  faults.push(...(await finishRest()));

  const isReplaced = !flaw() && (await tryWriting(replacing));
  for (const output of isReplaced ? [] : replacing) {
    const path = findFreeName(output);
    notify(`${output.path} is kept as it was, since ${flaw()}; what this run has goes to ${path}`);
    await tryWriting([{ ...output, path }]);
  }
  if (isBatch(report) && marks.length > 0) warnOfPartialTestSet(report).forEach((warning) => notify(warning));
  return { saved, faults: [...new Set(faults)] };
}
