import { printable } from '../problem/text.js';
import type { EntryDiagnostic, Unzipped } from '../system/zip/zip.js';
import { matchOutputs, type TestNames } from './submission/outputs.js';

interface Damage {
  /** Why the submission must not be graded: a score for what is left would be a wrong mark. */
  readonly refusal?: string;
  readonly notes: readonly string[];
}

const DOCUMENT = /\.(txt|md|pdf|docx?|odt|rtf|pptx?|xlsx?|html?|png|jpe?g|gif|svg|heic|mp4|mov)$/i;
const MAX_NAMED = 4;

function sentences(remarks: readonly EntryDiagnostic[]): string[] {
  const named = remarks.slice(0, MAX_NAMED).map(({ name, text }) => `${printable(name)} ${text}`);
  return remarks.length > MAX_NAMED ? [...named, `${remarks.length - MAX_NAMED} more files have such faults`] : named;
}

/** What the faults of a zip mean for one submission. Only a document or a picture can be done without. */
export function assessDamage(
  { faults, notes, guesses }: Omit<Unzipped, 'links' | 'litter'>,
  testNames: TestNames,
): Damage {
  const needed = faults.filter(({ name }) => !DOCUMENT.test(name) || matchOutputs([name], testNames).size > 0);
  const encodings = [...new Set(guesses.map(({ encoding }) => encoding))].join(' and ');
  return {
    refusal: needed.length > 0 ? `in the zip, ${sentences(needed).join('; ')}` : undefined,
    notes: [
      ...sentences(faults.filter((fault) => !needed.includes(fault))).map((sentence) => `not read: ${sentence}`),
      ...sentences(notes),
      ...(encodings ? [`the zip does not state the encoding of its names; they were read as ${encodings}`] : []),
    ],
  };
}
