import { SystemError } from '../../system/system-error.js';

export interface Limits {
  readonly cpuSeconds: number;
  readonly memoryMb: number;
  readonly outputBytes: number;
  /** The size of any one file that it writes, and in a sandbox of each scratch folder. */
  readonly scratchBytes: number;
}

/** A command, and how it may run. */
export interface Job {
  readonly argv: readonly string[];
  readonly limits: Limits;
  /** Left out, it runs in a scratch folder. */
  readonly cwd?: string;
  /** A folder whose content each run finds in its scratch folder, as a copy. */
  readonly files?: string;
  /** Variables to add to its environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The user's own shell command. Outside a sandbox it keeps the user's environment. */
  readonly isCommand?: boolean;
  /** The interpreter that the languages table gave it, if any. Only that may be asked where it looks for packages. */
  readonly tool?: string;
  /** What a sandbox must show it, apart from the system's own programs and libraries. */
  readonly readable?: readonly string[];
  readonly writable?: readonly string[];
}

/** The system would not start a job's program, so there is no run to judge. */
export class StartError extends SystemError {}

export type Termination = 'itself' | 'cpu' | 'wall' | 'memory' | 'output' | 'processes' | 'files';

/** What was measured of one run. */
export interface Execution {
  readonly ending: Termination;
  readonly exitCode: number;
  readonly signal: string | null;
  /** At the wall-clock limit: whether it was waiting for a core rather than asleep. */
  readonly runnable: boolean;
  /** CPU time, or wall-clock time where that is not measured. */
  readonly timeMs: number;
  readonly memoryKb: number | null;
  /** The largest stack that was seen. Only Linux looks, and only once half of the memory is used. */
  readonly stackKb?: number;
  readonly stdout: Uint8Array;
  /** The end of it. */
  readonly stderr: Uint8Array;
}

/** Runs one job again and again, one run at a time. Runs may be asked for ahead, and are made in order. */
export interface Executor {
  execute(input: Uint8Array): Promise<Execution>;
  /** Ends any run in progress, and resolves when its processes are gone. */
  close(): Promise<void>;
}

export type Execute = Executor['execute'];

export const MAX_PROCESSES = 64;

export function textOf(stream: Uint8Array): string {
  return new TextDecoder().decode(stream);
}

/** A run goes on for a while past its limit, to tell one that load pushed over from one that is far over. */
export function cpuCutoffSeconds({ cpuSeconds }: Limits): number {
  return 1.5 * cpuSeconds;
}

/** A program that is waiting for a core, rather than asleep, gets far longer. */
export function wallLimitSeconds({ cpuSeconds }: Limits, runnable: boolean): number {
  return (2 * cpuSeconds + 1) * (runnable ? 5 : 1);
}
