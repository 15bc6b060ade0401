import { BlackoutError } from '../problem/error.js';
import { plural } from '../problem/text.js';
import { layoutOf, type Layout } from '../gradebook/layout.js';
import { fillMarks } from '../gradebook/marks.js';
import { parseSheet, type Sheet } from '../gradebook/sheet.js';
import { isBatch } from '../results/reports.js';
import { readUpTo } from '../system/read.js';
import { saveFile } from '../system/write.js';
import type { Flags } from '../cli/flags.js';
import type { Output } from '../cli/publisher.js';
import type { Terminal } from '../cli/terminal.js';

const LARGEST_SHEET = 2 ** 25;

function readGradebook(path: string, column: string | undefined): [Sheet, Layout] {
  const content = readUpTo(path, LARGEST_SHEET);
  try {
    if (content.length > LARGEST_SHEET) throw new BlackoutError(`it is larger than ${LARGEST_SHEET / 2 ** 20} MiB`);
    const sheet = parseSheet(content);
    return [sheet, layoutOf(sheet, column)];
  } catch (error) {
    throw error instanceof BlackoutError ? new BlackoutError(`cannot fill in ${path}: ${error.message}`) : error;
  }
}

/** The filled copy of `--gradebook`, which takes the place of the usual CSV. The sheet is checked now, before the run. */
export function gradebookOutputs(
  { gradebook, column, csv }: Pick<Flags, 'gradebook' | 'column' | 'csv'>,
  terminal: Pick<Terminal, 'notice'>,
): Output[] {
  if (gradebook === undefined) {
    if (column !== undefined) throw new BlackoutError('--column goes with --gradebook');
    return [];
  }
  if (csv === undefined) throw new BlackoutError('--gradebook needs --csv FILE, to take the copy that is filled in');
  const [sheet, layout] = readGradebook(gradebook, column);

  const write: Output['write'] = ({ report, decimalComma }) => {
    if (!isBatch(report)) throw new BlackoutError('--gradebook needs the report of a class');
    if (report.settings.sanitize) throw new BlackoutError('a run with --sanitize gives no marks');
    const { content, marked, matched, remarks } = fillMarks(sheet, layout, report, decimalComma);
    saveFile(csv, content);
    const students = plural(layout.students.length, 'student');
    terminal.notice(`${csv} has marks for ${marked} of ${students}, under "${sheet.headings[layout.column]}"`);
    if (report.shard) terminal.notice("only this shard's students have marks");
    for (const remark of remarks) terminal.notice(`${remark.text}: ${remark.students.join('; ')}`);
    if (matched === 0 && !report.shard)
      throw new BlackoutError(
        `no submission has an id that is in ${gradebook}; use the download and the sheet of one assignment, with grading not anonymous in Canvas`,
      );
  };
  return [{ flag: 'csv', path: csv, write }];
}
