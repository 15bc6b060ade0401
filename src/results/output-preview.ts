import { decodeText } from '../problem/parse/encoding.js';
import { excerptOf, type Excerpt } from '../problem/parse/excerpt.js';
import type { Assessed } from '../problem/judge.js';
import { formatPlan } from '../problem/park.js';

/** As much of an output as a page shows. It is small, whatever the output's size. */
export interface OutputPreview {
  readonly text: string;
  /** Only an invalid output has this. */
  readonly excerpt?: Excerpt;
}

/** An output with no valid plan is kept whole up to this size, to be mended on the page. */
const MAX_INVALID = 4096;

/** `assessed` is left out for the output of a run that failed, which was never read as a plan. */
export function previewOutput(output: Uint8Array, { plan, faultLine }: Partial<Assessed> = {}): OutputPreview {
  if (plan) return { text: formatPlan(plan) };
  const text = output.length <= MAX_INVALID ? decodeText(output) : '';
  return { text, excerpt: faultLine === undefined ? undefined : excerptOf(output, faultLine) };
}
