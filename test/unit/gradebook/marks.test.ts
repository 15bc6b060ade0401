import { describe, expect, test } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { SAMPLE_PLAN, workspace } from '../../support/workspace.js';

/** Grades folders of outputs, given by student as a plan for each park. The rows are those of --csv, by heading. */
async function marking(parks, students, { sheet, flags = [] } = {}) {
  const outputs = Object.entries(students).flatMap(([student, plans]) =>
    plans.map((plan, at) => [`class/${student}/${Object.keys(parks)[at]}.out`, plan]),
  );
  const { blackout, read } = workspace({
    ...setOfPens(parks),
    ...Object.fromEntries(outputs),
    'sheet.csv': sheet ?? '',
  });
  const gradebook = sheet ? ['--gradebook', 'sheet.csv'] : [];
  const { stderr } = await blackout(['batch', 'class', '--tests', 'set', '--csv', 'marks.csv', ...gradebook, ...flags]);
  return { stderr, text: read('marks.csv') };
}

/** The named columns of a CSV file whose cells up to them have no commas. */
function columns(text, ...names) {
  const [headings, ...rows] = text
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((row) => names.map((name) => row[headings.indexOf(name)]).join(' '));
}

describe('ranks', () => {
  const ranks = async (parks, students) => columns((await marking(parks, students)).text, 'rank', 'submission');

  test('differ for scores that are less than half a point apart', async () =>
    expect(await ranks({ a: pens(299, 1) }, { ann: [IDLE], bob: [SHUT] })).toEqual(['1 bob', '2 ann']));

  test('are shared by equal scores, in whatever order their fractions were summed', async () => {
    const parks = { a: pens(1, 11), b: pens(1, 11), c: pens(1, 11) };
    const students = { ann: [SHUT, IDLE, IDLE], bob: [IDLE, SHUT, IDLE], cat: [IDLE, IDLE, SHUT] };
    expect(await ranks(parks, students)).toEqual(['1 ann', '1 bob', '1 cat']);
  });
});

describe('--csv', () => {
  test("gives a student's score and points, to four decimals", async () => {
    const { text } = await marking({ a: pens(0, 1), b: pens(0, 1), c: pens(0, 1) }, { ann: [SHUT, IDLE, IDLE] });
    expect(columns(text, 'score', 'points')).toEqual(['33.3333 6.6667']);
  });

  test("gives a test's captures beside the best", async () => {
    const { blackout, read } = workspace({ ...setOfPens({ a: pens(1, 3) }), 'out/a.out': IDLE });
    await blackout(['grade', 'out', '--tests', 'set', '--csv', 'tests.csv']);
    expect(columns(read('tests.csv'), 'score', 'captured', 'best')).toEqual(['25 1 4']);
  });
});

describe('--gradebook', () => {
  /** Whoever is named scores 25%. */
  const fill = (sheet, folders, ...flags) =>
    marking({ a: pens(1, 3) }, Object.fromEntries(folders.map((folder) => [folder, [IDLE]])), { sheet, flags });
  const ANN = 'Ann Lee_1_assignsubmission_file';
  const moodle = (mark) => `Identifier,Full name,Grade,Maximum Grade\nParticipant 1,Ann Lee,${mark},10\n`;
  const groups = (...rows) => ['Identifier,Full name,Status,Group,Grade,Maximum Grade', ...rows].join('\n');

  test.each(['N/A', 'ex'])('gives no mark to a student whose cell says %s', async (cell) => {
    const sheet = `Student,ID,Section,Blackout (8)\nPoints Possible,,,10\n"Lee, Ann",1,A,${cell}\n`;
    expect(await fill(sheet, [ANN])).toEqual({ text: sheet, stderr: expect.stringContaining('excused') });
  });

  test('follows --decimal-comma where the sheet has no decimals', async () =>
    expect((await fill(moodle(''), [ANN], '--decimal-comma')).text).toBe(moodle('"2,5"')));

  test('does not call a mark replaced if the sheet has it already, with a decimal comma', async () =>
    expect(await fill(moodle('"2,5"'), [ANN])).toEqual({
      text: moodle('"2,5"'),
      stderr: expect.not.stringContaining('replaced'),
    }));

  test("does not give a group's mark to another whose name differs only by a sign", async () => {
    const sheet = (mark) => groups(`Participant 1,Ann Lee,-,Team C,${mark},10`, 'Participant 2,Bob Ng,-,Team C++,,10');
    expect((await fill(sheet(''), ['Team C_7_assignsubmission_file'])).text).toBe(sheet(2.5));
  });

  test("does not give an unlisted group's mark to the participant with its id", async () => {
    const sheet = (mark) => groups('Participant 1,Ann Lee,-,Red,,10', `Participant 2,Bob Ng,-,Blue,${mark},10`);
    const folders = ['Green_1_assignsubmission_file', 'Blue_7_assignsubmission_file'];
    expect((await fill(sheet(''), folders)).text).toBe(sheet(2.5));
  });
});

test("a shard gives nobody the mark of another's work with their id", async () => {
  const { blackout, read } = workspace({
    'class/Bob Ray_12_assignsubmission_file/a.out': SAMPLE_PLAN,
    'class/Eve Old_12_assignsubmission_file/a.out': '0',
    'sheet.csv': 'Identifier,Full name,Grade,Maximum Grade\nParticipant 12,Bob Ray,,20\n',
  });
  const rowFrom = async (shard) => {
    await blackout([
      'batch',
      'class',
      '--tests',
      'one',
      '--gradebook',
      'sheet.csv',
      '--csv',
      'm.csv',
      '--shard',
      shard,
    ]);
    return read('m.csv').split('\n')[1];
  };
  expect([await rowFrom('1/2'), await rowFrom('2/2')]).toEqual([
    'Participant 12,Bob Ray,20,20',
    'Participant 12,Bob Ray,,20',
  ]);
});
