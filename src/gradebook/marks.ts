// Fills a class's marks into a site's sheet. A student whose mark is in doubt gets none, and is named in a note.
import { formatScore } from '../problem/score.js';
import type { BatchReport, Student } from '../results/reports.js';
import type { Layout } from './layout.js';
import type { Matching } from './match.js';
import { valueAt, type SheetRow, type Sheet } from './sheet.js';

export interface Marks {
  readonly content: Uint8Array;
  readonly marked: number;
  /** Notes on what the coach should check, each with the students that it applies to. */
  readonly notes: readonly { readonly text: string; readonly students: readonly string[] }[];
}

const NOTES = {
  several: 'more than one submission, so no mark',
  exempt: 'excused or not assigned in the sheet, so no mark',
  replaced: 'had another mark in the sheet, which was replaced',
  id: 'matched by id, but the names differ',
  group: "matched by group, but the group's name is written differently",
  locked: "Moodle will skip these marks until you unlock them, or undo their override, in the course's gradebook",
  zero: 'current Moodle skips an imported mark of 0, and keeps any earlier mark, so enter these by hand',
};
/** Matches Canvas's cell for a student who is excused, or was not given the task. */
const EXEMPT = /^(EX|N\/A)$/i;

function describe({ name, id }: Student): string {
  return id === null || name === id ? name : `${name || 'participant'} (${id})`;
}

export type Unmatched = Required<Pick<BatchReport, 'onlyInSheet' | 'onlyInDownload'>>;

export function listUnmatched({ matches, unlisted }: Matching): Unmatched {
  return {
    onlyInSheet: matches.filter(({ found }) => found.length === 0).map(({ enrolled }) => describe(enrolled)),
    onlyInDownload: unlisted.map(({ student }) => describe(student)),
  };
}

/** Returns the sheet's decimal separator. If no cell has decimals, a ; between cells implies a decimal comma. */
function findDecimalMark(sheet: Sheet, { example, column, students }: Layout, decimalComma: boolean): string {
  const numbers = [example, ...students.map(({ row }) => valueAt(row, column))];
  const others = sheet.rows.flatMap(({ cells }) => cells.map(({ value }) => value));
  const seen = [...numbers, ...others].find((value) => /^\d+[.,]\d+$/.test(value));
  return seen?.replace(/\d/g, '') ?? (decimalComma || sheet.separator === ';' ? ',' : '.');
}

export function fillMarks(sheet: Sheet, layout: Layout, { matches }: Matching, decimalComma: boolean): Marks {
  const decimalMark = findDecimalMark(sheet, layout, decimalComma);
  const marks = new Map<SheetRow, string>();
  const studentsByNote = new Map(Object.values(NOTES).map((text) => [text, [] as string[]]));
  const addNote = (text: string, student: string): void => void studentsByNote.get(text)?.push(student);

  for (const { enrolled, found, matchedOnlyBy } of matches) {
    const [who, old] = [describe(enrolled), valueAt(enrolled.row, layout.column)];
    if (found.length > 1) addNote(NOTES.several, who);
    // A student who is absent or was not graded needs no note here, because "To check" names them.
    else if (found.length === 0 || found[0].score === null) continue;
    else if (EXEMPT.test(old)) addNote(NOTES.exempt, who);
    else {
      const mark = Number(formatScore((found[0].score / 100) * enrolled.maximum, enrolled.maximum));
      // Full marks keep a third decimal, since Moodle skips a mark that was rounded to above the maximum.
      const isPadded = /[.,]\d\d/.test(layout.example) && Number(mark.toFixed(2)) === mark;
      marks.set(enrolled.row, (isPadded ? mark.toFixed(2) : String(mark)).replace('.', decimalMark));
      if (matchedOnlyBy) addNote(NOTES[matchedOnlyBy], `${who} is ${found[0].submission}`);
      if (old !== '' && Number(old.replace(',', '.')) === mark) continue;
      if (old !== '') addNote(NOTES.replaced, `${who} had ${old}`);
      if (enrolled.isLocked) addNote(NOTES.locked, who);
      else if (mark === 0 && layout.site === 'moodle') addNote(NOTES.zero, who);
    }
  }
  return {
    content: sheet.with(layout.column, marks),
    marked: marks.size,
    notes: [...studentsByNote]
      .filter(([, students]) => students.length > 0)
      .map(([text, students]) => ({ text, students })),
  };
}
