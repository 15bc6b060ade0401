import { chmodSync, existsSync, readdirSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, vi } from 'vitest';
import { textOf } from '../../../src/run/execute/job.js';
import { openRunner } from '../../../src/run/execute/runner.js';
import { findLauncher } from '../../../src/run/execute/launcher/find-launcher.js';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, PRINTS_SAMPLE_PLAN, until, workspace } from '../../support/workspace.js';

const native = testWith('gcc', 'linux');
const limits = { cpuSeconds: 20, memoryMb: 128, outputBytes: 2 ** 23, scratchBytes: 2 ** 24 };
const shell = (line) => ({ argv: ['/bin/sh', '-c', line], limits });
const withExecutor = (job, use) => openRunner({ languages: [], limits }).withExecutor(job, use);
const all = (job, inputs) =>
  withExecutor(job, (execute) => Promise.all(inputs.map((input) => execute(Buffer.from(input)))));

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('requests that are sent ahead', () => {
  native('each get their own reply, whatever its size', async () => {
    const inputs = [0, 1, 70_000, 5, 3_000_000, 0, 200_000, 9].map((length, at) => String(at).repeat(length));
    const runs = await all(shell('cat; printf end >&2'), inputs);
    expect(runs.map(({ stdout }, at) => textOf(stdout) === inputs[at])).not.toContain(false);
    expect(runs.map(({ stderr }) => textOf(stderr))).toEqual(inputs.map(() => 'end'));
  });

  native("do not show one run's large output in the next one's memory", async () => {
    const [before, , after] = await all(shell('read size; [ $size = 0 ] || head -c $size /dev/zero'), [
      '0',
      '8000000',
      '0',
    ]);
    expect(after.memoryKb).toBeLessThan(before.memoryKb + 2048);
  });
});

describe('the cached launcher', () => {
  function ownCache() {
    const place = workspace();
    vi.stubEnv('BLACKOUT_CACHE_DIR', place.path('cache'));
    return place;
  }

  native('is made again after any damage, and is marked as used', async () => {
    ownCache();
    for (const damage of [
      (path) => truncateSync(path, 5000),
      (path) => writeFileSync(path, Buffer.alloc(statSync(path).size)),
      (path) => chmodSync(path, 0o600),
    ]) {
      damage(findLauncher().path);
      expect(textOf((await all(shell('cat'), ['whole']))[0].stdout)).toBe('whole');
    }
    utimesSync(findLauncher().path, 1, 1);
    expect(statSync(findLauncher().path).mtimeMs).toBeGreaterThan(1000);
  });

  native('is made again when the cache is removed during a run', async () => {
    const { path } = ownCache();
    // The file that it leaves makes each run need a new launcher.
    await withExecutor(shell('cat; touch left'), async (execute) => {
      await execute(Buffer.from('first'));
      rmSync(path('cache'), { recursive: true });
      expect(textOf((await execute(Buffer.from('second'))).stdout)).toBe('second');
    });
    expect(readdirSync(path('cache/launcher'))).toHaveLength(1);
  });

  native('is started again if it is killed once, and is a fault of the judge if that goes on', async () => {
    const once = workspace().path('once');
    const [run] = await all(shell(`mkdir ${once} && kill -9 $PPID; cat`), ['answer']);
    expect(textOf(run.stdout)).toBe('answer');
    await expect(all(shell('kill -9 $PPID'), [''])).rejects.toThrow('the launcher stopped: SIGKILL');
  });
});

describe('a full disk is exit 2', () => {
  /** Grades with a small file system of its own at `folder`, which the variable names. */
  async function gradeWithSmall(variable, bytes, line) {
    const { exec, path } = workspace({ 'small/.keep': '' });
    const mount = ['bwrap', '--dev-bind', '/', '/', '--size', String(bytes), '--tmpfs', path('small')];
    const grade = [process.execPath, BLACKOUT, 'grade', '--tests', 'one', '--cmd', line];
    findLauncher();
    return exec([...mount, ...grade], { env: { [variable]: path('small') } });
  }
  const full = { code: 2, stdout: '', stderr: expect.stringContaining('the disk is full') };

  testWith('gcc', 'sandbox')('when the launcher is built', async () =>
    expect(await gradeWithSmall('BLACKOUT_CACHE_DIR', 8192, 'echo 0')).toMatchObject(full),
  );

  testWith('gcc', 'sandbox')('when a program cannot write a small scratch file', async () =>
    expect(await gradeWithSmall('TMPDIR', 65_536, 'head -c 100000 /dev/zero >$TMPDIR/a')).toMatchObject(full),
  );
});

describe('a pause', () => {
  /** Stops the processes that `whom` chooses for longer than any limit, while the program waits for a moment. */
  async function pausedVerdict(whom, env) {
    const place = workspace();
    const program = `echo $PPID $$ >ids.new; /bin/mv ids.new ids; /bin/sleep 0.2; /bin/cat one/a.ans`;
    const flags = ['--tests', 'one', '--json', '--time-limit', '1.5'];
    const run = place.start(['grade', '--cmd', program, ...flags], { env: env?.(place) });
    await until(() => existsSync(place.path('ids')));
    const ids = whom(run.child.pid, place.read('ids').split(' ').map(Number));
    try {
      ids.forEach((id) => process.kill(id, 'SIGSTOP'));
      await sleep(4500);
    } finally {
      ids.toReversed().forEach((id) => process.kill(id, 'SIGCONT'));
    }
    return JSON.parse((await run.ended).stdout).tests[0].verdict;
  }
  const noCompiler = ({ path }) => ({ PATH: '', BLACKOUT_CACHE_DIR: path('cache') });
  const everything = (judge, others) => [...new Set([judge, ...others])];

  native('makes no verdict: Ctrl-Z and sleep, with the launcher and without', async () => {
    const verdicts = await Promise.all(
      [(judge) => [judge], everything].flatMap((whom) => [pausedVerdict(whom), pausedVerdict(whom, noCompiler)]),
    );
    expect(verdicts).toEqual(['accepted', 'accepted', 'accepted', 'accepted']);
  });

  testWith('linux')('does not let a slow program pass where time is wall-clock', async () => {
    const place = workspace({
      'a.js': `require('fs').writeFileSync('started', ''); setTimeout(() => { ${PRINTS_SAMPLE_PLAN} }, 2500)`,
    });
    const flags = ['--tests', 'one', '--json', '--time-limit', '2'];
    const run = place.start(['grade', '--cmd', `"${process.execPath}" a.js`, ...flags], { env: noCompiler(place) });
    await until(() => existsSync(place.path('started')));
    run.child.kill('SIGSTOP');
    await sleep(3500);
    run.child.kill('SIGCONT');
    expect(JSON.parse((await run.ended).stdout).tests[0].verdict).toBe('time-limit');
  });
});
