import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { openGradebook } from '../../../src/publish/marks-file.js';
import { workspace } from '../../support/workspace.js';

/** `results` are [name, id, score, path]; no score means not graded. */
function fill(sheet, results, flags = {}) {
  const { path } = workspace({ 'sheet.csv': sheet });
  const all = results.map(([name, id, score, from = `${name}_${id}_assignsubmission_file`]) => ({
    submission: name,
    student: { name, id },
    score,
    path: from,
  }));
  const report = {
    settings: {},
    submissions: all.filter(({ score }) => score !== undefined),
    skipped: all.filter(({ score }) => score === undefined),
  };
  const { output, enrolled } = openGradebook({ gradebook: path('sheet.csv'), csv: path('marks.csv'), ...flags });
  expect(existsSync(path('marks.csv'))).toBe(false);
  const notices = output.write({ report, decimalComma: false }, output.path, writeFileSync);
  expect(readFileSync(path('sheet.csv'))).toEqual(Buffer.from(sheet));
  const bytes = readFileSync(path('marks.csv'));
  return {
    bytes,
    text: bytes.toString(),
    enrolled,
    notices,
    fault: output.findFault(report),
    remarks: notices.slice(1).filter((text) => !text.includes('Moodle')),
  };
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
    expect(remarks).toEqual(['had another mark in the sheet, which was replaced: Ann Lee (12) had 9.00']);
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
    expect(remarks).toEqual([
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

describe('the right row', () => {
  /** Each row is its cells between the id and the mark. Gives the marks, out of 100. */
  const marksFor = (headings, rows, results) =>
    fill([headings, ...rows.map((cells, at) => `Teilnehmer/in${at + 1},${cells},,100`)].join('\n'), results)
      .text.split('\n')
      .slice(1)
      .map((line) => line.split(',').at(-2));
  const GROUPS = [
    'Identifier,Full name,Status,Group,Grade,Maximum Grade',
    'ID,Name,Status,Gruppe,Bewertung,Bestwertung',
  ];
  const USERS = 'ID,Name,Anmeldename,Status,Bewertung,Bestwertung';

  test.each([
    ['a namesake', 'ann.lee', [['Ann Lee', '2', 70]]],
    ['a namesake, whose name is in the field', 'Ann Lee', [['Ann Lee', '2', 70]]],
    [
      'a namesake who has left',
      'ann.lee',
      [
        ['Ann Lee', '2', 70],
        ['Ann Lee', '9', 30],
      ],
    ],
    [
      'a stray folder',
      'ann.lee',
      [
        ['Ann Lee', '2', 70],
        ['ann.lee', null, 30],
      ],
    ],
  ])('an identity field does not give away the mark of %s', (_, user, results) =>
    expect(marksFor(USERS, [`Ann Lee,${user},-`, 'Ann Lee,ann.lee2,-'], results)).toEqual(['', '70']),
  );

  test('of two results with one id, the one whose name agrees counts', () =>
    expect(
      marksFor(
        USERS,
        ['Ann Lee,a,-'],
        [
          ['Bob Lee', '1', 30],
          ['Ann Lee', '1', 70, 'mail.py'],
        ],
      ),
    ).toEqual(['70']));

  test.each([
    ['part of a word', ['Wei Li,-,Red', 'Bob Ng,-,Blue'], 'Lions'],
    ['one word of the name', ['Ann Lee,-,Red', 'Bob Ng,-,Blue'], 'Team Lee'],
    ['the same letters', ['Al Fa,-,Red', 'Bob Ng,-,Blue'], 'Alfa'],
    ["the same digits as their group's", ['Ann Lee,-,Group 1.1', 'Bob Ng,-,Blue'], 'Group 11'],
  ])('a student does not get the mark of a group that has their id and %s', (_, rows, group) => {
    const results = [
      [group, '1', 70],
      ['Blue', '7', 30],
    ];
    expect(marksFor(GROUPS[0], rows, results)).toEqual(['', '30']);
  });

  test("a member's copy of a group's work counts, as older versions of Moodle name it", () =>
    expect(
      marksFor(
        GROUPS[0],
        ['Ann Lee-Roy,-,Red', 'Ann Roy,-,Red'],
        [
          ['Red-Ann Lee-Roy', '1', 70],
          ['Red-Joann Roy', '2', 30],
        ],
      ),
    ).toEqual(['70', '']));

  test.each(GROUPS)("members' own work beats their group's: %s", (headings) => {
    const rows = ['Ann Lee,-,Team Lee', 'Bob Ng,-,Team Lee', 'Cat Wu,-,Blue'];
    const results = [
      ['Team Lee', '1', 30],
      ['Ann Lee', '1', 70, 'a.py'],
      ['Cat Wu', '3', 50, 'c.py'],
    ];
    expect(marksFor(headings, rows, results)).toEqual(['70', '30', '50']);
  });

  test.each(GROUPS)(
    'signs that Moodle drops from a group are allowed for, unless two groups then meet: %s',
    (headings) => {
      const rows = ['Ann,-,Red & Blue', 'Bob,-,1 < 2', 'Cat,-,A/B', 'Dan,-,A:B'];
      const results = [
        ['Red amp; Blue', '7', 70],
        ['1 lt; 2', '8', 30],
        ['AB', '9', 50],
      ];
      expect(marksFor(headings, rows, results)).toEqual(['70', '30', '', '']);
    },
  );

  test.each(GROUPS)('a blind sheet tells groups from participants: %s', (headings) => {
    const results = [
      ['Red', '2', 70],
      ['Unlisted', '3', 30],
      ['Teilnehmer/in4', '4', 50, 'mail.py'],
    ];
    const rows = ['-,Red', '-,Blue', '-,Blue', '-,Red'];
    expect(marksFor(headings.replace(/,[^,]+/, ''), rows, results)).toEqual(['70', '', '', '50']);
  });

  test("a blind sheet's status is not a name", () => {
    const sheet = 'ID,Status,Bewertung,Bestwertung\nTeilnehmer/in1,Abgegeben,,10';
    expect(fill(sheet, [['Teilnehmer in', '1', 50]])).toMatchObject({
      remarks: [],
      enrolled: [{ name: 'Teilnehmer/in1', id: '1' }],
    });
  });
});

describe("Moodle's upload", () => {
  test.each([
    ['20,000', 50, '10,00'],
    ['12.345', 100, '12.345'],
  ])('%s is a maximum with three decimals', (maximum, score, mark) => {
    const sheet = (cell) => `Identifier;Grade;Maximum Grade\nParticipant 1;${cell};${maximum}`;
    expect(fill(sheet(''), [['Ann', '1', score]]).text).toBe(sheet(mark));
  });

  test.each([
    ['Identifiant,Nom complet,Note,Note maximale,La note peut être modifiée', 'Oui', 'Non'],
    ['ID,Name,Bewertung,Bestwertung,Workflow,Bewertung kann geändert werden', '-,Ja', '-,Nein'],
  ])('what it will skip is named: %s', (headings, yes, no) => {
    const sheet = `${headings}\nP1,Ann,,20,${yes}\nP2,Bob,,20,${no}\nP3,Cat,,20,${yes}`;
    expect(
      fill(sheet, [
        ['Ann', '1', 50],
        ['Bob', '2', 50],
        ['Cat', '3', 0],
      ]).notices.slice(1),
    ).toEqual([
      expect.stringContaining('tick "Allow updating records'),
      expect.stringMatching(/unlock.*: Bob \(2\)$/),
      expect.stringMatching(/skips an imported mark of 0.*: Cat \(3\)$/),
    ]);
  });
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
  ['two meanings', 'Student,ID,Section,A (1)\nPoints Possible,,,"1,000"\nAnn,1,A,', {}],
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
  expect(() => openGradebook({ gradebook: path('sheet.csv'), csv: path('marks.csv'), ...flags })).toThrow(message);
});

test('a sheet with none of the class is an error', () => {
  expect(fill(moodle('', ''), [['Dan', '9', 50]]).fault).toContain('no submission has an id that is in');
});
