import { readCleanPlan } from './clean-plan.js';
import type { Content } from './encoding.js';
import { describeSquare, startCells, type Park, type Plan, type Square } from '../park.js';
import type { PlanFault } from '../fault.js';
import { END_OF_FILE, Scanner, TOO_LARGE, type Diagnostic } from './scanner.js';
import { MAX_FILE_BYTES } from '../task.js';
import { plural } from '../text.js';

export type ParsedPlan =
  | { readonly valid: true; readonly plan: Plan; readonly warnings: readonly Diagnostic[] }
  | { readonly valid: false; readonly fault: Diagnostic; readonly warnings: readonly Diagnostic[] };

interface Fault extends Diagnostic {
  readonly code: PlanFault;
}

/** A parsed plan whose fault has a code. */
export type PlanReading =
  | { readonly valid: true; readonly plan: Plan; readonly warnings: readonly Diagnostic[] }
  | { readonly valid: false; readonly fault: Fault; readonly warnings: readonly Diagnostic[] };

export interface ParsePlanOptions {
  /** Every warning makes the plan invalid. */
  readonly strict?: boolean;
}

// For each cell, the line of its drop. The array is reused, as allocating it would slow down reading a short plan.
let lineOfDrop: Int32Array = new Int32Array(0);

function badCount(scanner: Scanner, park: Park, value: number): Fault {
  const code = value === END_OF_FILE ? 'empty-output' : value < 0 ? 'not-a-number' : 'count-out-of-range';
  return { ...scanner.unexpected(`the number of drops (0 to ${park.size ** 2})`), code };
}

function badCoordinate(scanner: Scanner, park: Park, what: string, value: number): Fault {
  const { line, message } = scanner.unexpected(`${what} (0 to ${park.size - 1})`);
  const code = value === END_OF_FILE ? 'too-few-numbers' : value < 0 ? 'not-a-number' : 'square-out-of-range';
  return { line, message: value === park.size ? `${message}; columns and rows count from 0` : message, code };
}

/** Reads the drops into `plan`, and returns the first fault if there is one. */
function readDrops(scanner: Scanner, park: Park, plan: Square[]): Fault | undefined {
  const { size, obstacles } = park;
  const count = scanner.next();
  if (count < 0 || count > size * size) return badCount(scanner, park, count);
  const countLine = scanner.line;

  if (lineOfDrop.length < size * size) lineOfDrop = new Int32Array(size * size);
  const lines = lineOfDrop.fill(0, 0, size * size);
  for (let drop = 1; drop <= count; drop++) {
    const previousLine = scanner.line;
    const column = scanner.next();
    const line = scanner.line;
    if (column < 0 || column >= size) {
      return badCoordinate(scanner, park, `the column of drop ${drop} of ${count}`, column);
    }
    const row = scanner.next();
    if (row < 0 || row >= size) return badCoordinate(scanner, park, `the row of drop ${drop} of ${count}`, row);
    if (line === previousLine || scanner.line !== line) {
      scanner.warnOnce('layout', line, 'the numbers are not laid out one drop a line');
    }

    const square = { column, row };
    const cell = row * size + column;
    if (lines[cell] !== 0) {
      const first = `${describeSquare(square)} again, first named on line ${lines[cell]}`;
      return { line, message: `expected a new square, found ${first}`, code: 'square-repeated' };
    }
    lines[cell] = line;
    if (obstacles[cell]) scanner.warnOnce('obstacle', line, `the drop on ${describeSquare(square)} hits an obstacle`);
    plan.push(square);
  }
  const extra = scanner.next();
  if (extra !== END_OF_FILE) {
    const end = `the end of the file after the ${plural(count, 'drop')} that line ${countLine} gives`;
    return { ...scanner.unexpected(end), code: extra < 0 ? 'not-a-number' : 'too-many-numbers' };
  }
  startCells(park).forEach((cell, rex) => {
    if (lines[cell] === 0) return;
    scanner.warnOnce('start', lines[cell], `the drop on ${describeSquare(park.rexes[rex])} hits a T-Rex's start`);
  });
  return undefined;
}

/** Reads a plan for a park. It never throws for bad content, but returns the fault. */
export function parsePlan(park: Park, content: Content, options: ParsePlanOptions = {}): PlanReading {
  if (content.length > MAX_FILE_BYTES)
    return { valid: false, fault: { ...TOO_LARGE, code: 'file-too-large' }, warnings: [] };
  const clean = typeof content === 'string' ? undefined : readCleanPlan(park, content);
  if (clean) return { valid: true, plan: clean, warnings: [] };
  const scanner = new Scanner(content);
  const plan: Square[] = [];
  const fault = readDrops(scanner, park, plan);
  const { warnings } = scanner;
  if (fault) return { valid: false, fault, warnings };
  if (options.strict && warnings.length > 0) {
    const { line, message } = warnings[0];
    return {
      valid: false,
      fault: { line, message: `${message} (refused in strict mode)`, code: 'strict-warning' },
      warnings,
    };
  }
  return { valid: true, plan, warnings };
}
