// A caller in JavaScript has no compiler to check its arguments, and a wrong one must never become a verdict.
import { BlackoutError } from '../problem/error.js';
import { MAX_REXES, MAX_SIZE } from '../problem/task.js';
import { isFields, type Fields, type Shape } from '../system/shape.js';

const isWhole = (value: unknown, least: number, most: number): value is number =>
  Number.isInteger(value) && Number(value) >= least && Number(value) <= most;
const isPath = (value: unknown): boolean => typeof value === 'string' && value !== '' && !value.includes('\0');
const areSquares = (value: unknown, most: number): value is unknown[] =>
  Array.isArray(value) &&
  [...value].every((square) => isFields(square) && isWhole(square.column, 0, most) && isWhole(square.row, 0, most));

function isPark(park: unknown): boolean {
  if (!isFields(park) || !isWhole(park.size, 1, MAX_SIZE) || !isWhole(park.dropsPerHour, 1, Infinity)) return false;
  const { size, obstacles, rexes } = park;
  return (
    ArrayBuffer.isView(obstacles) &&
    obstacles.byteLength === size * size &&
    areSquares(rexes, size - 1) &&
    rexes.length <= MAX_REXES
  );
}

export const PARK: Shape = ['a park, such as parsePark gives', isPark];
export const PLAN: Shape = [
  'a list of { column, row }',
  (value) =>
    Array.isArray(value) &&
    [...value].every((square) => isFields(square) && Number.isInteger(square.column) && Number.isInteger(square.row)),
];
export const CONTENT: Shape = ['a string or bytes', (value) => typeof value === 'string' || ArrayBuffer.isView(value)];
export const COUNT: Shape = ['a whole number of 0 or more', (value) => isWhole(value, 0, Infinity)];
export const PATH: Shape = ['a path', isPath];
export const PATHS: Shape = [
  'a list of paths',
  (value) => Array.isArray(value) && value.length > 0 && [...value].every(isPath),
];
export const SOURCE: Shape = ['a path or { command }', (value) => isPath(isFields(value) ? value.command : value)];
export const NUMBER: Shape = ['a number', (value) => typeof value === 'number' && !Number.isNaN(value)];
export const NUMBERS: Shape = ['a list of numbers', (value) => Array.isArray(value) && [...value].every(NUMBER[1])];
export const FUNCTION: Shape = ['a function', (value) => typeof value === 'function'];
export const SIGNAL: Shape = [
  'an AbortSignal',
  (value) => isFields(value) && typeof value.throwIfAborted === 'function',
];

function describe(value: unknown): string {
  if (typeof value === 'string') return value.length > 30 || value.includes('\n') ? 'a text' : JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  return Array.isArray(value) ? 'this list' : isFields(value) ? 'this object' : String(value);
}

export function requireShape(name: string, value: unknown, [description, fits]: Shape): void {
  if (!fits(value)) throw new BlackoutError(`${name} must be ${description}, not ${describe(value)}`);
}

/** The options that `shapes` names, each checked. Others are left behind. */
export function checkedOptions<Options extends object>(
  name: string,
  options: Options | undefined,
  shapes: Record<keyof Options, Shape>,
): Options {
  if (options !== undefined) requireShape(name, options, ['an object', isFields]);
  const known = Object.entries<Shape>(shapes).flatMap(([key, shape]) => {
    const value = (options as Fields | undefined)?.[key];
    if (value === undefined) return [];
    requireShape(`${name}.${key}`, value, shape);
    return [[key, value]];
  });
  return Object.fromEntries(known) as Options;
}
