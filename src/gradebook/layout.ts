// Finds the students, the column for marks and the maximum mark in a course site's sheet.
import { BlackoutError } from '../problem/error.js';
import { valueAt, type SheetRow, type Sheet } from './sheet.js';

export interface EnrolledStudent {
  readonly row: SheetRow;
  readonly id: string;
  /** The whole cell that has the id, such as "Participant 123". */
  readonly identifier: string;
  /** The student's name, or '' if the marking is blind. */
  readonly name: string;
  readonly maximum: number;
  /** Whether the site will refuse a mark for this row. */
  readonly isLocked?: boolean;
}

export interface Layout {
  readonly site: 'moodle' | 'canvas';
  readonly column: number;
  readonly students: readonly EnrolledStudent[];
  /** A sample number from the sheet, which shows how the sheet formats numbers. */
  readonly example: string;
  /** The columns that may name a student's group. `isCertain` means that the column's heading says so. */
  readonly groupColumns: readonly { readonly column: number; readonly isCertain: boolean }[];
}

/** Moodle's headings in English and French. In a sheet in another language, columns are recognised by their cells. */
const MOODLE_HEADINGS = {
  id: /^(identifier|identifiant)$/i,
  name: /^(full name|nom complet)$/i,
  group: /^groupe?$/i,
  grade: /^(grade|note)$/i,
  maximum: /^(maximum grade|note maximale)$/i,
  scale: /^(scale|bar.me)$/i,
  status: /^(e?status|statut|estado|stato)$/i,
  changeable: /^(grade can be changed|la note peut .tre modifi.e)$/i,
};
const WORD_FOR_NO =
  /^(no|non|nein|nee|n[aã]o|nie|ne[ijm]?|nu|ei|hayır|нет|ні|не|όχι|không|tidak|否|いいえ|아니[오요]|لا|לא)$/iu;
/** Such as "Participant 123". */
const PARTICIPANT = /^[^\d@]*[^\d\s@=+-][^\d@]*?(\d+)$/;
const CANVAS_ASSIGNMENT = /^(?<title>.*?)\s*\((?<id>\d+)\)$/s;
const WHOLE_NUMBER = /^(\d+)(?:[.,]0+)?$/;
const NUMBER = /^\d[\d\s.,']*$/;

const columnsWhere = ({ headings }: Sheet, fits: (heading: string, column: number) => boolean): number[] =>
  headings.flatMap((heading, column) => (fits(heading.replace(/\s+/g, ' '), column) ? [column] : []));

const firstNonEmpty = (...lists: number[][]): number[] => lists.find((list) => list.length > 0) ?? [];
const columnsWithHeading = (sheet: Sheet, pattern: RegExp): number[] =>
  columnsWhere(sheet, (heading) => pattern.test(heading));

function maximumIn(sheet: Sheet, row: SheetRow, column: number, site: Layout['site']): number {
  const text = valueAt(row, column);
  const fault = (why: string): BlackoutError =>
    new BlackoutError(`line ${row.line} gives the maximum as "${text}" under "${sheet.headings[column]}"; ${why}`);
  // Moodle never separates thousands.
  if (site === 'canvas' && /^\d{1,3}[.,]\d{3}$/.test(text))
    throw fault('that has two meanings, so write it with two decimals');
  const [, whole, decimals = '0'] = /^(.*?)(?:[.,](\d+))?$/s.exec(text) ?? [];
  const maximum = NUMBER.test(text) ? Number(`${whole.replace(/\D/g, '')}.${decimals}`) : 0;
  if (maximum <= 0) throw fault('marks need a number above 0');
  return maximum;
}

/**
 * Returns the column for the marks: the only column in `choices` or, with `--column`, the column in `allowed` that
 * `wanted` names by its whole heading, or by Canvas's title or id. Throws unless exactly one column fits.
 */
function chooseColumn(sheet: Sheet, choices: number[], allowed: number[], wanted: string | undefined): number {
  const loose = (text: string): string => text.normalize().trim().replace(/\s+/g, ' ').toLowerCase();
  const namesOf = (heading: string): string[] => [
    heading,
    ...Object.values(CANVAS_ASSIGNMENT.exec(heading)?.groups ?? {}),
  ];
  const exact = allowed.filter((column) => sheet.headings[column] === wanted);
  const named = allowed.filter((column) =>
    namesOf(sheet.headings[column])
      .map(loose)
      .includes(loose(wanted ?? '')),
  );
  const found = wanted === undefined ? choices : firstNonEmpty(exact, named);
  if (found.length === 1) return found[0];

  const offered = firstNonEmpty(found, choices, allowed).map((at) => sheet.headings[at]);
  if (offered.length === 0) throw new BlackoutError('it has no column that takes marks');
  const list = offered.map((heading) => `"${heading}"`).join(', ');
  if (found.length > 1 && new Set(offered).size === 1)
    throw new BlackoutError(`several columns have the heading "${offered[0]}"; rename or delete all but one`);
  const lack = wanted === undefined ? 'was found' : `is called "${wanted}"`;
  const problem = found.length > 1 ? 'several columns could take the marks' : `no column for marks ${lack}`;
  throw new BlackoutError(`${problem}; pick one of ${list} with --column, as in --column "${offered[0]}"`);
}

/**
 * Returns the column after the ids, which holds the names; or -1 for a blind sheet. A blind sheet has the status in
 * that column, which is recognised by its heading or by its few distinct values.
 */
function guessNameColumn(sheet: Sheet, rows: readonly SheetRow[], idColumn: number): number {
  const column = idColumn + 1;
  const values = new Set(rows.map((row) => valueAt(row, column)));
  return MOODLE_HEADINGS.status.test(sheet.headings[column]) || 2 * values.size < rows.length ? -1 : column;
}

function moodleLayout(sheet: Sheet, wanted: string | undefined): Layout | undefined {
  const [idColumn = sheet.headings.findIndex(Boolean)] = columnsWithHeading(sheet, MOODLE_HEADINGS.id);
  const isKnown = MOODLE_HEADINGS.id.test(sheet.headings[idColumn]);
  const idOf = (row: SheetRow): string => {
    const cell = valueAt(row, idColumn);
    return (PARTICIPANT.exec(cell) ?? (isKnown ? WHOLE_NUMBER.exec(cell) : null))?.[1] ?? '';
  };
  const rows = sheet.rows.filter(idOf);
  if (rows.length === 0) return undefined;
  if (columnsWithHeading(sheet, MOODLE_HEADINGS.scale).length > 0)
    throw new BlackoutError('it marks on a scale of words; set the assignment to points, and download it again');

  const [first] = rows;
  const isConstant = (column: number): boolean =>
    NUMBER.test(valueAt(first, column)) && rows.every((row) => valueAt(row, column) === valueAt(first, column));
  const takesMarks = (column: number): boolean => rows.every((row) => /^[\d\s.,-]*$/.test(valueAt(row, column)));
  const [knownMaximum] = columnsWithHeading(sheet, MOODLE_HEADINGS.maximum);
  const known = columnsWithHeading(sheet, MOODLE_HEADINGS.grade);
  // The maximum comes straight after the mark.
  const guessed = columnsWhere(
    sheet,
    (heading, at) => heading !== '' && at > idColumn && takesMarks(at) && isConstant(at + 1),
  );
  const allowed = columnsWhere(
    sheet,
    (heading, at) => heading !== '' && at !== idColumn && at !== knownMaximum && takesMarks(at),
  );
  const column = chooseColumn(sheet, firstNonEmpty(known, guessed), [...new Set([...known, ...allowed])], wanted);
  if (knownMaximum === undefined && !isConstant(column + 1))
    throw new BlackoutError(
      `it has no column with the maximum, such as "Maximum Grade", after "${sheet.headings[column]}"`,
    );

  const maximumColumn = knownMaximum ?? column + 1;
  const [nameColumn = isKnown ? -1 : guessNameColumn(sheet, rows, idColumn)] = columnsWithHeading(
    sheet,
    MOODLE_HEADINGS.name,
  );
  const between = (from: number, to: number): number[] => columnsWhere(sheet, (_, at) => at >= from && at <= to);
  // The order is: id, name, fields such as the user name, status, group, markers, mark, maximum, workflow, lock.
  const groups = isKnown ? columnsWithHeading(sheet, MOODLE_HEADINGS.group) : between(idColumn + 2, column - 1);
  const locks = isKnown
    ? columnsWithHeading(sheet, MOODLE_HEADINGS.changeable)
    : between(maximumColumn + 1, maximumColumn + 2);
  return {
    site: 'moodle',
    column,
    students: rows.map((row) => ({
      row,
      id: idOf(row),
      identifier: valueAt(row, idColumn),
      name: valueAt(row, nameColumn),
      maximum: maximumIn(sheet, row, maximumColumn, 'moodle'),
      isLocked: locks.some((at) => WORD_FOR_NO.test(valueAt(row, at))),
    })),
    example: valueAt(first, maximumColumn),
    groupColumns: groups.map((at) => ({ column: at, isCertain: isKnown })),
  };
}

function canvasLayout(sheet: Sheet, wanted: string | undefined): Layout | undefined {
  const [idColumn] = columnsWithHeading(sheet, /^id$/i);
  const idOf = (row: SheetRow): string => WHOLE_NUMBER.exec(valueAt(row, idColumn))?.[1] ?? '';
  const rows = sheet.rows.filter(idOf);
  if (rows.length === 0) return undefined;
  const points =
    sheet.rows.find(({ cells }) => cells.some(({ value }) => /^points\s+possibles?$/i.test(value))) ??
    sheet.rows.find((row) => row.line < rows[0].line && row.cells.some(({ value }) => NUMBER.test(value)));
  if (!points) throw new BlackoutError('it has no "Points Possible" row, so the maximum is not known');

  const assignments = columnsWhere(sheet, (heading, at) => {
    const maximum = valueAt(points, at);
    // Totals have "(read only)" for a maximum.
    return NUMBER.test(maximum) || (CANVAS_ASSIGNMENT.test(heading) && !maximum.startsWith('('));
  });
  const column = chooseColumn(sheet, assignments, assignments, wanted);
  const maximum = maximumIn(sheet, points, column, 'canvas');
  const nameOf = ({ cells }: SheetRow): string =>
    cells
      .slice(0, idColumn)
      .map(({ value }) => value)
      .filter(Boolean)
      .join(', ');
  return {
    site: 'canvas',
    column,
    students: rows.map((row) => ({ row, id: idOf(row), identifier: idOf(row), name: nameOf(row), maximum })),
    example: valueAt(points, column),
    groupColumns: [],
  };
}

/** `wanted` is the heading of the column for the marks, if the user gave one. */
export function findLayout(sheet: Sheet, wanted: string | undefined): Layout {
  const layout = canvasLayout(sheet, wanted) ?? moodleLayout(sheet, wanted);
  if (layout) return layout;
  throw new BlackoutError(
    sheet.rows.length === 0
      ? 'it lists no students'
      : `it is neither Moodle's grading worksheet, with "Identifier", "Grade" and "Maximum Grade", nor Canvas's gradebook, with "Student", "ID" and "Points Possible"`,
  );
}
