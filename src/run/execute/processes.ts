// Every process starts here: the linter refuses node:child_process in the rest of src.
// A tool is a fixed command of the judge's. A job is a submission's compiler or program, and only a Runner starts one.
import { spawn, spawnSync, type ChildProcess, type SpawnSyncReturns, type StdioOptions } from 'node:child_process';
import { parse } from 'node:path';
import { buildEnvironment, type Environment } from './environment.js';
import type { Job } from './job.js';
import { wrapInSandbox, type Sandbox, type SandboxOptions } from './sandbox.js';

export type { ChildProcess, ChildProcessWithoutNullStreams } from 'node:child_process';

const WINDOWS = process.platform === 'win32';

/**
 * The working folder of tools. Version managers obey files in the working folder and in every folder above it, and PATH
 * may have a relative entry. The root folder has no folder above it, so no submission can affect a tool there.
 */
export const ROOT_FOLDER: string = parse(process.execPath).root;

interface ToolOptions {
  readonly env: Environment;
  /** The default is the root folder, and a sandboxed run never passes another. */
  readonly cwd?: string;
  readonly input?: string;
  readonly timeoutMs?: number;
}

/** Runs one of the judge's own tools to its end, outside any sandbox. No text from a submission may be in `argv`. */
export function runTool(
  [command, ...args]: readonly string[],
  { env, cwd = ROOT_FOLDER, input, timeoutMs }: ToolOptions,
): SpawnSyncReturns<string> {
  // Some version managers trust PWD rather than ask for the current folder.
  const options = { cwd, env: { ...env, PWD: cwd }, input, timeout: timeoutMs, windowsHide: true };
  return spawnSync(command, args, { ...options, encoding: 'utf8' });
}

/** Starts a tool as `runTool` does, but does not wait for it. The tool may outlive the judge. */
export function startBackgroundTool([command, ...args]: readonly string[], env: Environment): void {
  spawn(command, args, { cwd: ROOT_FOLDER, env, stdio: 'ignore', detached: true, windowsHide: true })
    .on('error', () => undefined)
    .unref();
}

export interface JobOptions extends SandboxOptions {
  /** The job's scratch folder, as the job sees it. */
  readonly scratch: string;
  readonly stdio: StdioOptions;
}

interface ProcessPlan {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly env: Environment;
}

/** The process that runs a job: bubblewrap if the run has a sandbox, and otherwise the job's own command. */
export function planProcess(job: Job, sandbox: Sandbox | undefined, options: JobOptions): ProcessPlan {
  const env = buildEnvironment(job, options.scratch, sandbox !== undefined);
  if (!sandbox) return { argv: job.argv, cwd: job.cwd ?? options.scratch, env };
  // Bubblewrap itself runs outside the sandbox, so it gets neither the job's folder nor the job's variables.
  return { argv: wrapInSandbox({ ...job, env }, sandbox, options), cwd: ROOT_FOLDER, env: {} };
}

export function startJob(job: Job, sandbox: Sandbox | undefined, options: JobOptions): ChildProcess {
  const { argv, cwd, env } = planProcess(job, sandbox, options);
  const [command, ...args] = argv;
  const verbatim = WINDOWS && job.isCommand && { windowsVerbatimArguments: true, argv0: `"${command}"` };
  // The last two options keep Ctrl-C from the program, whose end would look like a crash.
  return spawn(command, args, { ...verbatim, cwd, env, stdio: options.stdio, detached: !WINDOWS, windowsHide: true });
}
