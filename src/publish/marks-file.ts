import { findLayout, type Layout } from '../gradebook/layout.js';
import { fillMarks, listUnmatched, type Unmatched } from '../gradebook/marks.js';
import { matchResults, type Matching } from '../gradebook/match.js';
import { parseSheet, type Sheet } from '../gradebook/sheet.js';
import type { EntryIdentity } from '../intake/class/roster.js';
import { BlackoutError } from '../problem/error.js';
import { plural } from '../problem/text.js';
import { isBatch, type BatchReport } from '../results/reports.js';
import { readUpTo } from '../system/read.js';
import type { PlannedWrite } from './planned-writes.js';

interface GradebookOptions {
  readonly gradebook?: string;
  readonly column?: string;
  readonly csv?: string;
}

export interface Gradebook {
  /** The sheet's students. On a blind sheet they have names such as "Participant 123". */
  readonly enrolled: readonly { readonly name: string; readonly id: string }[];
  /** The write of the filled-in sheet, which takes the place of the usual CSV report. */
  readonly output: PlannedWrite;
  /** Sets the students of the whole download. A shard's report has only some of them, but matching needs them all. */
  setRoster(everyone: readonly EntryIdentity[]): void;
  isGroupWork(report: BatchReport): boolean;
  findUnmatched(report: BatchReport): Unmatched;
}

const MAX_SHEET_BYTES = 2 ** 25;
const MOODLE_ADVICE =
  'when you upload it, tick "Allow updating records that have been modified more recently in Moodle than in the spreadsheet", or Moodle may skip whoever has a mark or feedback by then';

function readSheet(path: string, column: string | undefined): [Sheet, Layout] {
  const content = readUpTo(path, MAX_SHEET_BYTES);
  try {
    if (content.length > MAX_SHEET_BYTES) throw new BlackoutError(`it is larger than ${MAX_SHEET_BYTES / 2 ** 20} MiB`);
    const sheet = parseSheet(content);
    return [sheet, findLayout(sheet, column)];
  } catch (error) {
    throw error instanceof BlackoutError ? new BlackoutError(`cannot fill in ${path}: ${error.message}`) : error;
  }
}

/** Reads the sheet of `--gradebook`, if there is one. Call it before the run, since it checks the sheet. */
export function openGradebook({ gradebook, column, csv }: GradebookOptions): Gradebook | undefined {
  if (gradebook === undefined) {
    if (column !== undefined) throw new BlackoutError('--column goes with --gradebook');
    return undefined;
  }
  if (csv === undefined) throw new BlackoutError('--gradebook needs --csv FILE, to take the copy that is filled in');
  const [sheet, layout] = readSheet(gradebook, column);
  let everyone: readonly EntryIdentity[] = [];
  // A run has only one report, so its matching is computed once.
  let matching: Matching | undefined;
  const match = (report: BatchReport): Matching => (matching ??= matchResults(layout, report, everyone));
  const findFault = (report: BatchReport): string | undefined =>
    report.shard || match(report).matches.some(({ found }) => found.length > 0)
      ? undefined
      : `no submission has an id that is in ${gradebook}; use the download and the sheet of one assignment, with grading not anonymous in Canvas`;

  const write: PlannedWrite['write'] = ({ report, decimalComma }, path, save) => {
    if (!isBatch(report)) throw new BlackoutError('--gradebook needs the report of a class');
    if (report.settings.sanitize) throw new BlackoutError('a run with --sanitize gives no marks');
    const { content, marked, notes } = fillMarks(sheet, layout, match(report), decimalComma);
    save(path, content);
    const students = plural(layout.students.length, 'student');
    return [
      `${path} has marks for ${marked} of ${students}, under "${sheet.headings[layout.column]}"`,
      ...(layout.site === 'moodle' && marked > 0 ? [MOODLE_ADVICE] : []),
      ...(report.shard ? ["only this shard's students have marks"] : []),
      ...notes.map((note) => `${note.text}: ${note.students.join('; ')}`),
    ];
  };
  return {
    enrolled: layout.students.map(({ name, identifier, id }) => ({ name: name || identifier, id })),
    output: { flag: 'csv', path: csv, write, findFault },
    setRoster: (all) => (everyone = all),
    findUnmatched: (report) => listUnmatched(match(report)),
    isGroupWork: (report) => match(report).isGroupWork,
  };
}
