import { existsSync, readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { gradebookOutputs } from '../../src/publish/marks-file.js';
import { workspace } from '../support/workspace.js';

/** `results` are [name, id, score]; no score means not graded. */
function fill(sheet, results, flags = {}) {
  const { path } = workspace({ 'sheet.csv': sheet });
  const notices = [];
  const all = results.map(([name, id, score]) => ({ submission: name, student: { name, id }, score, path: name }));
  const report = {
    settings: {},
    submissions: all.filter(({ score }) => score !== undefined),
    skipped: all.filter(({ score }) => score === undefined),
  };
  const [output] = gradebookOutputs(
    { gradebook: path('sheet.csv'), csv: path('marks.csv'), ...flags },
    { notice: (text) => notices.push(text) },
  );
  expect(existsSync(path('marks.csv'))).toBe(false);
  output.write({ report, decimalComma: false });
  expect(readFileSync(path('sheet.csv'))).toEqual(Buffer.from(sheet));
  const bytes = readFileSync(path('marks.csv'));
  return { bytes, text: bytes.toString(), remarks: notices.slice(1) };
}

const moodle = (a, b, c = '', d = '') =>
  '\ufeffIdentifier,"Full name",Status,Grade,"Maximum Grade","Last modified (grade)","Feedback comments"\n' +
  `"Participant 1","Ann Lee",Submitted,${a},20.00,-,"Said ""hi"",\nthen left"\n` +
  `"Participant 12","Ann Lee",Submitted,${b},20.00,-,=1+1\n` +
  `"Participant 3","Bob Ng","No submission",${c},20.00,-,\n` +
  `"Participant 4","Cat Wu",Submitted,${d},20.00,-,`;
const canvas = (a, b) =>
  'Student,ID,SIS User ID,SIS Login ID,Section,Essay (7),Blackout (8),Current Score (2026)\r\n' +
  ',,,,,Manual Posting,,\r\n' +
  '    Points Possible,,,,,10.00,"1,000.00",(read only)\r\n' +
  `"Lee, Ann",1,12,ann,A,7.00,${a},70\r\n` +
  `"Ng, Bob",12,1,bob,A,,${b},\r\n`;
const ANNS = [
  ['Ann Lee', '1', 200 / 3],
  ['Ann Lee', '12', 0],
];

describe('Moodle', () => {
  test('marks go by id, scaled, and no other byte changes', () => {
    const { text, remarks } = fill(moodle('', '9.00', '7.00'), [
      ...ANNS,
      ['Cat Wu', '4'],
      ['Dan', '9', 50],
      ['eve.py', null, 5],
    ]);
    expect(text).toBe(moodle('13.33', '0.00', '7.00'));
    expect(remarks).toEqual([
      'in the sheet, but not found in the download, so no mark: Bob Ng (3)',
      'in the download, but not found in the sheet: Dan (9); eve.py',
      'not graded, so no mark: Cat Wu (4)',
      'had another mark in the sheet, which was replaced: Ann Lee (12) had 9.00',
    ]);
  });

  test('less than full marks is never rounded up to them', () => {
    expect(
      fill(moodle('', ''), [
        ['Ann Lee', '1', 99.99],
        ['Ann Lee', '12', 100],
      ]).text,
    ).toBe(moodle('19.99', '20.00'));
  });

  test('doubts are named', () => {
    const { text, remarks } = fill(moodle('', ''), [
      ['Ann Lee', '1', 50],
      ['Ann Lee', '1', 60],
      ['Zed', '12', 50],
    ]);
    expect(text).toBe(moodle('', '10.00'));
    expect(remarks.slice(1)).toEqual([
      'more than one submission, so no mark: Ann Lee (1)',
      'matched by id, but the names differ: Ann Lee (12) is Zed',
    ]);
  });

  const french = (separator, quote, mark) =>
    [
      ['Identifiant', 'Nom complet', 'Statut', 'Note', 'Note maximale', 'Dernière modification (note)'],
      ['Participant1', 'Chloé Cœur', 'Remis', mark && quote + mark + quote, `${quote}20,00${quote}`, '-'],
    ]
      .map((row) => `${row.join(separator)}\r\n`)
      .join('');
  test.each([
    ['utf8', ',', '"', ''],
    ['utf8', ';', '', '\ufeffsep=;\r\nNotes 2026;;;;;\r\n\r\n'],
    ['windows-1252', ';', '', ''],
    ['macintosh', ';', '', ''],
    ['utf16le', '\t', '', '\ufeff'],
    ['utf16be', ';', '', '\ufeff'],
    ['utf16le', ';', '', ''],
  ])('a French sheet in %s, with %j', (encoding, separator, quote, top) => {
    const sheet = (mark) => iconv.encode(top + french(separator, quote, mark), encoding);
    expect(fill(sheet(''), [['Chloé Cœur', '1', 62.5]]).bytes).toEqual(sheet('12,50'));
  });

  test('a sheet in another language is known by its cells', () => {
    const sheet = (mark) =>
      `ID;Name;Status;Bewertung;Bestwertung;Zuletzt geändert\nTeilnehmer/in1;Jo;Abgegeben;${mark};15;-\n`;
    expect(fill(sheet(''), [['Jo', '1', 50]]).text).toBe(sheet('7,5'));
  });

  test.each(['Identifier,Full name,Status,Group,Grade,Maximum Grade', 'ID,Name,Status,Gruppe,Bewertung,Bestwertung'])(
    "a group's mark goes to its members, not to the participant with its id: %s",
    (headings) => {
      const groups = ['Red_Team', 'Red_Team', 'Blue', 'Default group', 'Green'];
      const sheet = (marks) =>
        [
          headings,
          ...groups.map((group, at) => `Participant ${at + 1},Pupil${at},-,${group},${marks[at] ?? ''},10`),
        ].join('\n');
      const results = [
        ['Red Team', '3', 100],
        ['Blue', '5', 50],
        ['Default group', null, 20],
        ['Other', '1', 70],
      ];
      expect(fill(sheet([]), results).text).toBe(sheet([10, 10, 5, 2]));
    },
  );
});

describe('Canvas', () => {
  const results = [
    ['leeann', '1', 50],
    ['ngbob', '12', 25],
  ];

  test.each(['Blackout (8)', 'blackout', '8'])('--column %s', (column) => {
    const { text, remarks } = fill(canvas('', ''), results, { column });
    expect([text, remarks]).toEqual([canvas('500.00', '250.00'), []]);
  });

  test('an excused student stays so', () => {
    const { text, remarks } = fill(canvas('EX', ''), results, { column: '8' });
    expect([text, remarks]).toEqual([canvas('EX', '250.00'), [expect.stringMatching(/^excused.*Lee, Ann \(1\)$/)]]);
  });

  test('a lone assignment needs no --column, and a short row is made longer', () => {
    const top = 'LastName;FirstName;ID;Section;Blackout (8)\nPoints Possible;;;;20,00\n';
    expect(fill(`${top}Lee;Ann;1\n`, results).text).toBe(`${top}Lee;Ann;1;;10,00\n`);
  });
});

test.each([
  ['pick one of "Essay (7)", "Blackout (8)" with --column', canvas('', ''), {}],
  ['no column for marks is called "Maze"; pick one of "Essay (7)"', canvas('', ''), { column: 'Maze' }],
  ['no column for marks is called "Full name"; pick one of "Grade"', moodle('', ''), { column: 'Full name' }],
  ['no "Points Possible" row', 'Student,ID,Section,A (1)\nAnn,1,A,', {}],
  ['line 2 gives the maximum as "0.00"', 'Student,ID,Section,A (1)\nPoints Possible,,,0.00\nAnn,1,A,', {}],
  ['pick one of "A (1)", "B (2)"', 'Student,ID,Section,A (1),B (2)\nPoints Possible,,,#REF!,5\nAnn,1,A,,', {}],
  ['two meanings', 'Identifier,Grade,Maximum Grade\nParticipant 1,,"1,000"', {}],
  ['no column with the maximum', 'Identifier,Full name,Grade\nParticipant 1,Ann,', {}],
  ['scale of words', 'Identifier,Grade,Scale\nParticipant 1,,Good', {}],
  ['line 3 has a "', 'Identifier,Grade,Maximum Grade\nParticipant 1,,20\n"Participant 2,,20', {}],
  ['lists no students', 'Identifier,Grade,Maximum Grade\n', {}],
  ['neither Moodle', 'rank,submission,score\n1,ann,100', {}],
  ['save it as CSV', 'PK\x03\x04', {}],
  ['it is empty', '', {}],
  ['needs --csv', moodle('', ''), { csv: undefined }],
  ['--column goes with --gradebook', '', { gradebook: undefined, column: 'A' }],
])('before the run: %s', (message, sheet, flags) => {
  const { path } = workspace({ 'sheet.csv': sheet });
  expect(() => gradebookOutputs({ gradebook: path('sheet.csv'), csv: path('marks.csv'), ...flags }, {})).toThrow(
    message,
  );
});

test('a sheet with none of the class is an error', () => {
  expect(() => fill(moodle('', ''), [['Dan', '9', 50]])).toThrow('no submission has an id that is in');
});
