// Schemas for values that TypeScript has not checked: a user's JSON, or a JavaScript caller's arguments.
import * as v from 'valibot';

/** A schema, with the description that follows "must be" in an error message. */
export type DescribedSchema = readonly [description: string, schema: v.GenericSchema];
export type JsonObject = Record<string, unknown>;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const OBJECT: DescribedSchema = ['an object', v.custom(isJsonObject)];
export const TEXT: DescribedSchema = ['a string', v.string()];
export const SWITCH: DescribedSchema = ['true or false', v.boolean()];
export const INTEGER: v.GenericSchema<number> = v.pipe(v.number(), v.integer());

export const matchesSchema = (value: unknown, [, schema]: DescribedSchema): boolean => v.is(schema, value);
