import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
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
    [[], ['', 50]],
    [["O'Lee, Ann=A=v2, final"], [100, 50]],
    [['1=./v1/'], [50, 50]],
    [['1=v2, final/a.out'], [100, 50]],
    [['1=old.zip/y'], [100, 50]],
    [['Bo Ng (2)=mail'], ['', 100]],
    [
      ['3=mail', '1=v1'],
      [50, 50, 100],
    ],
    [['zoe\u0301 post=mail'], ['', 50, '', 100]],
    [['4=mail'], ['', 50, '', 100]],
    [['Post, Zoe=mail'], ['', 50, '', 100]],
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
    [['1=v3'], 'no such file on disk, and in their work, it has no program v3'],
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
