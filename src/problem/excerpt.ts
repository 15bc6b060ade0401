import { decodeText, type Content } from './encoding.js';
import type { Park, Plan } from './park.js';
import { parsePlan, type ParsePlanOptions } from './parse-plan.js';
import { MAX_FILE_BYTES } from './task.js';
import { printableLines, shorten, splitLines } from './text.js';

/** The lines of a file around one at fault. */
export interface Excerpt {
  readonly firstLine: number;
  readonly faultLine: number;
  readonly lines: readonly string[];
}

const CONTEXT_LINES = 2;
const LINE_LENGTH = 60;

function excerptAround(text: string, faultLine: number): Excerpt {
  const firstLine = Math.max(1, faultLine - CONTEXT_LINES);
  const lines = splitLines(text.trimEnd(), faultLine + CONTEXT_LINES).slice(firstLine - 1);
  return { firstLine, faultLine, lines: lines.map((line) => printableLines(shorten(line, LINE_LENGTH))) };
}

/** What there is to show of an output: its plan if it is valid, and otherwise the lines around its fault. */
export function planOrExcerpt(
  park: Park,
  output: Content,
  options: ParsePlanOptions,
): { plan?: Plan; excerpt?: Excerpt } {
  const parsed = parsePlan(park, output, options);
  if (parsed.valid) return { plan: parsed.plan };
  const text = output.length > MAX_FILE_BYTES ? '' : decodeText(output);
  return text.trim() === '' ? {} : { excerpt: excerptAround(text, parsed.fault.line) };
}
