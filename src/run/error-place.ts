import { basename } from 'node:path';
import { findException, splitStderr } from '../system/error-line.js';

/** Matches a file name and a line number, as the runtimes' stack traces write them. */
const PLACE = /([^\s"(/\\][^"(/\\]*?\.\w+)(?::|", line |", )(\d+)/g;
/** Python and Rust name the place before the error. */
const PLACE_BEFORE = /^\s+File "|panicked at /;
/**
 * Matches a Java stack frame outside the JDK. The frame names its file after the public class, whatever the student's
 * file is called.
 */
const JAVA_FRAME = /^\s+at (?!java\.|jdk\.|sun\.)[^/(]+\([^:]+\.java:(\d+)\)/;

/**
 * Returns the innermost place in the program's own code that an exception passed, such as "main.py:2". `files` starts
 * with the main file.
 */
export function findErrorPlace(stderr: string, files: readonly string[]): string | undefined {
  const lines = splitStderr(stderr);
  const at = findException(lines);
  if (at < 0) return undefined;
  const names = files.map((file) => basename(file));
  const before = lines.slice(0, at).filter((line) => PLACE_BEFORE.test(line));
  for (const line of [...lines.slice(at), ...before.toReversed()]) {
    for (const [, text, number] of line.matchAll(PLACE)) {
      const name = names.find((own) => text === own || text.endsWith(` ${own}`));
      if (name) return `${name}:${number}`;
    }
    const javaLine = JAVA_FRAME.exec(line)?.[1];
    if (javaLine) return `${names[0]}:${javaLine}`;
  }
  return undefined;
}
