// For checking values that no compiler has seen: a user's JSON, or a JavaScript caller's arguments.
import * as v from 'valibot';

/** A schema, with the words that follow "must be". */
export type Shape = readonly [description: string, schema: v.GenericSchema];
export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const OBJECT: Shape = ['an object', v.custom(isFields)];
export const TEXT: Shape = ['a string', v.string()];
export const SWITCH: Shape = ['true or false', v.boolean()];
export const INTEGER: v.GenericSchema<number> = v.pipe(v.number(), v.integer());

export const fits = (value: unknown, [, schema]: Shape): boolean => v.is(schema, value);
