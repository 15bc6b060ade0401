import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../../src/cli/command-list.js';
import { FLAGS } from '../../../src/cli/flags/flags.js';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { crashes, program } from '../../support/fake-programs.js';
import { bundled, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const place = workspace({
  'late.out': '4\n1 3\n0 0\n2 2\n4 3\n',
  'bad.out': '2\n1 3\n1 x\n',
  'bad.in': '5 2 1\n0 0',
  'main.js': program(SAMPLE_PLAN),
  'crash.js': crashes(),
  'weak.js': program('0'),
  'big.in': bundled('s5-09.in'),
  'big.out': bundled('s5-09.ans'),
});
const run = (line, options) => place.blackout(line.split(' ').filter(Boolean), options);

describe('exit codes', () => {
  test.each([
    [0, 'check one/a.in one/a.ans'],
    [0, 'check one/a.in late.out'],
    [0, 'grade main.js --tests one --min-score 100'],
    [0, 'grade weak.js --tests one'],
    [0, '--version'],
    [0, '-v'],
    [1, 'check one/a.in bad.out'],
    [1, 'check one/a.in late.out --min-score 1'],
    [1, 'grade crash.js --tests one'],
    [1, 'grade weak.js --tests one --min-score 0.5'],
    [1, 'replay one/a.in bad.out'],
  ])('%i for %s', async (code, line) => expect((await run(line)).code).toBe(code));

  test.each([
    ['chekc a b', 'did you mean check?'],
    ['grade main.js --min-scor 3', 'did you mean --min-score?'],
    ['batch one --no-sandbx', 'did you mean --no-sandbox?'],
    ['export katis out', 'did you mean kattis?'],
    ['check one/a.in', 'check needs <output>'],
    ['solve a b', '"b" is one argument too many'],
    ['run main.js', 'use "blackout grade"'],
    ['test', 'use "blackout grade"'],
    ['grade main.js --test s2-3', 'did you mean s2-03?'],
    ['replay s2-3 main.js', 'did you mean s2-03?'],
    ['completion fish', 'choose bash or zsh'],
    ['grade main.js --cmd x', 'not both'],
    ['grade main.js --subtask 6', '--subtask needs a whole number from 1 to 5, not "6"'],
    ['grade main.js --time-limit soon', '--time-limit needs a number above 0'],
    ['grade main.js --shard 3/2', '--shard needs I/N'],
    ['grade main.js --tests', '--tests needs a folder'],
    ['grade main.js --tests one --subtask 2', 'one has no tests of subtask 2'],
    ['grade main.js --tests nowhere', 'nowhere: no such file or folder'],
    ['grade nowhere.cpp', 'nowhere.cpp: no such file or folder'],
    ['grade late.out', 'use "blackout check"'],
    [`grade --cmd ${program({ exitCode: 127, stderr: 'sh: pyhton: not found' })} --tests one`, 'pyhton: not found'],
    ['grade main.js --csv weak.js', 'weak.js does not look like a report'],
    ['grade main.js --csv one', 'it is a folder'],
    ['check bad.in late.out', 'bad.in:2: expected a square of row 0'],
    ['check one/a.in late.out bad.out', 'the answer is not a valid plan: bad.out:3'],
    ['check one/a.in one', 'it is a folder'],
    ['check - -', 'only one of the files'],
    ['grade main.js s1-02', 'name it with --test'],
    ['grade main.js --tests s1-02', 'use --test s1-02'],
    ['grade main.js --test s9-*', 'has no test s9-*'],
    ['grade main.js --sanitize', 'needs the source of a C or C++ program'],
    ['stress main.js --save main.js/found', 'main.js/found: a part of the path is not a folder'],
    ['init --language cobol', 'choose cpp, c, python'],
    ['generate', 'give one --subtask'],
  ])('2 for %s, with one clear message', async (line, cause) => {
    const { code, stdout, stderr } = await run(line);
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining(cause)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe('check', () => {
  test('says where a T-Rex gets out, and which drop was late', async () =>
    expect((await run('check one/a.in late.out')).stdout).toMatchInlineSnapshot(`
      "partial 0%: captured 0 of 1 T-Rex; the reference captures 1
        T-Rex 1 (column 2, row 3): gets out in hour 4 from column 2, row 0
          the drop on column 2, row 2 is on its route, 1 hour too late (hour 2)
      The reference captures 1 (proven optimal).
      "
    `));

  test('shows the bad line', async () =>
    expect((await run('check one/a.in bad.out')).stdout).toMatchInlineSnapshot(`
    "invalid 0%: bad.out:3: expected the row of drop 2 of 2 (0 to 4), found "x"
      1 │ 2
      2 │ 1 3
    > 3 │ 1 x
    "
  `));

  testWith('linux')('stops reading an endless output', async () =>
    expect((await run('check one/a.in /dev/zero')).stdout).toContain('8 MiB'),
  );
});

describe('replay', () => {
  test('prints a plain frame', async () =>
    expect((await run('replay one/a.in late.out --hour 2')).stdout.split('\n\n')[0]).toMatchInlineSnapshot(`
      "Hour 2 of 4  2 drops an hour
        0 1 2 3 4
      0 ~ # . . .
      1 . . @ . .
      2 . o ! # .
      3 . ~ T o *
      4 . # # # ."
    `));

  test('prints every hour into a pipe, and a 30 × 30 park fits 80 columns', async () => {
    const { stdout } = await run('replay big.in big.out');
    expect(stdout.match(/^Hour \d+/gm).slice(0, 3)).toEqual(['Hour 0', 'Hour 1', 'Hour 2']);
    expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });
});

describe('flags', () => {
  test("the manual's table has every flag, with the commands that take it, and no other", async () => {
    const takers = {};
    for (const [name, load] of COMMANDS)
      for (const flag of (await load()).command.flags) (takers[flag] ??= []).push(name);
    const rows = readFileSync(packagePath('docs', 'commands.md'), 'utf8').matchAll(/^\| `--([\w-]+)[^|]*\|([^|]*)\|/gm);
    expect(Object.fromEntries([...rows].map(([, flag, names]) => [flag, names.trim().split(', ')]))).toEqual(takers);
    expect(Object.keys(takers).toSorted()).toEqual(Object.keys(FLAGS).toSorted());
  });
});

test.each([...COMMANDS])('%s has help whose examples can be pasted', async (name, load) => {
  const { stdout } = await run(`${name} --help`);
  const { flags, examples } = (await load()).command;
  for (const flag of flags) expect(stdout).toContain(`--${flag}`);
  for (const [words] of examples) expect(stdout.split('\n')).toContain(`  blackout ${name} ${words}`.trimEnd());
});
