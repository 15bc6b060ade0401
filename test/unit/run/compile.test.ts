import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { crashes, failsToCompile, machine, program } from '../../support/fake-programs.js';
import { SAMPLE_PLAN, under, workspace } from '../../support/workspace.js';

/** A class of one, with a cache of its own. */
function student(files) {
  const place = workspace(under('class/Ann_1_assignsubmission_file', files));
  const options = { env: { BLACKOUT_CACHE_DIR: place.path('cache') } };
  const grade = async (...flags) =>
    (await place.json(['batch', 'class', '--tests', 'one', ...flags], options)).submissions[0];
  return { ...place, grade };
}

describe('a cached build', () => {
  test('is used, and made again if it is damaged in any way', async () => {
    const { grade, path } = student({ 'a.c': program(SAMPLE_PLAN) });
    const damages = [
      () => undefined,
      (entry) => truncateSync(entry, 100),
      (entry) => writeFileSync(entry, readFileSync(entry, 'latin1').replaceAll('fake', 'fade'), 'latin1'),
      (entry) => rmSync(entry),
    ];
    const seen = [[(await grade()).score, machine.compiles.length]];
    for (const damage of damages) {
      for (const name of readdirSync(path('cache/builds-v2'))) damage(path(`cache/builds-v2/${name}`));
      seen.push([(await grade()).score, machine.compiles.length]);
    }
    expect(seen).toEqual([1, 1, 2, 3, 4].map((compiles) => [100, compiles]));
  });

  test('is not used by another compiler, or across the sandbox', async () => {
    const { grade } = student({ 'a.c': program(SAMPLE_PLAN) });
    await grade();
    await grade('--no-sandbox');
    machine.answers.gcc = 'version 2';
    await grade();
    expect(machine.compiles).toHaveLength(3);
  });
});

describe('the sources that are linked', () => {
  const needing = (part) =>
    `int main() { ${program(SAMPLE_PLAN, (sources) => (sources.includes(part) ? [] : 'undefined reference'))} }`;

  test.each([
    ['are those with no main', { 'main.c': needing('b.c'), 'b.c': '', 'gen.c': 'int main() {}' }, ['b.c']],
    [
      'include one that is named as a test, if it is needed',
      { 'main.c': needing('b_test.c'), 'b_test.c': '' },
      ['b_test.c'],
    ],
    [
      'leave out one with an error',
      { 'main.c': needing('b.c'), 'b.c': '', 'c.c': failsToCompile('./c.c:1:1: error: oops') },
      ['b.c'],
    ],
    ['leave out an earlier version', { 'main.c': needing('b.c'), 'b.c': '', 'first/b.c': '' }, ['b.c']],
  ])('%s', async (_, files, linked) => {
    expect((await student(files).grade()).score).toBe(100);
    expect(machine.compiles.findLast(({ sources }) => sources[0] === 'main.c').sources).toEqual(['main.c', ...linked]);
  });
});

test('a flood of warnings still shows the first error', async () => {
  const words = `${'./a.c:1:1: warning: take care\n'.repeat(500)}./a.c:2:1: error: oops`;
  const { compileError } = await student({ 'a.c': failsToCompile(words) }).grade();
  expect([compileError.length < 4100, compileError]).toEqual([true, expect.stringMatching(/^a\.c:2:1: error: oops/m)]);
});

test("a sanitiser's finding is given at the line of the program's own source", async () => {
  const trace = [
    'ERROR: AddressSanitizer: heap-buffer-overflow on',
    '  #0 0x1 in f lib.h:9',
    '  #1 0x2 in g ./a.c:3:7',
    '  #2 0x3 in main ./a.c:8',
  ];
  expect(await workspace({ 'a.c': crashes(trace.join('\n')) }).judged(['a.c', '--sanitize'])).toMatchObject({
    message: 'a.c:3: heap-buffer-overflow',
    stderr: expect.stringContaining('called from a.c:8'),
  });
});
