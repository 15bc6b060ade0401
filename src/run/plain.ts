import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, SystemError } from '../system/error.js';
import { cpuCutoffSeconds, type Ending, type Execution, type Executor, type Job } from './execution.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { SANDBOX_ENVIRONMENT, sandboxed } from './sandbox.js';

const KEPT_STDERR = 2 ** 20;
/** How long to wait for pipes that a process outside the program's group still holds. */
const PIPE_PATIENCE_MS = 500;

function killGroup({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // Nothing was left to kill.
  }
}

function start({ argv, limits, cwd, sandbox }: Job, input: Uint8Array, folder: string): ChildProcess {
  const [inputFile, scratch] = [join(folder, 'input'), join(folder, 'scratch')];
  writeFileSync(inputFile, input);
  mkdirSync(scratch);
  // The shell raises the stack limit as far as it may, which Node cannot do for a child.
  const raiseStack = `ulimit -s ${Math.ceil(limits.memoryMb * 1024)} 2>/dev/null || ulimit -s "$(ulimit -H -s)"; exec "$@"`;
  const line = process.platform === 'win32' ? argv : ['/bin/sh', '-c', raiseStack, 'sh', ...argv];
  const [command, ...args] = sandbox ? sandboxed(line, sandbox, { scratchBytes: limits.scratchBytes, cwd }) : line;
  const stdin = openSync(inputFile, 'r');
  try {
    const env = sandbox ? SANDBOX_ENVIRONMENT : process.env;
    return spawn(command, args, {
      cwd: cwd ?? scratch,
      env,
      stdio: [stdin, 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
    });
  } finally {
    closeSync(stdin);
  }
}

function observe(child: ChildProcess, { argv, limits }: Job): Promise<Execution> {
  const started = performance.now();
  const stdout: Buffer[] = [];
  let stdoutLength = 0;
  let stderr = Buffer.alloc(0);
  let ending: Ending = 'itself';
  let timeMs = 0;
  const end = (reason: Ending): void => {
    if (ending === 'itself') ending = reason;
    killGroup(child);
  };
  let timer = setTimeout(end, cpuCutoffSeconds(limits) * 1000, 'cpu');
  child.stdout?.on('data', (chunk: Buffer) => {
    if (stdoutLength <= limits.outputBytes) stdout.push(chunk);
    if ((stdoutLength += chunk.length) > limits.outputBytes) end('output');
  });
  child.stderr?.on('data', (chunk: Buffer) => (stderr = Buffer.concat([stderr.subarray(-KEPT_STDERR), chunk])));
  child.on('exit', () => {
    timeMs = performance.now() - started;
    clearTimeout(timer);
    killGroup(child);
    timer = setTimeout(() => child.stdio.forEach((stream) => stream?.destroy()), PIPE_PATIENCE_MS);
  });
  return new Promise<Execution>((resolve, reject) => {
    child.on('error', (error) => reject(new SystemError(`cannot start ${argv[0]}: ${causeOf(error)}`)));
    child.on('close', (code, signal) => {
      resolve({
        ending,
        exitCode: code ?? 0,
        signal,
        runnable: true,
        timeMs,
        memoryKb: null,
        stdout: Buffer.concat(stdout),
        stderr,
      });
    });
  }).finally(() => clearTimeout(timer));
}

/** Runs a job straight from Node, for machines with no launcher: time is wall-clock and memory is unknown. */
export function plainExecutor(job: Job): Executor {
  let running: { child: ChildProcess; finished: Promise<Execution> } | undefined;
  const kill = (): void => running && killGroup(running.child);
  return {
    async execute(input: Uint8Array): Promise<Execution> {
      const folder = createTemporaryFolder();
      process.on('exit', kill);
      try {
        const child = start(job, input, folder);
        running = { child, finished: observe(child, job) };
        return await running.finished;
      } finally {
        running = undefined;
        process.off('exit', kill);
        removeTemporaryFolder(folder);
      }
    },
    async close(): Promise<void> {
      kill();
      await running?.finished.catch(() => undefined);
    },
  };
}
