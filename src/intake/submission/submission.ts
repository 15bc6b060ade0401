import type { ProgramScore } from '../../problem/score.js';
import type { ProgramSource } from '../../run/snapshot.js';
import type { SourceFile } from '../class/similarity.js';
import type { Candidate, Candidates } from './candidates.js';
import type { RankedScore } from './decide.js';

export interface GradableOutputs {
  readonly kind: 'outputs';
  readonly folder: string;
  /** The output file for each test, by test name, as a path inside `folder`. */
  readonly outputs: ReadonlyMap<string, string>;
  readonly notes: readonly string[];
}

export interface GradableProgram {
  readonly kind: 'program';
  readonly program: ProgramSource;
  /** The file that runs, as a path inside the submission; null for a command. */
  readonly main: string | null;
  /** The files that the snapshot was taken of. */
  readonly originals: readonly string[];
  /** The program's source files, with the main file first. */
  readonly sources: readonly SourceFile[];
  readonly notes: readonly string[];
}

/** A candidate that is ready to be graded. `isStandIn` is copied from its `Choice`. */
export type Gradable = (GradableOutputs | GradableProgram) & { readonly isStandIn?: boolean };

/** What somebody handed in, before anything is copied or run. It has at least one first-ranked candidate. */
export interface Submission extends Candidates {
  readonly top: string;
  /** The path through picked folders and zips to `top`. The paths in a report start with it. */
  readonly prefix: string;
  /** Whether the coach picked the submission's only candidate with `--pick`. */
  readonly isPicked?: boolean;
  /** Returns the full paths of all the submission's files, or of those whose names match `pattern`. */
  listFiles(pattern?: RegExp): readonly string[];
  readonly notes: readonly string[];
  /** Takes a candidate's snapshot, only once. Returns one gradable or, for Java, one for each class with a `main`. */
  open(candidate: Candidate): Promise<readonly Gradable[]>;
}

export type CandidateResult = Pick<ProgramScore, 'score' | 'cause' | 'hint'>;

/** One gradable of a candidate, with its score. */
export interface ScoredCandidate extends RankedScore, CandidateResult {
  readonly candidate: Candidate;
  readonly gradable: Gradable;
}
