// A CSV file that is changed cell by cell, so that every other byte stays as it was.
import { isUtf8 } from 'node:buffer';
import { BlackoutError } from '../problem/error.js';

interface SheetCell {
  /** The cell's text, without its quotes and the spaces around it. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

export interface SheetRow {
  readonly line: number;
  readonly cells: readonly SheetCell[];
}

export interface Sheet {
  readonly separator: string;
  readonly headings: readonly string[];
  /** The rows below the headings, except empty rows. */
  readonly rows: readonly SheetRow[];
  /** Returns the file's bytes, with new values in one column. */
  with(column: number, values: ReadonlyMap<SheetRow, string>): Uint8Array;
}

interface DecodedSheet {
  readonly text: string;
  encode(text: string): Buffer;
}

const SEPARATORS = [',', ';', '\t', '|'];
/** A line with fewer cells above the headings is a title, or Excel's "sep=;". */
const MIN_HEADINGS = 3;
/** The first bytes of .xlsx and .ods files, and of .xls files, in hexadecimal. */
const WORKBOOK_MAGIC = /^(504b0304|d0cf11e0)/;

export const valueAt = ({ cells }: SheetRow, column: number): string => cells[column]?.value ?? '';

/** A legacy code page is read as Latin-1, which preserves its bytes. That is enough, since ids and marks are ASCII. */
function decode(bytes: Buffer): DecodedSheet {
  const start = bytes.subarray(0, 2);
  if (start.equals(Buffer.of(0xfe, 0xff)) || start[0] === 0) {
    const text = Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
    return { text, encode: (changed) => Buffer.from(changed, 'utf16le').swap16() };
  }
  const isUtf16 = start.equals(Buffer.of(0xff, 0xfe)) || start[1] === 0;
  const encoding = isUtf16 ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  return { text: bytes.toString(encoding), encode: (changed) => Buffer.from(changed, encoding) };
}

/** Parses rows up to the first malformed row, if there is one, and returns that row's line as `brokenLine`. */
function parse(text: string, separator: string): { rows: SheetRow[]; brokenLine?: number } {
  const cell = new RegExp(
    `(?: *"([^"]*(?:""[^"]*)*)" *|(?! *")([^${separator}\\r\\n]*))([${separator}]|\\r*\\n|\\r|$)`,
    'y',
  );
  cell.lastIndex = /^(\ufeff|\xef\xbb\xbf)*/.exec(text)?.[0].length ?? 0;
  const rows: SheetRow[] = [];
  let cells: SheetCell[] = [];
  for (let line = 1, breaks = 0; cell.lastIndex < text.length || cells.length > 0;) {
    const match = cell.exec(text);
    if (!match) return { rows, brokenLine: line + breaks };
    const [whole, quoted, plain, ending] = match;
    const value = (quoted?.replaceAll('""', '"') ?? plain).trim();
    cells.push({ value, start: match.index, end: cell.lastIndex - ending.length });
    breaks += whole.match(/\r*\n|\r/g)?.length ?? 0;
    if (ending === separator) continue;
    rows.push({ line, cells });
    [cells, line, breaks] = [[], line + breaks, 0];
  }
  return { rows };
}

const filledCells = ({ cells }: SheetRow): number => cells.filter(({ value }) => value !== '').length;

export function parseSheet(content: Uint8Array): Sheet {
  const bytes = Buffer.from(content);
  if (WORKBOOK_MAGIC.test(bytes.toString('hex', 0, 4))) throw new BlackoutError('it is not a CSV file; save it as CSV');
  const { text, encode } = decode(bytes);
  const parses = SEPARATORS.map((separator) => {
    const { rows, brokenLine } = parse(text, separator);
    return { separator, rows, brokenLine, headingRow: rows.find((row) => filledCells(row) >= MIN_HEADINGS) };
  });
  const [{ separator, rows, brokenLine, headingRow }] = parses.toSorted(({ headingRow: a }, { headingRow: b }) =>
    a && b ? a.line - b.line || filledCells(b) - filledCells(a) : Number(!a) - Number(!b),
  );
  if (brokenLine !== undefined)
    throw new BlackoutError(`line ${brokenLine} has a " that is not closed as it should be`);
  if (!headingRow) throw new BlackoutError(text.trim() === '' ? 'it is empty' : 'it has no row of headings');

  const withValues = (column: number, values: ReadonlyMap<SheetRow, string>): Uint8Array => {
    let [changed, copied] = ['', 0];
    for (const row of rows) {
      const value = values.get(row);
      if (value === undefined) continue;
      const { end: rowEnd } = row.cells[row.cells.length - 1];
      const { start, end } = row.cells[column] ?? { start: rowEnd, end: rowEnd };
      const padding = separator.repeat(Math.max(0, column + 1 - row.cells.length));
      const quote = text[start] === '"' || value.includes(separator) ? '"' : '';
      changed += text.slice(copied, start) + padding + quote + value + quote;
      copied = end;
    }
    return encode(changed + text.slice(copied));
  };
  return {
    separator,
    headings: headingRow.cells.map(({ value }) => value),
    rows: rows.filter((row) => row.line > headingRow.line && filledCells(row) > 0),
    with: withValues,
  };
}
