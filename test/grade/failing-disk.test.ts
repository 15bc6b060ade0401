import { rmSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { Random } from '../../src/problem/generate/random.js';
import { packagePath } from '../../src/system/package.js';
import { SWEEP, testWith } from '../support/tools.js';
import { BLACKOUT, SAMPLE_PLAN, workspace } from '../support/workspace.js';

const FILES = {
  'class/ann/main.c':
    '#include <stdio.h>\n#include "plan.h"\nint main() { printf(START); FILE *f = fopen("end.dat", "r"); for (int c; (c = fgetc(f)) > 0;) putchar(c); }',
  'class/ann/plan.h': '#define START "3 1 3 2 2 "',
  'class/ann/end.dat': '4 3',
  'class/bob.zip': zipSync({ 'a.out': Buffer.from(SAMPLE_PLAN) }),
  'marks.csv': 'old marks',
};

/** Each call site fails once, for whichever command reaches it first. A sweep fails every call. */
const sitesTried = new Set();

for (const [args, submissions] of [
  [['grade', 'class/ann/main.c', '--keep', 'kept'], 1],
  [['batch', 'class', '--no-sandbox', '--journal', 'journal'], 2],
]) {
  testWith('gcc')(`${args[0]} ends with the right scores or exit 2, whichever file operation fails`, async () => {
    const { exec, write, read, path } = workspace(FILES);
    const random = new Random(1);
    const run = (at) => {
      for (const name of ['kept', 'journal']) rmSync(path(name), { recursive: true, force: true });
      write({ 'marks.csv': FILES['marks.csv'] });
      const env = {
        FAIL_AT: String(at),
        FAIL_CODE: random.pick(['EIO', 'ENOSPC', 'EMFILE']),
        BLACKOUT_CACHE_DIR: path('cache'),
      };
      const preload = ['--require', packagePath('test', 'support', 'failing-disk.cjs')];
      return exec(
        [
          process.execPath,
          ...preload,
          BLACKOUT,
          ...args,
          '--tests',
          'one',
          '--jobs',
          '1',
          '--json',
          '--csv',
          'marks.csv',
        ],
        { env },
      );
    };
    await run(0);
    // With the launcher made, and the program not, each run compiles and stores a build.
    const cold = () => rmSync(path('cache/builds-v2'), { recursive: true, force: true });
    cold();
    await run(0);
    const operations = JSON.parse(read('operations.json'));
    expect(operations.length).toBeGreaterThan(30);

    const faults = [];
    for (const [at, stack] of operations.entries()) {
      const site = stack.slice(0, 3).join();
      if (sitesTried.has(site) && !SWEEP) continue;
      sitesTried.add(site);
      cold();
      const { code, stdout, stderr } = await run(at + 1);
      const report = stdout ? JSON.parse(stdout) : undefined;
      const scores = (report?.submissions ?? (report ? [report] : [])).map(({ score }) => score);
      const isRight = code === 0 ? scores.length === submissions && read('marks.csv').includes('100') : code === 2;
      const blames = scores.some((score) => score !== 100) || report?.skipped?.some(({ cause }) => cause !== 'judge');
      const isWhole =
        /^old marks$|^\ufeff[^]*\r\n$/.test(read('marks.csv')) &&
        Object.keys(FILES)
          .slice(0, 3)
          .every((name) => read(name) === FILES[name]);
      if (!isRight || blames || !isWhole || /^\s+at /m.test(stderr))
        faults.push(`exit ${code}, scores ${scores}: ${stderr}`);
    }
    expect(faults).toEqual([]);
  });
}
