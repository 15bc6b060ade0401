import type { FlagName, Flags } from './flags.js';
import type { Terminal } from './terminal.js';

export const EXIT = {
  judged: 0,
  submissionAtFault: 1,
  notTheSubmission: 2,
  /** What shells report for a process ended by Ctrl-C. */
  interrupted: 130,
} as const;

export interface Command {
  /** In yargs's notation: `<required> [optional] <many..>`. */
  readonly operands: string;
  readonly summary: string;
  readonly flags: readonly FlagName[];
  /** The words after the command's name, and what they do. */
  readonly examples: readonly (readonly [string, string])[];
  /** Gives the exit code. */
  run(operands: readonly string[], flags: Flags, terminal: Terminal): Promise<number>;
}

/** Each command's code is loaded only when it is used. */
export const COMMANDS: ReadonlyMap<string, () => Promise<{ command: Command }>> = new Map(
  Object.entries({
    init: () => import('./commands/init.js'),
    check: () => import('./commands/check.js'),
    grade: () => import('./commands/grade.js'),
    batch: () => import('./commands/batch.js'),
    replay: () => import('./commands/replay.js'),
    stress: () => import('./commands/stress.js'),
    solve: () => import('./commands/solve.js'),
    generate: () => import('./commands/generate.js'),
    verify: () => import('./commands/verify.js'),
    merge: () => import('./commands/merge.js'),
    export: () => import('./commands/export.js'),
    completion: () => import('./commands/completion.js'),
  }),
);
