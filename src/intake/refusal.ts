import { BlackoutError } from '../problem/error.js';
import type { ProgramScore } from '../problem/score.js';
import { formatShortList } from '../problem/text.js';
import { compareNames, readableName } from '../system/file-names.js';

/** Thrown for a path that holds no submission, or more than one. That is the submission's fault, not the judge's. */
export class NotGradable extends BlackoutError {
  /** The programs among which somebody must choose, if the refusal is about such a choice. */
  readonly programs: readonly ProgramScore[];

  constructor(reason: string, programs: readonly ProgramScore[] = []) {
    super(reason);
    this.programs = programs;
  }
}

const MAX_LISTED_NAMES = 8;

export function formatNames(names: readonly string[]): string {
  return formatShortList(names.toSorted(compareNames).map(readableName), MAX_LISTED_NAMES);
}

/** Returns the note "WHAT: a, b" about some files, or no note if there are no files. */
export function noteOnFiles(what: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`${what}: ${formatNames(names)}`] : [];
}
