// Finds the key line in the error output of a runtime or a compiler. This module uses nothing from Node, since reports
// need it as well as runs.

/** Patterns for the line in which each runtime names a failure. */
const EXCEPTION_PATTERNS = [
  /^([\w$]+\.)*[\w$]*(Error|Exception)( \[\w+\])?(: |$)/, // Python, Node and C#
  /Exception in thread ".*" |^Caused by: /, // Java
  /^terminate called |Assertion .* failed|^\*\*\* .* \*\*\*: terminated/, // C and C++
  /^thread '.*(panicked at|overflowed its stack)|^memory allocation of /, // Rust
  /^(panic|fatal error): /i, // Go, OCaml and Node
  /^Runtime error \d+ |^E[A-Z]\w+: /, // Pascal
];
/** After one of these headings, the next line that is not indented is the error's own message. */
const HEADING = /^Traceback \(most recent call last\):$|^thread '.*panicked at .*:$/;
/** Matches the lines of a stack trace, and the lines that runtimes add after it. */
const TRAILING = /^(\s|$|}$|Node\.js v\d|\(Use `node |note: run with )/;

/** The index of the last line that names an exception or the like, or -1. */
export function findException(lines: readonly string[]): number {
  const at = lines.findLastIndex(
    (line) => HEADING.test(line) || EXCEPTION_PATTERNS.some((pattern) => pattern.test(line)),
  );
  if (at < 0 || !HEADING.test(lines[at])) return at;
  const next = lines.findIndex((line, index) => index > at && !TRAILING.test(line));
  return Math.max(at, next);
}

/** Lines are cut to this length to keep the patterns fast. A runtime names the failure near the start of a line. */
const MAX_LINE_LENGTH = 300;

export const splitStderr = (stderr: string): string[] =>
  stderr.split(/\r\n|\r|\n/).map((line) => line.slice(0, MAX_LINE_LENGTH));

/** The one line of a program's stderr that best names its failure; empty if there are only blanks. */
export function findRuntimeErrorLine(stderr: string): string {
  const lines = splitStderr(stderr).filter((line) => line.trim() !== '');
  return (lines[findException(lines)] ?? lines.findLast((line) => !TRAILING.test(line)) ?? lines.at(-1) ?? '').trim();
}

/**
 * Patterns for a compiler's error line, the most reliable first. A linker's own "error" says only that it failed, and
 * indented lines quote the source.
 */
const COMPILE_ERRORS = [
  /^(?!\s).*(\b(error|fatal)(\[\w+\]| \w+\d)?[:\]]|undefined reference|multiple definition)/i,
  /^(?!\s).*(error|fatal|cannot|can't)/i,
  /^(?![\s#])./,
  /\S/,
];

/** The one line of a compiler's output that best names its first error; empty if there are only blanks. */
export function findCompilerErrorLine(output: string): string {
  const lines = output.split(/\r?\n/);
  for (const pattern of COMPILE_ERRORS) {
    const found = lines.find((line) => pattern.test(line));
    if (found) return found.trim();
  }
  return '';
}
