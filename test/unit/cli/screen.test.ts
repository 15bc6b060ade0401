import { rmSync } from 'node:fs';
import { Chalk } from 'chalk';
import { describe, expect, test } from 'vitest';
import { wrap } from '../../../src/report/terminal/fit.js';
import { gradeScreen } from '../../../src/report/terminal/grade-screen.js';
import { widthOf } from '../../../src/report/terminal/table.js';
import { crashes, program } from '../../support/fake-programs.js';
import { bundled, SAMPLE, setOf, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const NAMES = [1, 2, 3, 4, 5].flatMap((subtask) =>
  Array.from({ length: 10 }, (_, at) => `s${subtask}-${String(at + 1).padStart(2, '0')}`),
);
const place = workspace({
  ...Object.fromEntries(NAMES.map((name) => [`outs/${name}.out`, bundled(`${name}.ans`)])),
  'outs/s1-02.out': '0\n',
  'outs/s2-03.out': '2\n1 3\n1 x\n',
  'outs/s3-01.out': '1\n99 99\n',
  'main.js': program(SAMPLE_PLAN),
  'weak.js': program('0'),
});
rmSync(place.path('outs/s5-10.out'));

function expectToFit(lines, height = 23) {
  expect(lines.length).toBeLessThanOrEqual(height);
  expect(lines.filter((line) => widthOf(line) > 80)).toEqual([]);
}

describe('grade in a terminal', () => {
  test('has the score, each kind of fault and the next step on one screen', async () => {
    const { stdout, code } = await place.onTerminal(['grade', 'outs']);
    expect(code).toBe(1);
    expectToFit(stdout.trimEnd().split('\n'));
    expect(stdout).toMatchInlineSnapshot(`
      "outs  (✓ is full marks)
      Subtask 1    ✓  0%   ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓  18 / 20
      Subtask 2    ✓   ✓ INV   ✓   ✓   ✓   ✓   ✓   ✓   ✓  18 / 20
      Subtask 3  INV   ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓  18 / 20
      Subtask 4    ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓  20 / 20
      Subtask 5    ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓   ✓ ---  18 / 20
      No points  ---
      Total      92 / 100

      INV invalid on s2-03: s2-03.out:3: expected the row of drop 2 of 2 (0 to 9),
        found "x"
      INV invalid on s3-01: s3-01.out:2: expected the column of drop 1 of 1 (0 to 14),
        found "99"
      --- missing on s5-10 and 1 more: there is no s5-10.out
      short of the best on s1-02: captured 0 of 1 T-Rex; the reference captures 1

      To see what went wrong on s2-03:
        blackout replay s2-03 outs/s2-03.out
      "
    `);
  });

  test('counts the line that names a report', async () => {
    const { stdout, stderr } = await place.onTerminal(['grade', 'outs', '--csv', 'marks.csv']);
    expect(stderr).toContain('wrote marks.csv');
    expectToFit(stdout.trimEnd().split('\n'), 22);
  });

  test('keeps the table when --test narrows the run', async () => {
    expect((await place.onTerminal(['grade', 'outs', '--test', 's1-*'])).stdout).toMatch(/^s1-02 +partial +0\/1 /m);
  });

  test.each([10, 40, 400])('fits with every fault, long words and %i tests in a subtask', async (count) => {
    const report = await place.json(['grade', 'outs']);
    const verdicts = ['invalid', 'missing', 'runtime-error', 'time-limit', 'memory-limit', 'output-limit', 'partial'];
    const long = `${'界'.repeat(90)} ${'many words '.repeat(40)}`;
    const tests = Array.from({ length: 5 * count }, (_, at) => ({
      ...report.tests[0],
      subtask: 1 + (at % 5),
      verdict: verdicts[at % 7],
      code: `code-${at % 14}`,
      score: 0,
      message: long,
      stderr: `ValueError: ${long}`,
      warnings: [long],
    }));
    const diagnoses = [{ code: 'row-first', message: long }];
    const next = ['Try:', '  blackout replay s1-01 main.py'];
    const lines = gradeScreen(
      new Chalk({ level: 1 }),
      { ...report, submission: long, tests, diagnoses, notes: [long, long] },
      { width: 80, height: 23, changes: [long], next },
    );
    expectToFit(lines);
    for (const said of [...verdicts.slice(0, -1), 'hint:', 'Total']) expect(lines.join('\n')).toContain(said);
    expect(lines.slice(-2)).toEqual(next);
  });

  test('wraps words whole', () => {
    expect(wrap('hint:', 'columns come before rows', 16)).toEqual(['hint: columns', '  come before', '  rows']);
  });
});

describe('what people try', () => {
  test('bare grade takes the program in the folder, and names it', async () => {
    const { stdout } = await workspace({ 'mine.js': program('0') }).blackout(['grade', '--tests', 'one']);
    expect(stdout).toMatch(/^mine\.js\n[^]*blackout replay a mine\.js --tests one\n$/);
  });

  test("init's sample needs no note, unless the program names it", async () => {
    const notes = async (main) =>
      (await workspace({ 'main.js': main, 'sample.in': SAMPLE }).json(['grade', '--tests', 'one'])).notes.join();
    expect(await notes(program('0'))).not.toContain('sample.in');
    expect(await notes('open("sample.in")')).toContain('sample.in');
  });

  test('bare grade in a folder with no program gives no mark', async () => {
    const stderr = expect.stringContaining('give a submission');
    expect(await workspace().blackout(['grade'])).toMatchObject({ code: 2, stdout: '', stderr });
  });

  test('a file wins over the test of its name, and no baseline takes one for the other', async () => {
    const own = workspace({ 'weak.js': program('0'), 'sample.in': bundled('s3-01.in'), 'my/park.txt': SAMPLE });
    const file = await own.json(['grade', 'weak.js', '--test', 'sample.in']);
    const named = await own.json(['grade', 'weak.js', '--test', 'sample']);
    expect([file.tests[0].best, named.tests[0].best]).toEqual([2, 1]);
    expect(file.fingerprint).not.toBe(named.fingerprint);
    expect((await own.json(['grade', 'weak.js', '--test', 'my/park.txt'])).tests).toMatchObject([{ best: 1 }]);
  });

  test('one test shows its park and the plan', async () => {
    const single = async (file) => (await place.blackout(['grade', file, '--test', 'one/a.in'])).stdout;
    expect(await single('main.js')).toMatch(/The park is one\/a\.in\n[^]*\[hour 1\] 1,3 2,2 \[hour 2\] 4,3/);
    expect(await single('weak.js')).toContain('The plan has no drops.');
  });

  test('the cause of a crash is shown on the screen, under the table and for one test', async () => {
    const deep = workspace({ 'main.js': crashes('RangeError: Maximum call stack size exceeded') });
    const words = ['grade', '--tests', 'one'];
    for (const run of [deep.onTerminal(words), deep.blackout(words), deep.blackout([...words, '--test', 'a'])])
      expect((await run).stdout.match(/hint: a recursion probably never ends/g)).toHaveLength(1);
  });

  test('replay takes the program first, too', async () => {
    const usual = await place.blackout(['replay', 'sample', 'main.js']);
    expect(await place.blackout(['replay', 'main.js', 'sample'])).toMatchObject({ code: 0, stdout: usual.stdout });
  });

  test("the main help fits one screen, and a contestant's flags come first", async () => {
    expectToFit((await place.onTerminal(['--help'])).stdout.trimEnd().split('\n'));
    expect((await place.blackout(['grade', '--help'])).stdout).toMatch(/--test NAME[^]*--cmd[^]*--json[^]*--baseline/);
  });
});

describe('tab completion', () => {
  const sets = workspace(setOf('mine', ['s1-01', 's3-02']));
  const complete = async (...words) =>
    (await sets.blackout(['--get-yargs-completions', 'blackout', ...words])).stdout.split('\n').filter(Boolean);

  test.each([
    [['g'], ['grade', 'generate']],
    [
      ['grade', '--te'],
      ['--test', '--tests'],
    ],
    [['grade', '--test', 's2-1'], ['s2-10']],
    [
      ['replay', '--tests', 'mine', ''],
      ['s1-01', 's3-02'],
    ],
    [['replay', 's1-01', ''], []],
    [['grade', ''], []],
  ])('%j offers %j', async (words, offers) => expect((await complete(...words)).toSorted()).toEqual(offers.toSorted()));
});
