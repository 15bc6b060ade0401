import { decodeText } from '../problem/parse/encoding.js';
import { excerptOf, type Excerpt } from '../problem/parse/excerpt.js';
import type { Assessed } from '../problem/judge.js';
import { formatPlan } from '../problem/park.js';

/** The part of a program's output that a page shows. A preview is small, whatever the output's size. */
export interface OutputPreview {
  readonly text: string;
  /** The lines around the fault. Only an invalid output has an excerpt. */
  readonly excerpt?: Excerpt;
}

/** An output with no valid plan is kept whole up to this size, so that the user can correct it on the page. */
const MAX_INVALID_OUTPUT_BYTES = 4096;

/** `assessed` is left out for the output of a run that failed, which was never read as a plan. */
export function previewOutput(output: Uint8Array, { plan, faultLine }: Partial<Assessed> = {}): OutputPreview {
  if (plan) return { text: formatPlan(plan) };
  const text = output.length <= MAX_INVALID_OUTPUT_BYTES ? decodeText(output) : '';
  return { text, excerpt: faultLine === undefined ? undefined : excerptOf(output, faultLine) };
}
