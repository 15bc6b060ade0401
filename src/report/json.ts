/**
 * Returns compact JSON in which each test starts a new line, so that a diff of a saved report is readable. This relies
 * on `name` being a test's first field. No string is affected, because JSON escapes the quotes in strings.
 */
export function formatJsonByLine(report: unknown): string {
  return JSON.stringify(report).replaceAll('{"name":', '\n{"name":');
}
