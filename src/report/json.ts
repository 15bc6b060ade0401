/**
 * Compact JSON in which each test starts a new line, so that a change to a saved report can be reviewed. A test's first
 * field is its name. No string is affected, because JSON escapes the quotes in strings.
 */
export function formatJsonByLine(report: unknown): string {
  return JSON.stringify(report).replaceAll('{"name":', '\n{"name":');
}
