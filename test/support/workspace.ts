import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../src/system/package.js';

export const SAMPLE = '5 2 1\n0 1 0 0 0\n0 0 0 0 0\n0 0 0 1 0\n0 0 0 0 0\n0 1 1 1 0\n2 3\n';
export const SAMPLE_PLAN = '3\n1 3\n2 2\n4 3\n';
export const BLACKOUT = packagePath('dist', 'blackout.js');
export const PRINTS_SAMPLE_PLAN = `process.stdout.write(${JSON.stringify(SAMPLE_PLAN)});`;

/** The same files, moved into a folder. */
export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
export const bundled = (file) => readFileSync(packagePath('testdata', file), 'utf8');
export const fixture = (name) => packagePath('test', 'fixtures', name);
export const solution = (name) => packagePath('solutions', name);

/** Polls until `condition` holds, for at most a minute or the seconds given. */
export async function until(condition, seconds = 60) {
  for (let waited = 0; !condition(); waited++) {
    if (waited > 40 * seconds) throw new Error(`gave up waiting for ${condition}`);
    await sleep(25);
  }
}

/** The ids of the live processes whose command line has this text. */
export function processesNamed(text) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(text);
    } catch {
      return false;
    }
  });
}

let lastCall = Promise.resolve();

const IS_UNIT = process.env.BLACKOUT_TEST_TIER === 'unit';

/** Sets variables, and gives their earlier values. */
function swapVariables(values) {
  const before = Object.fromEntries(Object.keys(values).map((name) => [name, process.env[name]]));
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
  return before;
}

/** Runs the command line in this process. Calls take turns, since they share its current folder and variables. */
function callIn(folder, words, { stdout = {}, env: variables = {} } = {}) {
  const call = async () => {
    const { runCommandLine } = createRequire(import.meta.url)(
      join(process.env.BLACKOUT_TEST_FOLDER, IS_UNIT ? 'fake.cjs' : 'real.cjs'),
    );
    const run = { stdout: '', stderr: '' };
    const collect = (name) =>
      new Writable({
        write(chunk, _, done) {
          run[name] += chunk;
          done();
        },
      });
    const env = { ...process.env, NO_COLOR: '1', ...variables };
    const caller = Object.assign(new EventEmitter(), {
      env,
      stdin: {},
      stdout: Object.assign(collect('stdout'), stdout),
      stderr: collect('stderr'),
    });
    const [cwdBefore, variablesBefore] = [process.cwd(), swapVariables(variables)];
    process.chdir(folder);
    const code = await runCommandLine(words, caller).finally(() => {
      process.chdir(cwdBefore);
      swapVariables(variablesBefore);
    });
    return { ...run, code };
  };
  return (lastCall = lastCall.then(call, call));
}

/** A new folder with the sample as the test set `one`, the given files, and ways to run commands in it. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(process.env.BLACKOUT_TEST_FOLDER, 'case-'));
  const path = (name) => join(folder, name);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
  };
  write({ 'one/a.in': SAMPLE, 'one/a.ans': SAMPLE_PLAN, ...files });

  const startCommand = ([command, ...args], { env, input = '' } = {}) => {
    const child = spawn(command, args, {
      cwd: folder,
      env: { ...process.env, ...env },
      timeout: 240_000,
      killSignal: 'SIGKILL',
    });
    const run = { child, stdout: '', stderr: '', code: undefined };
    child.stdout.setEncoding('utf8').on('data', (text) => (run.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (run.stderr += text));
    child.stdin.on('error', () => undefined);
    if (input !== null) child.stdin.end(input);
    run.ended = new Promise((resolve) => child.on('close', (code) => resolve(Object.assign(run, { code }))));
    return run;
  };
  const start = (args, options) => startCommand([process.execPath, BLACKOUT, ...args], options);
  /** In this process, unless it is given an `input`, or outside the unit tests an `env`. */
  const blackout = (args, { env, input } = {}) =>
    input === undefined && (IS_UNIT || env === undefined)
      ? callIn(folder, args, { env })
      : start(args, { env, input }).ended;
  const json = async (args, options) => {
    const { stdout, stderr } = await blackout([...args, '--json'], options);
    if (!stdout) throw new Error(`no report: ${stderr}`);
    return JSON.parse(stdout);
  };
  return {
    path,
    write,
    read: (name) => readFileSync(path(name), 'utf8'),
    startCommand,
    exec: (argv, options) => startCommand(argv, options).ended,
    start,
    blackout,
    onTerminal: (args, columns = 80) => callIn(folder, args, { stdout: { isTTY: true, columns } }),
    json,
    /** The result of a program on the sample. */
    judged: async (args, options) => (await json(['grade', '--tests', 'one', ...args], options)).tests[0],
  };
}

/** The files of a test set made of bundled tests, with no manifest. */
export function setOf(folder, names) {
  return Object.fromEntries(
    names.flatMap((name) => ['in', 'ans'].map((end) => [`${folder}/${name}.${end}`, bundled(`${name}.${end}`)])),
  );
}
