// What a run writes. Marks and feedback get uploaded, so a run that went wrong never replaces them.
import { lstatSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Publication } from '../report/formats.js';
import { warnOfPart } from '../report/wording.js';
import { isBatch, type BatchReport } from '../results/reports.js';
import { attempt } from '../system/system-error.js';
import { findTarget } from '../system/write/write-target.js';
import type { Destination } from './destinations.js';

export type Notify = (text: string) => void;

/** Something to write once the report is known. */
export interface Output extends Destination {
  /** `path` is another than the destination's, if what is there must be kept. */
  write(run: Publication, path: string): void | Promise<void>;
  /** Why this output finds the whole run unfit to upload, if it does. */
  findFlaw?(report: BatchReport): string | undefined;
  /** For a folder: whether writing there could replace anything. */
  isTaken?(): boolean;
}

const holdsMarks = ({ flag }: Output): boolean => flag === 'csv' || flag === 'feedback';

function findFlaw(report: BatchReport, outputs: readonly Output[]): string | undefined {
  if (report.incomplete) return 'the run was interrupted';
  if (report.submissions.length === 0 && !report.shard) return 'nobody was graded';
  return outputs.map((output) => output.findFlaw?.(report)).find(Boolean);
}

function isTaken(output: Output): boolean {
  if (output.folder) return output.isTaken?.() ?? true;
  const target = findTarget(output.path);
  return target.kind === 'file' && Boolean(target.existing?.size);
}

/** marks.partial.csv for marks.csv; if that exists, marks.partial-2.csv, and so on. */
function findFreeName({ path, folder }: Destination): string {
  const extension = folder ? '' : extname(path);
  const stem = basename(path, extension);
  const start = /^\.{0,2}$/.test(stem) && folder ? join(path, 'feedback') : join(dirname(path), stem);
  for (let copy = 1; ; copy++) {
    const name = `${start}.partial${copy === 1 ? '' : `-${copy}`}${extension}`;
    if (!lstatSync(name, { throwIfNoEntry: false })) return name;
  }
}

/** The steps that write the outputs. They are apart, so that one which fails need not stop the others. */
export function planWrites(outputs: readonly Output[], run: Publication, notify: Notify): (() => unknown)[] {
  const { report } = run;
  const hasMarks = isBatch(report) && outputs.some(holdsMarks);
  const flaw = hasMarks ? findFlaw(report, outputs) : undefined;
  const choosePath = (output: Output): string => {
    if (!flaw || !holdsMarks(output)) return output.path;
    if (!isTaken(output)) {
      notify(`${output.path} is not complete, since ${flaw}`);
      return output.path;
    }
    const path = findFreeName(output);
    notify(`${output.path} is kept as it was, since ${flaw}; what this run has goes to ${path}`);
    return path;
  };
  const writes = outputs.map((output) => () => {
    const path = attempt(`write ${output.path}`, () => choosePath(output));
    return output.write(run, path);
  });
  return hasMarks ? [...writes, () => warnOfPart(report).forEach(notify)] : writes;
}
