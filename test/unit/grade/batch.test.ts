import { existsSync, symlinkSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { failsToCompile, machine, program } from '../../support/fake-programs.js';
import { SAMPLE, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const GOOD = program(SAMPLE_PLAN);
const WEAK = program('0');
const zip = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [
        name,
        typeof content === 'string' ? Buffer.from(content) : content,
      ]),
    ),
  );
const scoresOf = ({ submissions }) =>
  Object.fromEntries(submissions.map(({ submission, score }) => [submission, score]));
const FLAGS = ['--tests', 'one', '--no-sandbox'];
const batchOf = (files, ...sources) =>
  workspace(files).json(['batch', ...(sources.length > 0 ? sources : ['class']), ...FLAGS]);

describe('finding submissions', () => {
  test('each kind of entry is one, and litter is ignored', async () => {
    const report = await batchOf({
      'class/file.js': GOOD,
      'class/program/main.js': `require("./helper.js"); ${GOOD}`,
      'class/program/helper.js': '',
      'class/outputs/a.out': SAMPLE_PLAN,
      'class/wrapped/inner/a.txt': SAMPLE_PLAN,
      'class/program.zip': zip({ 'work/main.js': WEAK, '__MACOSX/work/._main.js': 'x' }),
      'class/outputs.zip': zip({ 'A.OUT': SAMPLE_PLAN }),
      'class/.DS_Store': 'x',
      'class/Thumbs.db': 'x',
      'class/__MACOSX/x.js': 'x',
    });
    expect(scoresOf(report)).toEqual({
      'file.js': 100,
      program: 100,
      outputs: 100,
      wrapped: 100,
      'program.zip': 0,
      'outputs.zip': 100,
    });
    expect(report.skipped).toEqual([]);
  });

  test("Moodle's zip works as downloaded", async () => {
    const download = zip({
      'Zoë Ng_101_assignsubmission_file_/main.js': GOOD,
      'Al Bo_102_assignsubmission_file/work.zip': zip({ 'a.out': '0' }),
      'Al Bo_102_assignsubmission_onlinetext/onlinetext.html': 'hello',
    });
    const report = await batchOf({ 'class.zip': download }, 'class.zip');
    expect(scoresOf(report)).toEqual({ 'Zoë Ng': 100, 'Al Bo': 0 });
    expect(report.skipped).toEqual([]);
  });

  test("Canvas's flat names are grouped by student, and their suffixes undone", async () => {
    const report = await batchOf({
      'class/ngzoe_1234_56789_main-1.js': `require("./helper.js"); ${GOOD}`,
      'class/ngzoe_1234_56790_helper-2.js': WEAK,
      'class/boal_LATE_1235_56791_a-1.out': SAMPLE_PLAN,
    });
    expect(scoresOf(report)).toEqual({ ngzoe: 100, boal: 100 });
    expect(report.submissions[0].notes).toEqual(['handed in late']);
  });

  test('globs, quoted or expanded, and several classes', async () => {
    const files = { 'x/ann/main.js': GOOD, 'x/bob/main.js': WEAK, 'y/cat.js': GOOD, 'y/dan.js': GOOD };
    expect(scoresOf(await batchOf(files, 'x/*'))).toEqual({ ann: 100, bob: 0 });
    expect(scoresOf(await batchOf(files, 'x/ann', 'x/bob'))).toEqual({ ann: 100, bob: 0 });
    expect(scoresOf(await batchOf(files, 'x/**/*.js'))).toEqual({ 'x/ann/main.js': 100, 'x/bob/main.js': 0 });
    expect(Object.keys(scoresOf(await batchOf(files, 'x', 'y')))).toEqual(['ann', 'cat.js', 'dan.js', 'bob']);
  });

  test('a folder of several programs stays one entry when the shell expands a glob', async () => {
    const report = await batchOf({ 'x/ann/a.js': GOOD, 'x/ann/b.js': GOOD, 'x/bob.js': GOOD }, 'x/ann', 'x/bob.js');
    expect(scoresOf(report)).toEqual({ ann: 100, 'bob.js': 100 });
  });

  test("a stray output among programs does not make the class one person's", async () => {
    const files = { 'class/ann.js': GOOD, 'class/bob.js': WEAK, 'class/a.out': '0', 'solo/a.out': SAMPLE_PLAN };
    expect(scoresOf(await batchOf(files))).toEqual({ 'ann.js': 100, 'bob.js': 0 });
    expect(scoresOf(await batchOf(files, 'solo'))).toEqual({ solo: 100 });
  });

  test('what is not graded is listed with its reason, and stops nothing', async () => {
    const { blackout, path } = workspace({
      'class/good.js': GOOD,
      'class/broken.js': failsToCompile(),
      'class/essay.pdf': '%PDF',
      'class/two/main.js': '',
      'class/two/b.js': GOOD,
      'class/cut.zip': 'PK',
      'class/bomb.zip': zip({ 'a.out': new Uint8Array(65 * 2 ** 20) }),
      'class/many.zip': zip(Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [`${at}.txt`, '']))),
      'class/slip.zip': zip({ '../slipped.out': '0' }),
    });
    const { code, stdout } = await blackout(['batch', 'class', ...FLAGS, '--json'], { env: { TMPDIR: path('one') } });
    const report = JSON.parse(stdout);
    const reasons = {
      'bomb.zip': 'too large',
      'cut.zip': 'not a zip',
      'essay.pdf': 'not a source file',
      'many.zip': 'more than 10000 entries',
      'slip.zip': '../slipped.out points outside',
      two: 'no plan is printed by main.js',
    };
    expect(report.skipped).toMatchObject(
      Object.entries(reasons).map(([name, reason]) => ({
        path: `class/${name}`,
        reason: expect.stringContaining(reason),
      })),
    );
    expect([code, scoresOf(report), existsSync(path('one/slipped.out'))]).toEqual([
      0,
      { 'good.js': 100, 'broken.js': 0 },
      false,
    ]);
  });

  test('a missing output is missing, and a stray one is pointed out', async () => {
    const { submissions } = await batchOf({
      'one/b.in': SAMPLE,
      'class/ann/a.out': SAMPLE_PLAN,
      'class/ann/bb.out': SAMPLE_PLAN,
    });
    expect(submissions).toMatchObject([
      { tests: [{ verdict: 'accepted' }, { verdict: 'missing' }], notes: ['matches no test: bb.out'] },
    ]);
  });

  test('a link does not get a submission the answers', async () => {
    const link = [Buffer.from('../../one/a.ans'), { os: 3, attrs: 0o120777 << 16 }];
    const { json, path } = workspace({
      'one/b.in': SAMPLE,
      'class/ann/b.out': '0',
      'class/bob/b.out': '0',
      'class/zip.zip': zip({ 'a.out': link, 'b.out': '0' }),
    });
    symlinkSync(path('one/a.ans'), path('class/ann/a.out'));
    symlinkSync(path('one'), path('class/bob/more'));
    symlinkSync(path('one'), path('class/cat'));
    const report = await json(['batch', 'class', ...FLAGS]);
    expect(scoresOf(report)).toEqual({ ann: 0, bob: 0, 'zip.zip': 0 });
    expect(report.skipped).toMatchObject([{ path: 'class/cat', reason: expect.stringContaining('link') }]);
  });
});

test('from a download to marks, with ids and work that is alike', async () => {
  const sheet = (...marks) =>
    [
      'Identifier,Full name,Grade,Maximum Grade',
      ...marks.map((mark, at) => `Participant ${at + 1},Al Bo,${mark},20`),
    ].join('\n');
  const { blackout, read } = workspace({
    'class.zip': zip({
      'Al Bo_1_assignsubmission_file/main.js': GOOD,
      'Al Bo_2_assignsubmission_file/mine.js': `// mine\n${GOOD}`,
      'Al Bo_3_assignsubmission_onlinetext/onlinetext.html': 'hello',
    }),
    'sheet.csv': sheet('', '', ''),
  });
  const { code, stdout } = await blackout([
    'batch',
    'class.zip',
    ...FLAGS,
    '--gradebook',
    'sheet.csv',
    '--csv',
    'marks.csv',
  ]);
  expect([code, read('marks.csv')]).toEqual([0, sheet(20, 20, '')]);
  expect(stdout.split('\n')).toEqual([
    'rank  submission  id  total / 100',
    '   1  Al Bo (1)    1          100',
    '   1  Al Bo (2)    2          100',
    '',
    'Alike',
    expect.stringMatching(/^  Al Bo \(1\), Al Bo \(2\): the same source/),
    '',
    'To check',
    '  Al Bo (3): not graded: no files were handed in, only online text',
    expect.stringMatching(/--pick .Al Bo \(3\)=FILE.$/),
    '',
  ]);
});

describe('the run', () => {
  test('ties share a rank, and the hardest tests are named', async () => {
    const { stdout } = await workspace({
      'class/a/a.out': SAMPLE_PLAN,
      'class/b/a.out': SAMPLE_PLAN,
      'class/c/a.out': 'x',
    }).blackout(['batch', 'class', '--tests', 'one']);
    expect(stdout).toMatchInlineSnapshot(`
      "rank  submission  total / 100
         1  a                   100
         1  b                   100
         3  c                     0  1 invalid

      Hardest tests
        a  mean 66.67%  accepted for 2 of 3

      To check
        c: 0, with no valid plan
          its work: invalid: a.out:1: expected the number of drops (0 to 25), found
            "x"
      "
    `);
  });

  test('a missing toolchain skips only its submissions, and ends with 2', async () => {
    machine.missing = ['rustc'];
    const { code, stdout } = await workspace({ 'class/a.js': GOOD, 'class/b.rs': '' }).blackout([
      'batch',
      'class',
      ...FLAGS,
      '--json',
    ]);
    expect(code).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      submissions: [{ score: 100 }],
      skipped: [{ cause: 'judge', reason: expect.stringContaining('install Rust') }],
    });
  });

  test('an unknown park is solved once for the whole batch', async () => {
    const { blackout, path } = workspace({
      'set/a.in': SAMPLE.replace('0 1 0 0 0', '1 1 1 0 0'),
      'class/a/a.out': '0',
      'class/b/a.out': '0',
    });
    const { stderr } = await blackout(['batch', 'class', '--tests', 'set'], {
      env: { BLACKOUT_CACHE_DIR: path('cache') },
    });
    expect(stderr.match(/solving/g)).toHaveLength(1);
  });
});
