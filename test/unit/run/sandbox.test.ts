// What the sandbox is asked for. test/system/run/sandbox.test.ts shows that bubblewrap gives it.
import { describe, expect, test, vi } from 'vitest';
import { chooseGuards, listGuards, sandboxWeakness } from '../../../src/run/execute/bubblewrap.js';
import { buildEnvironment } from '../../../src/run/execute/environment.js';
import { planProcess, ROOT_FOLDER } from '../../../src/run/execute/processes.js';
import { wrapInSandbox } from '../../../src/run/execute/sandbox.js';
import { packagePath } from '../../../src/system/package.js';
import { crashes, failsToCompile, machine, program } from '../../support/fake-programs.js';
import { testWith } from '../../support/tools.js';
import { batch } from '../../../src/index.js';
import { SAMPLE_PLAN, workspace } from '../../support/workspace.js';

describe('a run', () => {
  const newClass = () =>
    workspace({
      'class/ann/main.c': `int main() { ${failsToCompile()} }`,
      'class/bob/a.py': crashes(),
      'class/bob/b.py': program(SAMPLE_PLAN),
      'class/cat/solve': `#!/bin/sh\n${crashes()}`,
      'late.py': program(SAMPLE_PLAN),
    });

  test.each([
    ['batch class', true],
    ['batch class --no-sandbox', false],
    ['grade class/bob --sandbox', true],
    ['grade class/ann', false],
    ['grade --cmd=solve --sandbox', true],
    ['replay a class/cat --sandbox', true],
  ])('of %s has all its jobs in the sandbox: %s', async (line, sandboxed) => {
    await newClass().blackout([...line.split(' '), '--tests', 'one']);
    const jobs = [...machine.compiles, ...machine.runs];
    expect(new Set(jobs.map(({ sandbox }) => sandbox !== undefined))).toEqual(new Set([sandboxed]));
  });

  test("of the library's batch is sandboxed by default", async () => {
    const { path } = newClass();
    await batch([path('class')], { tests: path('one') });
    expect(new Set(machine.runs.map(({ sandbox }) => sandbox !== undefined))).toEqual(new Set([true]));
  });

  test('in the sandbox suggests only a command that is sandboxed too, and looks for no package outside', async () => {
    const { blackout, path } = workspace({ 'a.js': crashes("Error: Cannot find module 'mine'"), 'lib/mine.js': '' });
    const { stdout } = await blackout(['grade', 'a.js', '--tests', 'one', '--sandbox'], {
      env: { NODE_PATH: path('lib') },
    });
    expect(stdout).toMatch(/blackout grade .* --sandbox\n/);
    expect(stdout).not.toContain('NODE_PATH');
  });

  test('hides the tests, the class, and each file that the command names', async () => {
    await newClass().blackout('batch class --tests one --csv marks.csv --journal log --pick cat=late.py'.split(' '));
    expect(machine.runs[0].sandbox.hidden).toEqual(
      expect.arrayContaining(['one', 'class', 'marks.csv', 'log', 'late.py']),
    );
  });

  test("shows no job a student's own folder, and lets no program write", async () => {
    const { blackout, path } = newClass();
    await blackout(['batch', 'class', '--tests', 'one']);
    const shown = [...machine.compiles, ...machine.runs].flatMap(({ job }) => [
      job.readable,
      job.writable,
      job.cwd,
      job.files,
    ]);
    expect(shown.flat().filter((place) => place?.startsWith(path('')))).toEqual([]);
    expect(machine.runs.length).toBeGreaterThan(0);
  });

  test("probes its tools away from the submission's folder", async () => {
    machine.answers.python3 = vi.fn(() => 'version 1');
    await newClass().blackout(['grade', 'late.py', '--tests', 'one', '--sandbox']);
    expect(machine.answers.python3.mock.calls.map(([, cwd]) => cwd)).toEqual([ROOT_FOLDER]);
  });

  testWith('linux')("does not let a #! line borrow a classmate's program", async () => {
    const { json, path, write } = workspace({ 'class/ann/solve': `#!/bin/sh\n${program(SAMPLE_PLAN)}` });
    write({ 'class/bob/copy': `#!${path('class/ann/solve')}\n` });
    machine.missing = ['solve'];
    expect((await json(['batch', 'class', '--tests', 'one'])).skipped).toMatchObject([
      {
        submission: 'bob',
        cause: 'submission',
        reason: expect.stringContaining('its interpreter solve is not on PATH'),
      },
    ]);
  });
});

describe("bubblewrap's command line", () => {
  const lineFor = (job, hidden = []) =>
    ` ${wrapInSandbox({ argv: ['program'], ...job }, { bubblewrap: machine.bubblewrap, hidden }, { folderBytes: 99, asInit: true }).join(' ')} `;

  testWith('linux')('has every guard', () => {
    const guards = [
      ...['ipc', 'pid', 'net', 'uts', 'user'].map((space) => `--unshare-${space}`),
      ...['/scratch', '/tmp', '/dev/shm'].map((folder) => `--size 99 --tmpfs ${folder}`),
      ...['/proc', '/dev', '/'].map((folder) => `--remount-ro ${folder}`),
      '--die-with-parent',
      '--new-session',
      '--cap-drop ALL',
      '--disable-userns',
      '--as-pid-1',
      '--uid 1000',
      '--ro-bind /usr /usr',
      '-- program',
    ];
    const line = lineFor({});
    expect(guards.filter((guard) => !line.includes(` ${guard} `))).toEqual([]);
    expect(line).not.toMatch(/ --bind | \/etc | \/etc\/(passwd|shadow) /);
  });

  testWith('linux')('covers what is hidden inside a visible folder, and the home, the cache and the judge', () => {
    const { path } = workspace({
      'tools/home/a': '',
      'tools/cache/a': '',
      'tools/tests/a': '',
      'tools/marks': '',
      'tools/open/a': '',
    });
    vi.stubEnv('HOME', path('one'));
    vi.stubEnv('BLACKOUT_CACHE_DIR', path('tools/cache'));
    const line = lineFor({ readable: [path('tools'), path('one'), packagePath()] }, [
      path('tools/tests'),
      path('tools/marks'),
    ]);
    expect(line).toContain(`--ro-bind ${path('tools')} ${path('tools')} `);
    expect(line).toContain(`--ro-bind /dev/null ${path('tools/marks')} `);
    for (const folder of [path('tools/cache'), path('tools/tests'), packagePath()])
      expect(line).toMatch(new RegExp(`--tmpfs ${folder} .*--remount-ro ${folder} `));
    expect(line).not.toContain(path('one'));
  });

  testWith('linux')(
    "has the job's variables and files, which bubblewrap itself does not get and the job cannot change",
    () => {
      const job = { argv: ['program'], env: { LD_PRELOAD: 'mine' }, cwd: '/work', files: '/data' };
      const { argv, ...rest } = planProcess(
        job,
        { bubblewrap: machine.bubblewrap, hidden: [] },
        { scratch: '/scratch' },
      );
      expect(rest).toEqual({ cwd: ROOT_FOLDER, env: {} });
      expect(argv.join(' ')).toMatch(/^bwrap .* --ro-bind \/data \/originals .* --setenv LD_PRELOAD mine /);
    },
  );

  testWith('linux')('never makes a folder where a job could have left a link', () => {
    const { path } = workspace();
    expect(lineFor({ cwd: path('one/src'), writable: [path('one')] })).not.toContain('--dir');
    expect(lineFor({ cwd: path('one') })).toContain('--dir');
  });
});

test.each([
  ['a program', false, false, undefined],
  ['a program in the sandbox', false, true, undefined],
  ['a command', true, false, 'mine'],
  ['a command in the sandbox', true, true, undefined],
])("%s sees the user's variables only if it is theirs and unsandboxed", (_, isCommand, sandboxed, seen) => {
  vi.stubEnv('PYTHONPATH', 'mine');
  const { PYTHONPATH, EXTRA } = buildEnvironment({ isCommand, env: { EXTRA: 'extra' } }, '/scratch', sandboxed);
  expect([PYTHONPATH, EXTRA]).toEqual([seen, 'extra']);
});

describe('the guards', () => {
  const guardsFor = (uid, refuses, isSetuid = false) => chooseGuards(listGuards('bwrap', uid, isSetuid), refuses);
  const noNamespaces = ({ unsharesUser }) => (unsharesUser ? 'No permissions' : undefined);

  test('are the strongest that work', () => {
    expect(guardsFor(1000, () => undefined)).toMatchObject({
      limitsFolderSize: true,
      disablesUserns: true,
      unsharesUser: true,
    });
    expect(guardsFor(1000, ({ limitsFolderSize }) => (limitsFolderSize ? 'Unknown option' : undefined))).toMatchObject({
      limitsFolderSize: false,
      unsharesUser: true,
    });
    expect(guardsFor(1000, noNamespaces).unsharesUser).toBe(false);
    expect(guardsFor(65534, () => undefined, true).unsharesUser).toBe(false);
  });

  test("never leave root's programs running as root", () =>
    expect(() => guardsFor(0, noNamespaces)).toThrow(/No permissions.*Docker.*Ubuntu/));

  test('need a bubblewrap that is new enough', () =>
    expect(() => guardsFor(0, () => 'Unknown option')).toThrow('too old'));

  test('that are left out are all named', () =>
    expect(sandboxWeakness({ limitsFolderSize: false, disablesUserns: false }, false)).toMatch(
      /no size limit.*not filtered.*user namespaces/,
    ));
});
