// Stands in for src/run/execute/host.ts in the unit tests. Every tool is installed, and no job starts a process.
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isWithin } from '../../src/system/paths.js';
import { machine, programsIn } from './fake-programs.js';

const ENDS_WELL = { ending: 'itself', exitCode: 0, signal: null, runnable: false, timeMs: 1, memoryKb: 1000 };

const isFile = (path) => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
const textOf = (paths) => paths.map((path) => readFileSync(path, 'utf8')).join('\n');

/** "Compiles" by joining the sources that the command line names. Only a compiler's job has writable folders. */
function compile(job, sandbox) {
  const [sourceFolder, build] = job.writable;
  const paths = job.argv.map((word) => resolve(job.cwd, word));
  const files = paths.filter((path) => isWithin(sourceFolder, path) && isFile(path));
  const sources = files.map((path) => relative(job.cwd, path).replaceAll('\\', '/'));
  machine.compiles.push({ job, sandbox, sources });
  if (machine.everyCompile) return machine.everyCompile;
  const text = textOf(files);
  const errors = programsIn(text).flatMap((one) => one.compile?.(sources) ?? []);
  if (errors.length > 0) return { exitCode: 1, stderr: errors.join('\n') };
  for (const name of ['program', 'program.exe', 'main.js']) writeFileSync(join(build, name), text, { mode: 0o755 });
  writeFileSync(join(build, 'package.json'), '{}');
  return {};
}

/** Runs the first program in the command line, the build, or a file that the command line names. */
function run(job, sandbox, input) {
  machine.runs.push({ job, sandbox });
  const builds = (job.readable ?? []).filter((path) => !isFile(path)).map((folder) => join(folder, 'program'));
  const files = [...builds, job.argv.at(-1)].filter(isFile);
  const behaviour = machine.everyRun ?? programsIn(job.argv.join(' ') + textOf(files))[0]?.run ?? {};
  return typeof behaviour === 'function' ? behaviour(Buffer.from(input).toString(), job) : behaviour;
}

function newExecutor(job, sandbox, isMeasured) {
  let queue = Promise.resolve();
  const executeNow = async (input) => {
    await nextTurn();
    const outcome = await (job.writable ? compile(job, sandbox) : run(job, sandbox, input));
    const { stdout = '', stderr = '', ...rest } = typeof outcome === 'string' ? { stdout: outcome } : outcome;
    const streams = { stdout: Buffer.from(stdout), stderr: Buffer.from(stderr) };
    return { ...ENDS_WELL, ...(!isMeasured && { memoryKb: null }), ...rest, ...streams };
  };
  return {
    execute: (input) => (queue = queue.then(() => executeNow(input))),
    close: () => queue.catch(() => undefined),
  };
}

const tools = {
  findCommand(command) {
    if (machine.missing.includes(basename(command))) return undefined;
    const folder = join(process.env.BLACKOUT_TEST_FOLDER, 'fake-tools', 'bin');
    const path = join(folder, basename(command));
    mkdirSync(folder, { recursive: true });
    if (!isFile(path)) writeFileSync(path, '');
    return path;
  },
  ask(command, args, cwd) {
    const answer = machine.answers[basename(command)] ?? 'version 1';
    return typeof answer === 'function' ? answer(args, cwd) : answer;
  },
};

export const host = {
  tools,
  requireBubblewrap: () => machine.bubblewrap,
  findLauncher: () => (machine.hasLauncher ? { path: 'launcher' } : { reason: 'there is no C compiler' }),
  readLimits: () => machine.limits,
  newExecutor,
};
