import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { Random } from '../../../src/problem/generate/random.js';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { COMMANDS, describeFault, FAULT_CODES, FILES, forgetLastRun } from '../../support/disk-faults.js';
import { BLACKOUT, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

/** The unit tests fail every call that they can reach. These callers need a real launcher or compiler. */
const REAL_ONLY = /launcher|scratch|findOnPath|probe|readLimits|runCompiler|readAround|readBuild/i;
/** Each call site fails once, for whichever command reaches it first. */
const sitesTried = new Set();
const LANES = Math.min(availableParallelism(), 4);
const PRELOAD = ['--require', packagePath('test', 'support', 'failing-disk.cjs')];

/** A folder in which a command is run again and again, with its launcher made and its program not. */
async function openLane(args) {
  const place = workspace(FILES);
  const { exec, read, path } = place;
  const run = (at, code) => {
    forgetLastRun(place);
    const env = { FAIL_AT: String(at), FAIL_CODE: code, BLACKOUT_CACHE_DIR: path('cache') };
    return exec([process.execPath, ...PRELOAD, BLACKOUT, ...args], { env });
  };
  await run(0);
  await run(0);
  return { run, read, operations: JSON.parse(read('operations.json')) };
}

for (const [args, submissions] of COMMANDS) {
  testWith('gcc')(`${args[0]} ends with the right scores or exit 2, whichever file operation fails`, async () => {
    const lanes = await Promise.all(Array.from({ length: LANES }, () => openLane(args)));
    const [{ operations }] = lanes;
    expect(operations.length).toBeGreaterThan(30);

    const random = new Random(1);
    const waiting = [];
    for (const [at, stack] of operations.entries()) {
      const site = stack.slice(0, 3).join();
      if (REAL_ONLY.test(stack.join()) && !sitesTried.has(site)) waiting.push([at + 1, random.pick(FAULT_CODES)]);
      sitesTried.add(site);
    }
    expect([...sitesTried].filter((site) => REAL_ONLY.test(site)).length).toBeGreaterThan(5);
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
