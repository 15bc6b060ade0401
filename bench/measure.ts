import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { SubmissionReader } from '../src/intake/submission/reader.js';
import { prepareProgram, type Program } from '../src/run/program.js';
import { openRunner, type Runner } from '../src/run/execute/runner.js';
import { loadLanguages } from '../src/run/languages/languages.js';
import type { Execution, Limits } from '../src/run/execute/job.js';
import { createTemporaryFolder } from '../src/system/temporary.js';
import { packagePath } from '../src/system/package.js';

export const scratch: string = createTemporaryFolder();
process.env.BLACKOUT_CACHE_DIR = join(scratch, 'cache');
// With this variable, every Node process spends tens of milliseconds on certificates, which flatters some ratios.
delete process.env.NODE_EXTRA_CA_CERTS;
// With CI set, the judge would not precompile the C++ header.
delete process.env.CI;

export const BLACKOUT: readonly string[] = [process.execPath, packagePath('dist', 'blackout.js')];
export const ROOMY: Limits = { cpuSeconds: 600, memoryMb: 8192, outputBytes: 2 ** 28, scratchBytes: 2 ** 30 };
export const runner: Runner = openRunner({ languages: loadLanguages(), limits: ROOMY });

/** Runs a command to its end, and gives the wall-clock time in milliseconds. */
export function timeOnce([command, ...args]: readonly string[], expectedCode: number = 0): number {
  const started = performance.now();
  const { status, stderr } = spawnSync(command, args, { cwd: scratch, stdio: ['ignore', 'ignore', 'pipe'] });
  if (status !== expectedCode) throw new Error(`${command} ${args.join(' ')} ended with ${status}: ${String(stderr)}`);
  return performance.now() - started;
}

/** The median time of each command. They take turns, after a warm-up, so that a change of load hits all alike. */
export function medianTimes(commands: readonly (readonly string[])[], rounds: number): number[] {
  const times = Array.from({ length: rounds + 1 }, () => commands.map((command) => timeOnce(command))).slice(1);
  return commands.map((_, at) => times.map((round) => round[at]).toSorted((a, b) => a - b)[rounds >> 1]);
}

/** With `--against CLONE`, also times a command against the same command of the build in that clone. */
export function compareWithClone(args: readonly string[], rounds: number): void {
  const at = process.argv.indexOf('--against');
  if (at < 0) return;
  const other = [process.execPath, resolve(process.argv[at + 1], 'dist', 'blackout.js')];
  const [ours, theirs] = medianTimes([BLACKOUT.concat(args), other.concat(args)], rounds);
  report('against the clone', `${ours.toFixed(1)} ms and ${theirs.toFixed(1)} ms, ${(ours / theirs).toFixed(2)} ×`);
}

/** Runs a command under the launcher, for its peak memory and its output. */
export function measured(argv: readonly string[], input: string = ''): Promise<Execution> {
  return runner.withExecutor({ argv, limits: ROOMY, cwd: scratch }, (execute) => execute(Buffer.from(input)));
}

export function megabytes({ memoryKb }: Execution): number {
  return Math.round((memoryKb ?? 0) / 1024);
}

export function compileCpp(source: string, name: string): string {
  const binary = join(scratch, name);
  timeOnce(['g++', '-O2', '-o', binary, source]);
  return binary;
}

export function report(what: string, figure: string, target?: string): void {
  console.log(`${what.padEnd(58)}${figure}${target ? `   (target: ${target})` : ''}`);
}

/** A source file, compiled as `grade` would. */
export async function programAt(path: string, limits: Limits): Promise<Program> {
  const reader = new SubmissionReader({ languages: runner.toolchains.languages, sandboxed: false });
  const { first, open } = await reader.read(path, { isOwn: true });
  const [work] = await open(first[0]);
  const program = work.kind === 'program' && (await prepareProgram(work.program, { limits }, runner));
  if (!program || 'compileError' in program) throw new Error(`${path} does not compile`);
  return program;
}
