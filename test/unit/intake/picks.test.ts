import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { rmSync } from 'node:fs';
import { listToCheck } from '../../../src/results/to-check.js';
import { crashes, program } from '../../support/fake-programs.js';
import { workspace } from '../../support/workspace.js';

const [LEE, BO, TEXT] = ["O'Lee, Ann=A_1", 'Bo Ng_2', 'Bo Ng_3'].map((name) => `class/${name}_assignsubmission_`);
const sheet = (...marks) =>
  [
    'Identifier,Full name,Grade,Maximum Grade',
    ...[`"O'Lee, Ann=A"`, 'Bo Ng', 'Bo Ng', 'Zoé Post'].map(
      (name, at) => `Participant ${at + 1},${name},${marks[at] ?? ''},100`,
    ),
  ].join('\n');
const FILES = {
  ...setOfPens({ a: pens(1, 1) }),
  [`${LEE}file/v1/a.out`]: IDLE,
  [`${LEE}file/v2, final/a.out`]: SHUT,
  [`${LEE}file/old.zip`]: zipSync({ 'x/a.out': Buffer.from(IDLE), 'y/a.out': Buffer.from(SHUT) }),
  [`${BO}file/a.out`]: IDLE,
  [`${TEXT}onlinetext/onlinetext.html`]: 'sent by e-mail',
  'mail/a.out': SHUT,
  'sheet.csv': sheet(),
};
const BATCH = ['batch', 'class', '--tests', 'set', '--no-sandbox', '--gradebook', 'sheet.csv', '--csv', 'marks.csv'];
const picking = (...picks) => [...BATCH, ...picks.flatMap((pick) => ['--pick', pick])];

describe('--pick', () => {
  test.each([
    [[], [100, 50]],
    [["O'Lee, Ann=A=v2, final"], [100, 50]],
    [['1=./v1/'], [50, 50]],
    [['1=v2, final/a.out'], [100, 50]],
    [['1=old.zip/y'], [100, 50]],
    [['Bo Ng (2)=mail'], [100, 100]],
    [
      ['3=mail', '1=v1'],
      [50, 50, 100],
    ],
    [['zoe\u0301 post=mail'], [100, 50, '', 100]],
    [['4=mail'], [100, 50, '', 100]],
    [['Post, Zoe=mail'], [100, 50, '', 100]],
  ])('%j gives the marks %j', async (picks, marks) => {
    const { json, read } = workspace(FILES);
    const { submissions } = await json(picking(...picks));
    expect(read('marks.csv')).toBe(sheet(...marks));
    expect(submissions.filter(({ notes }) => notes.some((note) => note.includes('--pick')))).toHaveLength(picks.length);
  });

  test.each([
    [['Zoe Pots=mail'], 'there is no student "Zoe Pots"; the nearest name is "Zoé Post"'],
    [['Post=mail'], 'there is no student "Post"'],
    [['Bo Ng=mail'], 'could be any of Bo Ng (2), Bo Ng (3)'],
    [['1=v3'], 'no such file on disk, and in their submission, it has no program v3'],
    [['1=../Bo Ng_2_assignsubmission_file'], 'no such file on disk'],
    [['1=v1', "O'Lee, Ann=A=mail"], 'given twice'],
    [['mail'], '--pick needs STUDENT=FILE'],
  ])('%j is refused before any work', async (picks, cause) =>
    expect(await workspace(FILES).blackout(picking(...picks))).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    }),
  );

  test('for a student does not replace the work of a group that has their id and a part of their name', async () => {
    const { json } = workspace({
      ...setOfPens({ a: pens(1, 1) }),
      'class/Lions_1_assignsubmission_file/a.out': IDLE,
      'class/Blue_7_assignsubmission_file/a.out': IDLE,
      'mail/a.out': SHUT,
      'sheet.csv': 'Identifier,Full name,Group,Grade,Maximum Grade\nParticipant 1,Wei Li,Red,,100',
    });
    const { submissions } = await json(picking('Wei Li=mail'));
    const scores = Object.fromEntries(submissions.map(({ submission, score }) => [submission, score]));
    expect(scores).toEqual({ 'Wei Li': 100, Lions: 50, Blue: 50 });
  });
});

describe('a pick of a program', () => {
  const [RIGHT, WEAK] = [program(SHUT), program(IDLE)];
  function classroom(files) {
    const place = workspace({ ...setOfPens({ a: pens(1, 1) }), 'class/zed.py': WEAK, ...files });
    const batch = async (...flags) => {
      const run = await place.blackout(['batch', 'class', '--tests', 'set', '--json', ...flags]);
      const report = run.stdout && JSON.parse(run.stdout);
      const scores =
        report && Object.fromEntries(report.submissions.map(({ submission, score }) => [submission, score]));
      return { ...run, ...scores, asked: report && listToCheck(report).length };
    };
    return { ...place, batch };
  }
  const ANN = { 'class/ann/main.py': WEAK, 'class/ann/v2.py': RIGHT };
  const JOURNAL = ['--journal', 'logs/journal'];

  test('takes the student off the list, even with a 0', async () => {
    const { batch } = classroom({ ...ANN, 'class/ann/bad.py': crashes() });
    expect([await batch(), await batch('--pick', 'ann=bad.py')]).toMatchObject([
      { ann: 50, asked: 1 },
      { ann: 0, asked: 0 },
    ]);
  });

  test.each([
    ['in a folder', { 'class/ann/main.py.txt': RIGHT, 'class/ann/main.py': WEAK }, 'ann=main.py.txt', 'ann'],
    ['by itself', { 'class/ann.py.txt': RIGHT }, 'ann.py.txt=ann.py.txt', 'ann.py.txt'],
    ['on the disk', { ...ANN, 'mail/a.py.txt': RIGHT }, 'ann=mail/a.py.txt', 'ann'],
  ])('may be a source that was saved as text, %s', async (_, files, pick, name) =>
    expect((await classroom(files).batch('--pick', pick))[name]).toBe(100),
  );

  test("is refused if it could be the student's file or the coach's", async () => {
    const { batch } = classroom({ 'class/ann/src/main.py': WEAK, 'main.py': RIGHT });
    expect(await batch('--pick', 'ann=main.py')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/src\/main\.py for theirs, or \.\/main\.py/),
    });
    expect([await batch('--pick', 'ann=src/main.py'), await batch('--pick', 'ann=./main.py')]).toMatchObject([
      { ann: 50 },
      { ann: 100 },
    ]);
  });

  test('is remembered by the journal, under other settings too, until it is cleared', async () => {
    const { batch } = classroom(ANN);
    await batch(...JOURNAL, '--pick', 'ann=v2.py');
    for (const flags of [[], ['--time-limit', '3']])
      expect(await batch(...JOURNAL, ...flags)).toMatchObject({
        ann: 100,
        asked: 0,
        stderr: expect.stringContaining('applied the picks in the journal: ann=v2.py'),
      });
    expect([await batch(...JOURNAL, '--pick', 'ann='), await batch(...JOURNAL)]).toMatchObject([
      { ann: 50 },
      { ann: 50, asked: 1 },
    ]);
    expect(await batch('--pick', 'ann=')).toMatchObject({ code: 2, stderr: expect.stringContaining('--journal') });
  });

  test.each(['v2.py', 'mail.py'])("of %s lapses, with a notice, when the student's files change", async (file) => {
    const { batch, write } = classroom({ ...ANN, 'mail.py': RIGHT });
    await batch(...JOURNAL, '--pick', `ann=${file}`);
    write({ 'class/ann/.DS_Store': '', 'class/zed.py': RIGHT });
    expect((await batch(...JOURNAL)).ann).toBe(100);
    write({ 'class/ann/main.py': `${WEAK} ` });
    expect(await batch(...JOURNAL)).toMatchObject({
      ann: 50,
      asked: 1,
      stderr: expect.stringMatching(`lapsed.*ann=${file}`),
    });
  });

  test('outlives a run without that student, and stops the run if its file is gone', async () => {
    const { batch, blackout, path } = classroom({ ...ANN, 'mail.py': RIGHT });
    await batch(...JOURNAL, '--pick', 'ann=mail.py');
    await blackout(['batch', 'class/zed.py', '--tests', 'set', ...JOURNAL]);
    expect((await batch(...JOURNAL)).ann).toBe(100);
    rmSync(path('mail.py'));
    expect(await batch(...JOURNAL)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('mail.py, which is gone'),
    });
  });

  test('for somebody who is only in the sheet holds without the sheet', async () => {
    const { batch } = classroom({ 'sheet.csv': sheet(), 'mail.py': RIGHT });
    await batch(...JOURNAL, '--gradebook', 'sheet.csv', '--csv', 'marks.csv', '--pick', '4=mail.py');
    expect((await batch(...JOURNAL))['Zoé Post']).toBe(100);
  });
});

test('"To check" names those who are only in the sheet or only in the download, and no notice does', async () => {
  const { stdout, stderr } = await workspace({ ...FILES, 'class/Dan_9_assignsubmission_file/a.out': IDLE }).blackout(
    BATCH,
  );
  expect(stdout).toMatch(/To check[^]*Only in the sheet.*Zoé Post \(4\)\n.*Only in the download.*Dan \(9\)/);
  expect(stderr).not.toMatch(/Zoé|Dan/);
});

test("each entry that is nobody's work is named as ignored, in a folder and in a zip", async () => {
  const { blackout, json, read, write } = workspace({
    'class/ann/a.out': IDLE,
    'class/bob/a.out': IDLE,
    'class/.cat/a.out': IDLE,
  });
  await blackout([
    'batch',
    'class',
    '--tests',
    'one',
    '--csv',
    'class/marks.csv',
    '--feedback',
    'class/pages',
    '--journal',
    'class/log',
  ]);
  const ignored = async (source) =>
    (await json(['batch', source, '--tests', 'one'])).ignored.map(({ path }) => path.split(/[/\\]/).at(-1));
  expect(await ignored('class')).toEqual(['.cat', 'log', 'marks.csv', 'pages']);
  const names = ['class/ann/a.out', 'class/bob/a.out', 'class/.cat/a.out', 'class/marks.csv'];
  write({ 'class.zip': zipSync(Object.fromEntries(names.map((name) => [name, Buffer.from(read(name))]))) });
  expect(await ignored('class.zip')).toEqual(['.cat', 'marks.csv']);
});
