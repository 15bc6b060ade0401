// The limits that each job is given. test/system/run/limits.test.ts shows that the launcher enforces them.
import { describe, expect, test } from 'vitest';
import { findLowLimits } from '../../../src/run/execute/inherited-limits.js';
import { cpuCutoffSeconds, wallLimitSeconds } from '../../../src/run/execute/job.js';
import { machine, program } from '../../support/fake-programs.js';
import { planLauncher } from '../../../src/run/execute/launcher/process.js';
import { testWith } from '../../support/tools.js';
import { SAMPLE, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const MIB = 2 ** 20;

async function jobOf(name, flags = '', start = '') {
  const source = name.startsWith('--cmd=') ? {} : { [name]: `${start}\n${program(SAMPLE_PLAN)}` };
  await workspace(source).judged([name, ...flags.split(' ').filter(Boolean)]);
  return machine.runs[0].job;
}

describe('a program', () => {
  test("gets the contest's limits, or those that were asked for", async () => {
    const limitsFolderSize = { outputBytes: 8 * MIB, scratchBytes: 64 * MIB };
    expect((await jobOf('a.c')).limits).toEqual({ cpuSeconds: 1, memoryMb: 128, ...limitsFolderSize });
    machine.runs = [];
    expect((await jobOf('a.c', '--time-limit 2.5 --memory-limit 50')).limits).toEqual({
      cpuSeconds: 2.5,
      memoryMb: 50,
      ...limitsFolderSize,
    });
  });

  test.each([
    ['a.cpp', 0],
    ['a.py', 0],
    ['a.rs', 0],
    ['a.pas', 0],
    ['a.ml', 0],
    ['a.go', 16],
    ['a.cs', 32],
    ['A.java', 64],
    ['a.js', 64],
    ['a.ts', 64],
    ['a.py', 64, '#!/usr/bin/pypy3'],
    ['script', 64, '#!/usr/bin/env node'],
    ['script', 0, '#!/bin/sh'],
    ['--cmd=node a.js', 64],
  ])("in %s gets %i MB more, for its runtime's own memory", async (name, allowance, start) => {
    await jobOf(name, '--memory-limit 100', start);
    expect(machine.runs.at(-1).job.limits.memoryMb).toBe(100 + allowance);
  });

  test('has a heap as large as the limit, without that allowance', async () =>
    expect((await jobOf('A.java', '--memory-limit 100')).argv).toEqual(
      expect.arrayContaining(['-Xmx100m', '-Xmn13m']),
    ));

  test('gets 20 times the time and 16 times the memory under --sanitize', async () => {
    expect(await jobOf('a.c', '--sanitize')).toMatchObject({
      limits: { cpuSeconds: 20, memoryMb: 2048 },
      env: { ASAN_OPTIONS: expect.any(String) },
    });
    expect(machine.compiles[0].job.argv).toContain('-fsanitize=address,undefined');
  });

  test('is told that it is being judged', async () =>
    expect((await jobOf('a.py')).env).toMatchObject({ ONLINE_JUDGE: 'true', EVAL: 'true' }));

  test('is handed the clean form of the park', async () => {
    const { judged, read } = workspace({
      'one/a.in': `\ufeff${SAMPLE.replaceAll('\n', ' \r\n')}`,
      'echo.js': program((input) => input),
    });
    await judged(['echo.js', '--keep', 'kept']);
    expect(read('kept/a.out')).toBe(SAMPLE);
  });
});

test.each([
  ['a.c', 30],
  ['a.go', 120],
])("the compiler of %s gets %i s and 2 GB, whatever the program's limits", async (name, cpuSeconds) => {
  await jobOf(name, '--time-limit 0.1 --memory-limit 20');
  expect(machine.compiles[0].job.limits).toMatchObject({ cpuSeconds, memoryMb: 2048 });
});

test('a run is cut off at 1.5 times its limit, and on the wall clock far later if it waits for a core', () => {
  const limits = { cpuSeconds: 2 };
  expect([cpuCutoffSeconds(limits), wallLimitSeconds(limits, false), wallLimitSeconds(limits, true)]).toEqual([
    3, 5, 25,
  ]);
});

test.each([
  ['stack size', 128 * MIB, '-s 131071'],
  ['file size', 64 * MIB, '-f 65535'],
  ['cpu time', 30, '-t 29'],
  ['processes', 512, '-u 511'],
])("the shell's hard limit on %s is low below %i", (name, least, flag) => {
  const lowAt = (hard) =>
    findLowLimits({ cpuSeconds: 1, memoryMb: 128, scratchBytes: 64 * MIB }, `Max ${name}  1  ${hard}`);
  expect([lowAt(least - 1), lowAt(least), lowAt('unlimited')]).toEqual([[`ulimit ${flag}`], [], []]);
});

test('with no launcher, grading still works, and says once what is not measured', async () => {
  machine.hasLauncher = false;
  const { blackout } = workspace({ 'class/a.py': program(SAMPLE_PLAN), 'class/b.py': program('0') });
  const { stdout, stderr } = await blackout(['batch', 'class', '--tests', 'one', '--json']);
  expect(JSON.parse(stdout).submissions[0].tests).toMatchObject([{ verdict: 'accepted', memoryKb: null }]);
  expect(stderr.match(/memory is not measured|sandbox is weaker/g)).toEqual([
    'memory is not measured',
    'sandbox is weaker',
  ]);
});

test('the launcher is told each limit, and watches the folders where bubblewrap cannot size them', () => {
  const job = { argv: ['program'], limits: { cpuSeconds: 2, memoryMb: 100, outputBytes: 7, scratchBytes: 9 } };
  const lineIn = (sandbox) => planLauncher('launcher', job, sandbox, 'scratch').job.argv.join(' ');
  const start = 'launcher 3000000 5000000 25000000 102400 7 9 64';
  expect(
    [undefined, { bubblewrap: { limitsFolderSize: true } }, { bubblewrap: { limitsFolderSize: false } }].map(lineIn),
  ).toEqual([
    `${start} 0 scratch -- program`,
    `${start} 0 /scratch /tmp /dev/shm -- program`,
    `${start} 9 /scratch /tmp /dev/shm -- program`,
  ]);
  expect(planLauncher('launcher', job, { bubblewrap: {} }, 'scratch').options).toMatchObject({
    asInit: true,
    folderBytes: 9,
  });
});

testWith('linux')("a runtime's own stack limit is a little below the memory limit", async () =>
  expect((await jobOf('A.java', '--memory-limit 100')).argv).toContain('-Xss100000k'),
);

test('any limit of the shell on address space or data is low', () =>
  expect(findLowLimits({}, 'Max address space  1  1099511627776\nMax data size  1  1099511627776')).toEqual([
    'ulimit -v 1073741824',
    'ulimit -d 1073741824',
  ]));
