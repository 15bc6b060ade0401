import { SystemError } from '../../system/system-error.js';

export interface Limits {
  readonly cpuSeconds: number;
  readonly memoryMb: number;
  readonly outputBytes: number;
  /** The size limit of any one file that the job writes and, in a sandbox, of each scratch folder. */
  readonly scratchBytes: number;
}

/** A command, and how it may run. */
export interface Job {
  readonly argv: readonly string[];
  readonly limits: Limits;
  /** The working folder. The default is a scratch folder. */
  readonly cwd?: string;
  /** A folder whose content is copied into the scratch folder for each run. */
  readonly files?: string;
  /** Variables to add to the job's environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Whether the job is the user's own shell command. Outside a sandbox, such a job keeps the user's environment. */
  readonly isCommand?: boolean;
  /** The job's interpreter, if it comes from the languages table. No other may be run to ask where its packages are. */
  readonly tool?: string;
  /** The paths that a sandbox must let the job read, besides the system's own programs and libraries. */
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
  /** For a run that hit the wall-clock limit: whether the program was waiting for a core rather than asleep. */
  readonly runnable: boolean;
  /** CPU time, or wall-clock time where that is not measured. */
  readonly timeMs: number;
  readonly memoryKb: number | null;
  /** The largest stack that was seen. It is measured only on Linux, and only once half of the memory limit is used. */
  readonly stackKb?: number;
  readonly stdout: Uint8Array;
  /** The end of the program's stderr. */
  readonly stderr: Uint8Array;
}

/** Runs one job repeatedly, one run at a time. Runs may be requested ahead, and happen in order. */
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

/**
 * The CPU time at which a run is killed. A run that is only slightly over the limit can thus finish. Machine load may
 * be the cause, so such a run is repeated alone.
 */
export function cpuCutoffSeconds({ cpuSeconds }: Limits): number {
  return 1.5 * cpuSeconds;
}

/** The wall-clock limit. A program that is waiting for a core, rather than asleep, gets 5 times as long. */
export function wallLimitSeconds({ cpuSeconds }: Limits, runnable: boolean): number {
  return (2 * cpuSeconds + 1) * (runnable ? 5 : 1);
}

/** Whether a run was timed by the wall clock. That is so without the launcher, which also leaves memory unmeasured. */
export const isWallClockTimed = ({ memoryKb }: Execution): boolean => memoryKb === null;
