import { isFields } from '../system/shape.js';

/** Compact JSON, except that each item of the fields named in `lists` starts a new line. */
export function formatJson(value: unknown, lists: readonly string[]): string {
  if (!isFields(value) || !lists.some((name) => name in value)) return JSON.stringify(value);
  const fields = Object.entries(value).flatMap(([name, field]) => {
    if (field === undefined) return [];
    const isByLine = lists.includes(name) && Array.isArray(field) && field.length > 0;
    const text = isByLine ? `[\n${field.map((item) => formatJson(item, lists)).join(',\n')}\n]` : JSON.stringify(field);
    return `${JSON.stringify(name)}:${text}`;
  });
  return `{${fields.join(',')}}`;
}
