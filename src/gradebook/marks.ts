// Matches a class's results to the rows of a site's sheet. Whoever is in doubt gets no mark, and is named.
import { formatScore } from '../problem/score.js';
import type { BatchReport, Student } from '../results/reports.js';
import type { Enrolled, Layout } from './layout.js';
import { valueAt, type SheetRow, type Sheet } from './sheet.js';

/** A submission; its score is null if it was not graded. */
interface Result {
  readonly submission: string;
  readonly student: Student;
  readonly score: number | null;
}

export interface Marks {
  readonly content: Uint8Array;
  readonly marked: number;
  /** How many submissions have a row, graded or not. */
  readonly matched: number;
  /** What the coach should check, each with the students whom it concerns. */
  readonly remarks: readonly { readonly text: string; readonly students: readonly string[] }[];
}

const REMARKS = {
  absent: 'in the sheet, but not found in the download, so no mark',
  unlisted: 'in the download, but not found in the sheet',
  ungraded: 'not graded, so no mark',
  several: 'more than one submission, so no mark',
  exempt: 'excused or not assigned in the sheet, so no mark',
  replaced: 'had another mark in the sheet, which was replaced',
  renamed: 'matched by id, but the names differ',
};
/** Canvas's cells for a student who is excused, or was not given the task. */
const EXEMPT = /^(EX|N\/A)$/i;

/** Sites drop or change spaces, signs and accents when they put a name into a file's. */
const lettersOf = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

function describe({ name, id }: Student): string {
  return id === null || name === id ? name : `${name || 'participant'} (${id})`;
}

function resultsOf({ submissions, skipped }: BatchReport): Result[] {
  return [
    ...submissions.map(({ submission, student, score }) => ({ submission, student, score })),
    ...skipped.map(({ submission, student, path }) => ({ submission: submission ?? path, student, score: null })),
  ].map(({ student, ...rest }) => ({ ...rest, student: student ?? { name: rest.submission, id: null } }));
}

/** Group work is named after the group, and carries the group's id, which may also be some participant's. */
function matcherFor({ groupColumns, students }: Layout, results: readonly Result[]): (enrolled: Enrolled) => Result[] {
  const byId = ({ id }: Enrolled): Result[] => results.filter(({ student }) => student.id === id);
  const inGroup = (row: SheetRow, column: number): Result[] => {
    const group = valueAt(row, column);
    const exact = results.filter(({ student }) => student.name === group);
    const isTaken = (name: string): boolean => students.some((other) => valueAt(other.row, column) === name);
    if (exact.length > 0 || lettersOf(group) === '') return exact;
    return results.filter(({ student }) => lettersOf(student.name) === lettersOf(group) && !isTaken(student.name));
  };
  const groups = groupColumns.find(
    ({ column, sure }) => sure || students.some(({ row }) => inGroup(row, column).length > 0),
  );
  if (!groups) return byId;
  const teams = new Set(students.flatMap(({ row }) => inGroup(row, groups.column)));
  return (enrolled) => {
    // Older versions of Moodle give each member a copy, called "Group-Name".
    const own = byId(enrolled).filter((result) => !teams.has(result) && !namesDiffer(enrolled, result.student));
    return own.length > 0 ? own : inGroup(enrolled.row, groups.column);
  };
}

function namesDiffer({ name, id }: Enrolled, student: Student): boolean {
  if (student.id !== id || name === '') return false;
  return !name
    .split(/[\s,-]+/)
    .some((word) => lettersOf(word) !== '' && lettersOf(student.name).includes(lettersOf(word)));
}

/** The sheet's own decimal mark. With no decimals to go by, a ; between cells means a comma in numbers. */
function decimalMarkOf(sheet: Sheet, { example, column, students }: Layout, decimalComma: boolean): string {
  const numbers = [example, ...students.map(({ row }) => valueAt(row, column))];
  const others = sheet.rows.flatMap(({ cells }) => cells.map(({ value }) => value));
  const seen = [...numbers, ...others].find((value) => /^\d+[.,]\d+$/.test(value));
  return seen?.replace(/\d/g, '') ?? (decimalComma || sheet.separator === ';' ? ',' : '.');
}

export function fillMarks(sheet: Sheet, layout: Layout, report: BatchReport, decimalComma: boolean): Marks {
  const results = resultsOf(report);
  const resultsFor = matcherFor(layout, results);
  const decimalMark = decimalMarkOf(sheet, layout, decimalComma);
  const unlisted = new Set(results);
  const marks = new Map<SheetRow, string>();
  const concerned = new Map(Object.values(REMARKS).map((text) => [text, [] as string[]]));
  const remark = (text: string, student: string): void => void concerned.get(text)?.push(student);

  for (const enrolled of layout.students) {
    const [who, found, old] = [describe(enrolled), resultsFor(enrolled), valueAt(enrolled.row, layout.column)];
    for (const result of found) unlisted.delete(result);
    if (found.length !== 1) remark(found.length === 0 ? REMARKS.absent : REMARKS.several, who);
    else if (found[0].score === null) remark(REMARKS.ungraded, who);
    else if (EXEMPT.test(old)) remark(REMARKS.exempt, who);
    else {
      const [{ score, student, submission }] = found;
      const mark = Number(formatScore(((score ?? 0) / 100) * enrolled.maximum, enrolled.maximum));
      const written = /[.,]\d\d/.test(layout.example) ? mark.toFixed(2) : String(mark);
      marks.set(enrolled.row, written.replace('.', decimalMark));
      if (old !== '' && Number(old.replace(',', '.')) !== mark) remark(REMARKS.replaced, `${who} had ${old}`);
      if (namesDiffer(enrolled, student) && valueAt(enrolled.row, layout.groupColumns[0]?.column) !== student.name)
        remark(REMARKS.renamed, `${who} is ${submission}`);
    }
  }
  for (const { student } of unlisted) remark(REMARKS.unlisted, describe(student));
  return {
    content: sheet.with(layout.column, marks),
    marked: marks.size,
    matched: results.length - unlisted.size,
    remarks: [...concerned]
      .filter(([, students]) => students.length > 0)
      .map(([text, students]) => ({ text, students })),
  };
}
