import { printable } from '../problem/text.js';
import type { EntryDiagnostic, Unzipped } from '../system/zip/zip.js';
import { matchOutputs, type TestNames } from './submission/outputs.js';

interface Damage {
  /** Why the submission must not be graded. A score for the undamaged files alone would be a wrong mark. */
  readonly refusal?: string;
  readonly notes: readonly string[];
}

const DOCUMENT = /\.(txt|md|pdf|docx?|odt|rtf|pptx?|xlsx?|html?|png|jpe?g|gif|svg|heic|mp4|mov)$/i;
const MAX_NAMED_FILES = 4;

function describeEach(diagnostics: readonly EntryDiagnostic[]): string[] {
  const named = diagnostics.slice(0, MAX_NAMED_FILES).map(({ name, text }) => `${printable(name)} ${text}`);
  return diagnostics.length > MAX_NAMED_FILES
    ? [...named, `${diagnostics.length - MAX_NAMED_FILES} more files have such faults`]
    : named;
}

/** Decides what a zip's damage means for one submission. Losing any file but a document or a picture refuses it. */
export function assessDamage(
  { faults, notes, guesses }: Omit<Unzipped, 'links' | 'junk'>,
  testNames: TestNames,
): Damage {
  const needed = faults.filter(({ name }) => !DOCUMENT.test(name) || matchOutputs([name], testNames).size > 0);
  const encodings = [...new Set(guesses.map(({ encoding }) => encoding))].join(' and ');
  return {
    refusal: needed.length > 0 ? `in the zip, ${describeEach(needed).join('; ')}` : undefined,
    notes: [
      ...describeEach(faults.filter((fault) => !needed.includes(fault))).map((sentence) => `not read: ${sentence}`),
      ...describeEach(notes),
      ...(encodings ? [`the zip does not state the encoding of its names; they were read as ${encodings}`] : []),
    ],
  };
}
