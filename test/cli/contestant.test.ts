import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/system/package.js';
import { testWith } from '../support/tools.js';
import { bundled, PRINTS_SAMPLE_PLAN, workspace } from '../support/workspace.js';

describe('init', () => {
  const { languages } = JSON.parse(readFileSync(packagePath('judge', 'languages.json'), 'utf8'));
  const FEW = ['--test', 's[25]-0[12]', '--time-limit', '20'];
  let referenceRun;
  for (const id of ['c', 'cpp', 'python', 'java', 'rust', 'javascript', 'typescript']) {
    const { tool } = languages[id];
    testWith(...(tool ? [tool.commands[0]] : []))(
      `starts ${id} with a program that the next command scores`,
      async () => {
        const { blackout, json } = workspace();
        const next = (await blackout(['init', 'mine', '--language', id])).stdout
          .trim()
          .split('\n')
          .at(-1)
          .trim()
          .split(' ');
        const { tests } = await json([...next.slice(1), ...FEW, '--strict']);
        const reference = await (referenceRun ??= json(['grade', packagePath('solutions', 'starter.js'), ...FEW]));
        expect(tests.map(({ message }) => message)).toEqual(reference.tests.map(({ message }) => message));
        expect(tests.map(({ message }) => message.startsWith('captured'))).toEqual([true, true, true, true]);
      },
    );
  }

  test('replaces nothing', async () => {
    const { blackout, read } = workspace({ 'main.py': 'mine' });
    expect((await blackout(['init', '--language', 'py'])).stdout).toMatch(/Kept +main\.py/);
    expect([read('main.py'), read('sample.in'), read('TASK.md')]).toEqual([
      'mine',
      bundled('sample.in'),
      expect.stringContaining('column comes first'),
    ]);
  });
});

describe('one test', () => {
  const place = workspace({
    'main.js': 'console.error("thinking"); console.log(0)',
    'right.js': PRINTS_SAMPLE_PLAN,
    'zero.out': '0',
    sample: bundled('s1-02.in'),
  });

  test.each([
    [['s1-02'], ['s1-02']],
    [['s1-02.in'], ['s1-02']],
    [[packagePath('testdata', 's1-02.in')], ['s1-02']],
    [
      ['s2-1?', 's1-0[12]', 's1-01'],
      ['s1-01', 's1-02', 's2-10'],
    ],
  ])('--test %j runs %j', async (wanted, names) => {
    const { tests } = await place.json(['grade', 'main.js', ...wanted.flatMap((name) => ['--test', name])]);
    expect(tests.map(({ name, stderr }) => [name, stderr])).toEqual(names.map((name) => [name, 'thinking']));
  });

  test('is explained in full, with the stderr', async () =>
    expect((await place.blackout(['grade', 'main.js', '--test', 's1-02'])).stdout).toMatch(
      /│ thinking\n[^]*T-Rex 1 \(column \d, row \d\): gets out/,
    ));

  test('is known by its name, unless a file has that name', async () => {
    const rexesOf = async (name) => (await place.json(['check', name, 'zero.out'])).rexes;
    expect(await rexesOf('s1-02')).toEqual(await rexesOf(packagePath('testdata', 's1-02.in')));
    expect(await rexesOf('sample')).toEqual(await rexesOf('s1-02'));
  });

  test('replay runs a program', async () => {
    expect(await place.blackout(['replay', 'a', 'right.js', '--tests', 'one'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Hour 2[^]*accepted 100%/),
    });
    expect((await place.blackout(['check', 's1-02', 'main.js'])).stderr).toContain('blackout replay s1-02 main.js');
  });
});

test('a mistake on every test is said once, at the end, and merge finds it too', async () => {
  const starter = readFileSync(packagePath('solutions', 'starter.js'), 'utf8');
  const { blackout, json, write } = workspace({
    'swapped.js': starter.replace('${x} ${y}', '${y} ${x}'),
    'chatty.js': `console.log("Hello");\n${starter}`,
  });
  const { stdout } = await blackout(['grade', 'chatty.js', '--subtask', '1']);
  expect([stdout.match(/found "Hello"/g).length, stdout.match(/^hint: .*debug print/gm).length]).toEqual([1, 1]);

  const args = ['grade', 'swapped.js', '--subtask', '4,5'];
  const { diagnoses } = await json(args);
  for (const shard of [1, 2])
    write({ [`${shard}.json`]: JSON.stringify(await json([...args, '--shard', `${shard}/2`])) });
  expect([diagnoses, (await json(['merge', '1.json', '2.json'])).diagnoses]).toEqual([
    [{ code: 'row-first', message: expect.stringContaining('printed row first') }],
    diagnoses,
  ]);
});

describe('--sanitize', () => {
  for (const [what, name, fault] of [
    [
      'an array that is too small',
      'src/a.c',
      'int grid[2][2];\nint main() { int size; scanf("%d", &size); grid[size][0] = 1; puts("0"); }',
    ],
    [
      'a vector that is too small',
      'src/a b.cpp',
      '#include <vector>\nint main() { std::vector<int> row(2); row.reserve(9); row[4] = 1; puts("0"); }',
    ],
  ]) {
    testWith('g++', 'sandbox')(`shows the file and line of ${what}`, async () => {
      const { blackout, json } = workspace({ [name]: `#include <stdio.h>\n${fault}` });
      const report = await json(['grade', name, '--tests', 'one', '--sanitize', '--sandbox']);
      expect([report.settings.sanitize, report.tests[0].verdict, report.tests[0].message]).toEqual([
        true,
        'runtime-error',
        expect.stringContaining(`${name}:3: `),
      ]);
      expect((await blackout(['replay', 'sample', name, '--sanitize'])).stdout).toMatch(/:3: [^]*does not count/);
    });
  }

  testWith('gcc')('is suggested after a crash, and stress takes it', async () => {
    const { blackout } = workspace({ 'a.c': 'int *volatile nowhere;\nint main() { return *nowhere; }' });
    expect((await blackout(['grade', 'a.c', '--test', 's1-0*'])).stdout).toContain(
      'blackout grade a.c --test s1-01 --sanitize',
    );
    expect((await blackout(['stress', 'a.c', '--sanitize', '--subtask', '1'])).stdout).toContain('a.c:2: ');
  });
});
