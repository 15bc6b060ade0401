// The library's options. They have a file of their own, so that the public types do not depend on Node's types.
import type { ReferenceOptions } from '../jury/references/reference.js';

/** The path of a source file, an executable, a folder or a zip; or a shell command. */
export type SubmissionSource = string | { readonly command: string };

export interface GradeOptions extends ReferenceOptions {
  /** CPU seconds for each test. The default is 1. */
  readonly timeLimitSeconds?: number;
  /** Peak resident memory. The default is 128. */
  readonly memoryLimitMb?: number;
  /** How many tests run at once. The default is the number of cores. */
  readonly jobs?: number;
  /** Compile and run in a bubblewrap sandbox. */
  readonly sandbox?: boolean;
  /** A JSON file that adds to or changes the bundled languages. */
  readonly languages?: string;
  /** The folder of the test set. The default is the bundled one. */
  readonly tests?: string;
  /** Use only the tests of these subtasks. */
  readonly subtasks?: readonly number[];
  /** Every warning makes a plan invalid. */
  readonly strict?: boolean;
}

export interface CheckOptions extends ReferenceOptions {
  /** A file with the plan to score against. */
  readonly answer?: string;
  readonly strict?: boolean;
}
