import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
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
const LANES = Math.min(availableParallelism(), 4);
const PRELOAD = ['--require', packagePath('test', 'support', 'failing-disk.cjs')];

/** A folder in which a command is run again and again, with its launcher made and its program not. */
async function openLane(args) {
  const { exec, write, read, path } = workspace(FILES);
  const run = (at, code) => {
    for (const name of ['kept', 'journal', 'cache/builds-v2']) rmSync(path(name), { recursive: true, force: true });
    write({ 'marks.csv': FILES['marks.csv'] });
    const env = { FAIL_AT: String(at), FAIL_CODE: code, BLACKOUT_CACHE_DIR: path('cache') };
    const flags = ['--tests', 'one', '--jobs', '1', '--json', '--csv', 'marks.csv'];
    return exec([process.execPath, ...PRELOAD, BLACKOUT, ...args, ...flags], { env });
  };
  await run(0);
  await run(0);
  return { run, read, operations: JSON.parse(read('operations.json')) };
}

/** What is wrong with a run in which one operation failed, if anything is. */
function describeFault({ code, stdout, stderr }, read, submissions) {
  const report = stdout ? JSON.parse(stdout) : undefined;
  const scores = (report?.submissions ?? (report ? [report] : [])).map(({ score }) => score);
  const isRight = code === 0 ? scores.length === submissions && read('marks.csv').includes('100') : code === 2;
  const blames = scores.some((score) => score !== 100) || report?.skipped?.some(({ cause }) => cause !== 'judge');
  const isWhole =
    /^old marks$|^\ufeff[^]*\r\n$/.test(read('marks.csv')) &&
    Object.keys(FILES)
      .slice(0, 3)
      .every((name) => read(name) === FILES[name]);
  return isRight && !blames && isWhole && !/^\s+at /m.test(stderr) ? [] : [`exit ${code}, scores ${scores}: ${stderr}`];
}

for (const [args, submissions] of [
  [['grade', 'class/ann/main.c', '--keep', 'kept'], 1],
  [['batch', 'class', '--no-sandbox', '--journal', 'journal'], 2],
]) {
  testWith('gcc')(`${args[0]} ends with the right scores or exit 2, whichever file operation fails`, async () => {
    const lanes = await Promise.all(Array.from({ length: LANES }, () => openLane(args)));
    const [{ operations }] = lanes;
    expect(operations.length).toBeGreaterThan(30);

    const random = new Random(1);
    const waiting = [];
    for (const [at, stack] of operations.entries()) {
      const site = stack.slice(0, 3).join();
      if (SWEEP || !sitesTried.has(site)) waiting.push([at + 1, random.pick(['EIO', 'ENOSPC', 'EMFILE'])]);
      sitesTried.add(site);
    }
    const faults = [];
    const workThrough = async ({ run, read }) => {
      while (waiting.length > 0) faults.push(...describeFault(await run(...waiting.shift()), read, submissions));
    };
    await Promise.all(lanes.map(workThrough));
    expect(faults).toEqual([]);
  });
}

test("batch lists each student's folder once", async () => {
  const { exec, read } = workspace({ 'class/ann/a.out': SAMPLE_PLAN, 'class/bob/a.out': SAMPLE_PLAN });
  const spy = `const fs = require('node:fs');
    const { readdirSync } = fs;
    fs.readdirSync = (path, options) => (fs.appendFileSync('listed', path + '\\n'), readdirSync(path, options));
    process.argv.splice(1, 0, 'blackout');
    require(${JSON.stringify(BLACKOUT)});`;
  expect(await exec([process.execPath, '-e', spy, 'batch', 'class', '--tests', 'one'])).toMatchObject({ code: 0 });
  expect(
    read('listed')
      .match(/\b(ann|bob)$/gm)
      .toSorted(),
  ).toEqual(['ann', 'bob']);
});
