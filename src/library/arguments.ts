// A caller in JavaScript has no compiler to check its arguments, and a wrong one must never become a verdict.
import * as v from 'valibot';
import { BlackoutError } from '../problem/error.js';
import type { Park, Square } from '../problem/park.js';
import { MAX_REXES, MAX_SIZE } from '../problem/task.js';
import { printable } from '../problem/text.js';
import { nearest } from '../system/nearest.js';
import {
  matchesSchema,
  INTEGER,
  isJsonObject,
  OBJECT,
  type JsonObject,
  type DescribedSchema,
} from '../system/schema.js';

const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(INTEGER, v.minValue(min), v.maxValue(max));
const squares = (number: v.GenericSchema<number>): v.GenericSchema<Square[]> =>
  v.array(v.object({ column: number, row: number }));
const path = v.pipe(v.string(), v.nonEmpty(), v.excludes('\0'));
const bytes = v.custom<ArrayBufferView>(ArrayBuffer.isView);

export const PARK: DescribedSchema = [
  'a park, such as parsePark gives',
  v.pipe(
    v.object({
      size: between(1, MAX_SIZE),
      dropsPerHour: between(1, Infinity),
      obstacles: bytes,
      rexes: squares(between(0, MAX_SIZE)),
    }),
    v.check(({ size, obstacles }) => obstacles.byteLength === size * size),
    v.check(
      ({ size, rexes }) => rexes.length <= MAX_REXES && rexes.every(({ column, row }) => column < size && row < size),
    ),
  ),
];
export const PLAN: DescribedSchema = ['a list of { column, row }', squares(INTEGER)];
export const CONTENT: DescribedSchema = ['a string or bytes', v.union([v.string(), bytes])];
export const COUNT: DescribedSchema = ['a whole number of 0 or more', between(0, Infinity)];
export const PATH: DescribedSchema = ['a path', path];
export const PATHS: DescribedSchema = ['a list of paths', v.pipe(v.array(path), v.nonEmpty())];
export const SOURCE: DescribedSchema = ['a path or { command }', v.union([path, v.object({ command: path })])];
export const NUMBER: DescribedSchema = ['a number', v.number()];
export const NUMBERS: DescribedSchema = ['a list of numbers', v.array(v.number())];
export const FUNCTION: DescribedSchema = ['a function', v.function()];
export const SIGNAL: DescribedSchema = ['an AbortSignal', v.object({ throwIfAborted: v.function() })];

function describe(value: unknown): string {
  if (typeof value === 'string') return value.length > 30 || value.includes('\n') ? 'a text' : JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  return Array.isArray(value) ? 'this list' : isJsonObject(value) ? 'this object' : String(value);
}

export function requireSchema(name: string, value: unknown, schema: DescribedSchema): void {
  if (!matchesSchema(value, schema)) throw new BlackoutError(`${name} must be ${schema[0]}, not ${describe(value)}`);
}

/**
 * Checks a park and returns a copy, because the rules cache results for each park, and the caller may change theirs.
 */
export function checkedPark(park: Park): Park {
  requireSchema('park', park, PARK);
  const { size, dropsPerHour, obstacles, rexes } = park;
  return { size, dropsPerHour, obstacles: Uint8Array.from(obstacles), rexes };
}

const warnings: Set<string> = new Set();

/** Warns once of each unknown option. It is not an error, since programs written for earlier releases may pass them. */
function warnOfUnknown(name: string, options: object, known: readonly string[]): void {
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue;
    const warning = `${name}.${printable(key)} is unknown, and is ignored; the nearest name is ${nearest(key, known)}`;
    if (!warnings.has(warning)) process.emitWarning(warning, 'BlackoutWarning');
    warnings.add(warning);
  }
}

/** Returns the options that `schemas` names, each checked against its schema. */
export function checkedOptions<Options extends object>(
  name: string,
  options: Options | undefined,
  schemas: Record<keyof Options, DescribedSchema>,
): Options {
  if (options !== undefined) requireSchema(name, options, OBJECT);
  warnOfUnknown(name, options ?? {}, Object.keys(schemas));
  const known = Object.entries<DescribedSchema>(schemas).flatMap(([key, schema]) => {
    const value = (options as JsonObject | undefined)?.[key];
    if (value === undefined) return [];
    requireSchema(`${name}.${key}`, value, schema);
    return [[key, value]];
  });
  return Object.fromEntries(known) as Options;
}
