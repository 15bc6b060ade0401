import { BlackoutError } from '../problem/error.js';
import { nameFew } from '../problem/text.js';
import { compareNames, readableName } from '../system/file-names.js';

/** A path that holds no submission, or more than one. That is the submission's fault, and not the judge's. */
export class NotGradable extends BlackoutError {
  /** The files among which somebody must choose, if that is the trouble. */
  readonly candidates: readonly string[];
  /** What to offer for `--pick`: those worth trying, or the word FILE for one that must first be made. */
  readonly picks: readonly string[];

  constructor(reason: string, candidates: readonly string[] = [], picks: readonly string[] = candidates) {
    super(reason);
    this.candidates = candidates.map(readableName).toSorted(compareNames);
    this.picks = picks.map(readableName).toSorted(compareNames);
  }
}

const MOST_LISTED = 8;

export function listed(names: readonly string[]): string {
  return nameFew(names.toSorted(compareNames).map(readableName), MOST_LISTED);
}

/** A remark on some files, or none if there are none. */
export function note(what: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`${what}: ${listed(names)}`] : [];
}
