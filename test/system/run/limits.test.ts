import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatPark } from '../../../src/index.js';
import { testWith } from '../../support/tools.js';
import { sharedClass } from '../../support/shared-class.js';
import {
  BLACKOUT,
  fixture,
  PRINTS_SAMPLE_PLAN,
  processesNamed,
  SAMPLE,
  SAMPLE_PLAN,
  until,
  workspace,
} from '../../support/workspace.js';

const native = testWith('gcc', 'linux');
const judged = (name, ...flags) => workspace().judged([fixture(name), ...flags]);
const plan = readFileSync(fixture('plan.h'));
const filesOf = (name) => ({ [name]: readFileSync(fixture(name)), 'plan.h': plan });

/** A fixture, compiled into a folder of its own so that its processes can be told from any others. */
async function compiled(name) {
  const place = workspace();
  await place.exec(['gcc', '-o', 'program', fixture(name)]);
  return { ...place, survivors: () => processesNamed(place.path('program')) };
}

describe('memory', () => {
  const enrol = sharedClass('--tests one --no-sandbox --time-limit 10');

  native("a tiny program is not shown with the judge's memory", async () => {
    const { verdict, memoryKb } = await judged('answers.c');
    expect(verdict).toBe('accepted');
    expect(memoryKb).toBeLessThan(8 * 1024);
  });

  for (const [name, verdict] of Object.entries({
    'reserves-a-gigabyte.c': 'accepted',
    'touches-100-mb.c': 'accepted',
    'touches-129-mb.c': 'memory-limit',
    'recurses-deeply.c': 'accepted',
    'recurses-forever.c': 'memory-limit',
    'splits-memory-among-children.c': 'memory-limit',
    'shares-memory-with-a-child.c': 'accepted',
  })) {
    const row = enrol(filesOf(name));
    native(`${name} is ${verdict}`, async () => expect((await row()).tests[0].verdict).toBe(verdict));
  }

  native('a stack limit that cannot be raised is no fault', async () => {
    const { stdout } = await workspace().exec([
      'sh',
      '-c',
      'ulimit -s 8192 && exec "$@"',
      'sh',
      process.execPath,
      BLACKOUT,
      'grade',
      fixture('answers.c'),
      '--tests',
      'one',
      '--json',
    ]);
    expect(JSON.parse(stdout).score).toBe(100);
  });
});

describe('time', () => {
  const enrol = sharedClass('--tests one --no-sandbox --time-limit 0.3');

  for (const [name, message] of Object.entries({
    'spins.c': '0.3 s of CPU',
    'ends-just-over-300-ms.c': '0.3 s of CPU',
    'spins-in-a-child.c': '0.3 s of CPU',
    'sleeps.c': 'asleep or blocked',
  })) {
    const row = enrol(filesOf(name));
    native(`${name} is time-limit`, async () => {
      expect((await row()).tests[0]).toMatchObject({
        verdict: 'time-limit',
        message: expect.stringContaining(message),
      });
    });
  }

  native('far more jobs than cores cause no time-out', async () => {
    const flags = ['--subtask', '1,2,3', '--jobs', '30', '--time-limit', '0.2'];
    const { tests } = await workspace().json(['grade', fixture('spins-for-120-ms.c'), ...flags]);
    expect(new Set(tests.map(({ verdict }) => verdict))).toEqual(new Set(['partial']));
  });
});

describe('children', () => {
  native('a daemon that holds the pipe is ended after a normal exit', async () => {
    const place = await compiled('leaves-a-daemon.c');
    expect((await place.judged(['program'])).verdict).toBe('accepted');
    expect(place.survivors()).toEqual([]);
  });

  native('a child is ended after a time-out', async () => {
    const place = await compiled('spins-in-a-child.c');
    expect((await place.judged(['program', '--time-limit', '0.1'])).verdict).toBe('time-limit');
    expect(place.survivors()).toEqual([]);
  });

  native('hundreds of them are a runtime error, and all are ended', async () => {
    const place = await compiled('starts-300-children.c');
    expect(await place.judged(['program', '--time-limit', '10'])).toMatchObject({
      verdict: 'runtime-error',
      message: expect.stringContaining('processes'),
    });
    expect(place.survivors()).toEqual([]);
  });

  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGKILL', null],
  ]) {
    native(`they are ended when the judge gets ${signal}`, async () => {
      const place = await compiled('spins-in-a-child.c');
      const run = place.start(['grade', 'program', '--tests', 'one', '--time-limit', '50'], {
        env: { TMPDIR: place.path('one') },
      });
      // The launcher's command line names the program too.
      await until(() => place.survivors().length === 3);
      run.child.kill(signal);
      expect((await run.ended).code).toBe(code);
      await until(() => place.survivors().length === 0);
    });
  }
});

describe('streams', () => {
  native('a flood on stdout is output-limit', async () =>
    expect((await judged('floods-stdout.c', '--time-limit', '10')).verdict).toBe('output-limit'),
  );

  native('a flood on stderr changes nothing, and --keep saves its end', async () => {
    const place = workspace();
    expect((await place.judged([fixture('floods-stderr.c'), '--keep', 'kept'])).verdict).toBe('accepted');
    expect([place.read('kept/a.out'), place.read('kept/a.err').slice(-7)]).toEqual([SAMPLE_PLAN, 'the end']);
  });

  native('/dev/stdin can be opened', async () => expect((await judged('opens-dev-stdin.c')).verdict).toBe('accepted'));

  native('a crash names its signal, and shows stderr escaped', async () => {
    expect(await judged('segfaults.c')).toMatchObject({
      code: 'signal',
      message: 'killed by SIGSEGV (a bad memory access)',
      stderr: 'last words \\x1b[2J',
    });
  });

  native('each test gets an empty scratch folder', async () => {
    expect(
      (
        await workspace({ 'one/b.in': SAMPLE }).json([
          'grade',
          fixture('leaves-a-file.c'),
          '--tests',
          'one',
          '--jobs',
          '1',
        ])
      ).score,
    ).toBe(100);
  });

  test('a program may leave a large input unread', async () => {
    const park = formatPark({ size: 400, dropsPerHour: 1, obstacles: new Uint8Array(160_000), rexes: [] });
    expect(
      (await workspace({ 'one/a.in': park, 'one/a.ans': '0', 'a.js': 'console.log(0)' }).judged(['a.js'])).verdict,
    ).toBe('accepted');
  });
});

describe('with no C compiler', () => {
  test.each([
    [PRINTS_SAMPLE_PLAN, '20', 'accepted'],
    ['process.exit(3)', '20', 'runtime-error'],
    ['setTimeout(() => {}, 60000)', '0.2', 'time-limit'],
    ['process.stdout.write("0".repeat(9 << 20))', '20', 'output-limit'],
  ])('grading still works, and says once what is not measured (case %#)', async (program, seconds, verdict) => {
    const { blackout, path } = workspace({ 'a.js': program, 'one/b.in': SAMPLE });
    const { stdout, stderr } = await blackout(['grade', 'a.js', '--tests', 'one', '--json', '--time-limit', seconds], {
      env: { PATH: '', BLACKOUT_CACHE_DIR: path('cache') },
    });
    expect(JSON.parse(stdout).tests).toMatchObject([{ verdict, memoryKb: null }, { verdict }]);
    expect(stderr.match(/memory is not measured/g)).toHaveLength(1);
  });
});
