import type { Content } from './parse/encoding.js';
import { BlackoutError } from './error.js';
import { cellOf, describeSquare, type Park, type Square } from './park.js';
import { formatDiagnostic, END_OF_FILE, Scanner, TOO_LARGE, type Diagnostic } from './parse/scanner.js';
import { MAX_FILE_BYTES, MAX_REXES, MAX_SIZE } from './task.js';
import { countRexes } from './text.js';

interface ParsedPark {
  readonly park: Park;
  readonly warnings: readonly Diagnostic[];
}

class ParkReader {
  readonly scanner: Scanner;
  private readonly file: string | undefined;
  /** The first line with too few or too many values. A missing value only causes an error far below its line. */
  private firstIrregularLine: number = 0;

  constructor(content: Content, file: string | undefined) {
    this.scanner = new Scanner(content);
    this.file = file;
  }

  fail(diagnostic: Diagnostic): never {
    const cause = this.firstIrregularLine
      ? ` (line ${this.firstIrregularLine} is the first with too few or too many values)`
      : '';
    throw new BlackoutError(formatDiagnostic(diagnostic, this.file) + cause);
  }

  read(what: string, min: number, max: number, startsLine?: boolean): number {
    const { scanner } = this;
    const previousLine = scanner.line;
    const value = scanner.next();
    if (value >= 0 && startsLine !== undefined && startsLine !== scanner.line > previousLine) {
      this.firstIrregularLine ||= previousLine;
      scanner.warnOnce('layout', previousLine, 'the numbers are not laid out one row or one T-Rex a line');
    }
    if (value < min || value > max) this.fail(scanner.unexpected(`${what} (${min} to ${max})`));
    return value;
  }
}

/** Like `parsePark`, with the warnings about the file's form. */
export function parseParkWithWarnings(content: Content, file?: string): ParsedPark {
  if (content.length > MAX_FILE_BYTES) throw new BlackoutError(formatDiagnostic(TOO_LARGE, file));
  const reader: ParkReader = new ParkReader(content, file);
  const { scanner } = reader;
  const size = reader.read('the size S', 1, MAX_SIZE);
  const dropsPerHour = reader.read('the drops per hour W', 1, size * size, false);
  const count = reader.read('the number of T-Rexes T', 0, MAX_REXES, false);

  const obstacles = new Uint8Array(size * size);
  for (let row = 0; row < size; row++) {
    const what = `a square of row ${row}`;
    for (let column = 0; column < size; column++)
      obstacles[row * size + column] = reader.read(what, 0, 1, column === 0);
  }

  const rexes: Square[] = [];
  for (let rex = 1; rex <= count; rex++) {
    const column = reader.read(`the column of T-Rex ${rex} of ${count}`, 0, size - 1, true);
    const row = reader.read(`the row of T-Rex ${rex} of ${count}`, 0, size - 1, false);
    const square = { column, row };
    if (obstacles[cellOf(size, square)]) {
      const found = `an obstacle at ${describeSquare(square)}`;
      reader.fail({ line: scanner.line, message: `expected T-Rex ${rex} on an empty square, found ${found}` });
    }
    rexes.push(square);
  }
  if (scanner.next() !== END_OF_FILE) reader.fail(scanner.unexpected(`the end of the file after ${countRexes(count)}`));
  return { park: { size, dropsPerHour, obstacles, rexes }, warnings: scanner.warnings };
}

/** Reads a park, or throws a BlackoutError that names `file`, the line and the fault. */
export function parsePark(content: Content, file?: string): Park {
  return parseParkWithWarnings(content, file).park;
}
