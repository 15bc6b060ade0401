import type { FlagName, Flags } from './flags/flags.js';
import type { Terminal } from './terminal.js';

export interface Command {
  /** In yargs's notation: `<required> [optional] <many..>`. */
  readonly operands: string;
  readonly summary: string;
  readonly flags: readonly FlagName[];
  /** Each example is the arguments after the command's name, and a description of what they do. */
  readonly examples: readonly (readonly [string, string])[];
  /** Returns the exit code. */
  run(operands: readonly string[], flags: Flags, terminal: Terminal): Promise<number>;
}
