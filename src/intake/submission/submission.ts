import type { ProgramScore } from '../../problem/score.js';
import type { ProgramSource } from '../../run/snapshot.js';
import type { SourceFile } from '../class/similarity.js';
import type { Candidate, Candidates } from './candidates.js';
import type { RankedScore } from './decide.js';

export interface GradableOutputs {
  readonly kind: 'outputs';
  readonly folder: string;
  /** By test name, the file in the folder that answers it. */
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
  /** Its code, the main file first. */
  readonly sources: readonly SourceFile[];
  readonly notes: readonly string[];
}

/** One thing to grade. `isStandIn` is as in `Choice`. */
export type Gradable = (GradableOutputs | GradableProgram) & { readonly isStandIn?: boolean };

/** What somebody handed in, before anything is copied or run. It has at least one first-ranked candidate. */
export interface Submission extends Candidates {
  readonly top: string;
  /** The picked folders and zips that lead to `top`, which the paths in a report start with. */
  readonly prefix: string;
  /** The coach picked its one candidate. */
  readonly isPicked?: boolean;
  /** The full paths of all its files, or of those whose names match `pattern`. */
  listFiles(pattern?: RegExp): readonly string[];
  readonly notes: readonly string[];
  /** Copies a candidate, once. A Java file gives one way to start it for each class with a `main`. */
  open(candidate: Candidate): Promise<readonly Gradable[]>;
}

export type CandidateResult = Pick<ProgramScore, 'score' | 'cause' | 'hint'>;

/** One way to start a candidate, with its score. */
export interface ScoredCandidate extends RankedScore, CandidateResult {
  readonly candidate: Candidate;
  readonly work: Gradable;
}
