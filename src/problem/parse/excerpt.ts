import { decodeText, type Content } from './encoding.js';
import { MAX_FILE_BYTES } from '../task.js';
import { printableLines, shorten, splitLines } from '../text.js';

/** The lines of a file around the line that has a fault. */
export interface Excerpt {
  readonly firstLine: number;
  readonly faultLine: number;
  readonly lines: readonly string[];
}

const CONTEXT_LINES = 2;
const MAX_LINE_LENGTH = 60;

/** A slice of a string keeps the whole string in memory, and a copy does not. */
const detached = (text: string): string => [...text].join('');

/** The lines of an invalid output around its fault, or undefined if there is nothing to show. */
export function excerptOf(output: Content, faultLine: number): Excerpt | undefined {
  const text = output.length > MAX_FILE_BYTES ? '' : decodeText(output).trimEnd();
  if (text === '') return undefined;
  const firstLine = Math.max(1, faultLine - CONTEXT_LINES);
  const lines = splitLines(text, faultLine + CONTEXT_LINES).slice(firstLine - 1);
  return { firstLine, faultLine, lines: lines.map((line) => detached(printableLines(shorten(line, MAX_LINE_LENGTH)))) };
}
