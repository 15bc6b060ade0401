import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { program } from '../../support/fake-programs.js';
import { formatPlan } from '../../../src/index.js';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { bundled, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

describe('init', () => {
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
    'main.js': program({ stdout: '0', stderr: 'thinking' }),
    'right.js': program(SAMPLE_PLAN),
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
  const answers = new Map(loadTestSet().tests.map(({ input, answer }) => [input, formatPlan(answer.drops)]));
  const { blackout, json, write } = workspace({
    'swapped.js': program((input) => answers.get(input).replace(/(\d+) (\d+)/g, '$2 $1')),
    'chatty.js': program((input) => `Hello\n${answers.get(input)}`),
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
