// For checking values that no compiler has seen: a user's JSON, or a JavaScript caller's arguments.

export type Shape = readonly [description: string, fits: (value: unknown) => boolean];
export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const TEXT: Shape = ['a string', (value) => typeof value === 'string'];
export const SWITCH: Shape = ['true or false', (value) => typeof value === 'boolean'];
