import { BlackoutError } from '../problem/error.js';
import { compareNames, readableName } from '../system/listing.js';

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
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return names.toSorted(compareNames).slice(0, MOST_LISTED).map(readableName).join(', ') + more;
}

/** A remark on some files, or none if there are none. */
export function note(what: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`${what}: ${listed(names)}`] : [];
}
