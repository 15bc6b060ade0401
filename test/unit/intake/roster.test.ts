import { mkdirSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { testWith } from '../../support/tools.js';
import { under, workspace } from '../../support/workspace.js';
import { rawZip } from '../../support/zip-builder.js';
import { rosterIn } from '../../support/rosters.js';

const named = (...names) => Object.fromEntries(names.map((name) => [name, 'print(0)']));
const rosterOfZip = (entries) => rosterIn(workspace({ 'class.zip': rawZip(entries) }), 'class.zip');

/** The roster of a download, which must be the same however it is given. */
async function rosterOf(files) {
  const zips = { 'class.zip': rawZip(Object.entries(files)), 'wrap.zip': rawZip(Object.entries(under('all', files))) };
  const space = workspace({ ...under('Class (2026)', files), ...zips });
  const roster = await rosterIn(space, 'Class (2026)');
  const expanded = [...new Set(Object.keys(files).map((name) => `Class (2026)/${name.split('/')[0]}`))];
  for (const sources of [['class.zip'], ['wrap.zip'], ['Class (2026)/*'], expanded])
    expect(await rosterIn(space, ...sources), sources[0]).toEqual(roster);
  return roster;
}

describe('Moodle', () => {
  test('online text is no second submission, and namesakes are told apart by id', async () => {
    expect(
      await rosterOf({
        'Al Bo_1_assignsubmission_file/main.py': 'first',
        'Al Bo_1_assignsubmission_onlinetext/onlinetext.html': 'hello',
        'Al Bo_22_assignsubmission_file_/main.py': 'second',
        'Zoë Ng_3_assignsubmission_onlinetext_/onlinetext.html': 'hello',
      }),
    ).toEqual({
      'Al Bo (1)': { name: 'Al Bo', id: '1', files: { 'main.py': 'first' }, notes: [] },
      'Al Bo (22)': { name: 'Al Bo', id: '22', files: { 'main.py': 'second' }, notes: [] },
      'Zoë Ng': { name: 'Zoë Ng', id: '3', reason: 'no files were handed in, only online text' },
    });
  });

  test('groups, and files that are not in folders', async () => {
    expect(
      await rosterOf({
        'Default group_assignsubmission_file_main.py': 'a',
        'Team 2_7_assignsubmission_file_main.py': 'b',
        'Team 2_7_assignsubmission_file_my_part-1.py': 'c',
        'Team 2_7_assignsubmission_onlinetext_onlinetext.html': 'd',
      }),
    ).toMatchObject({
      'Default group': { id: null, files: { 'main.py': 'a' } },
      'Team 2': { id: '7', files: { 'main.py': 'b', 'my_part-1.py': 'c' } },
    });
  });

  test('two downloads are two classes, even with one student each', async () => {
    const download = (folder) => rawZip([[`${folder}_assignsubmission_file/main.py`, '']]);
    const space = workspace({ 'a.zip': download('Ann_1'), 'b.zip': download('Bob_2') });
    expect(Object.keys(await rosterIn(space, 'a.zip', 'b.zip'))).toEqual(['Ann', 'Bob']);
  });
});

describe('Canvas', () => {
  test('short ids, lateness, text entries and namesakes', async () => {
    expect(
      await rosterOf({
        'boal_LATE_7_31_main-1.py': 'a',
        'boal_LATE_7_32_part_2_3_x.py': 'b',
        'boal_8_33_main.py': 'c',
        'ngzoe_9_text.html': 'd',
      }),
    ).toEqual({
      'boal (7)': { name: 'boal', id: '7', files: { 'main.py': 'a', 'part_2_3_x.py': 'b' }, notes: ['handed in late'] },
      'boal (8)': { name: 'boal', id: '8', files: { 'main.py': 'c' }, notes: [] },
      ngzoe: { name: 'ngzoe', id: '9', reason: 'no files were handed in, only online text' },
    });
  });

  test('anonymous grading', async () => {
    const roster = await rosterOf(named('anon_Ab3dE_31_main.py', 'LATE_anon_12345_32_main.py'));
    expect(roster).toMatchObject({
      anon_Ab3dE: { id: 'Ab3dE' },
      anon_12345: { id: '12345', notes: ['handed in late'] },
    });
  });

  test('a download of one student', async () => {
    const roster = await rosterOf({ 'ngzoe_1234_501_main.py': 'import part', 'ngzoe_1234_502_part.py': '' });
    expect(roster).toMatchObject({ ngzoe: { id: '1234' } });
  });

  test.each([
    ['blackout_2026_1001_ann.py', 'blackout_2026_1002_bob.py'],
    ['blackout_2026_1001_ann.py', 'blackout_2026_1002_bob.pdf', 'cat.py'],
    ['task_3_1001_ann.py', 'task_3_1002_bob.py'],
    ['lab_101_1_ann.py', 'lab_101_2_bob.py', 'lab_102_3_cat.py'],
    ['ann_12_03_main.py', 'bob_12_03_main.py'],
    ['ann.py', 'solution_1_2_bob.py'],
  ])('%s is only alike, so each file has a row', async (...names) => {
    const roster = await rosterOf(named(...names));
    expect(Object.values(roster).map(({ name, id }) => [name, id])).toEqual(names.map((name) => [name, null]));
  });
});

test('Blackboard: receipts give the names, and the last attempt counts', async () => {
  const [early, late] = ['attempt_2026-03-02-09-15-00', 'attempt_2026-03-02-10-05-00'];
  expect(
    await rosterOf({
      [`Lab_1_a_stone_${early}.txt`]: 'Name: Ann Stone (a_stone)\r\nAssignment: Lab_1',
      [`Lab_1_a_stone_${early}_old.py`]: 'a',
      [`Lab_1_a_stone_${late}_main.py`]: 'b',
      [`Lab_1_a_stone_${late}_my_part.py`]: 'c',
      [`Lab_1_b_field_${early}_main.py`]: 'd',
      [`Lab_1_cbrook_${early}.txt`]: 'Name: C Brook',
    }),
  ).toEqual({
    a_stone: {
      name: 'Ann Stone',
      id: 'a_stone',
      files: { 'main.py': 'b', 'my_part.py': 'c' },
      notes: ['the last of 2 attempts counts: 2026-03-02-10-05-00'],
    },
    b_field: { name: 'b_field', id: 'b_field', files: { 'main.py': 'd' }, notes: [] },
    cbrook: { name: 'C Brook', id: 'cbrook', reason: 'no files were handed in' },
  });
});

describe('Brightspace', () => {
  test.each([
    ['Mar 2, 2026 1159 AM', 'Mar 2, 2026 105 PM'],
    ['Mar 2, 2026 1205 AM', 'Mar 2, 2026 105 AM'],
    ['Mar 9, 2026 905 PM', 'Mar 10, 2026 805 AM'],
    ['Dec 31, 2025 905 PM', 'Apr 1, 2026 805 AM'],
    ['2 March, 2026 9_05 AM', '2 March, 2026 10_05 AM'],
    ['30 juin 2026 21 h 05', '1 juillet 2026 9 h 05'],
    ['28 février 2026 0905', '1 août 2026 0805'],
    ['2026-03-02 0905', '2026-03-02 1005'],
  ])('%s is before %s', async (first, last) => {
    const roster = await rosterOf({
      [`41-900 - Ann Lee-Roy - ${first}/main.py`]: 'first',
      [`41-900 - Ann Lee-Roy - ${last}/main.py`]: 'last',
      [`42-900 - Bob Ng - ${first} - my - main.py`]: 'flat',
      'index.html': '',
    });
    expect(Object.values(roster)).toMatchObject([
      {
        name: 'Ann Lee-Roy',
        id: '41',
        files: { 'main.py': 'last' },
        notes: [`the last of 2 attempts counts: ${last}`],
      },
      { name: 'Bob Ng', id: '42', files: { 'my - main.py': 'flat' } },
    ]);
  });

  test('dates that have two readings are not guessed at', async () => {
    const roster = await rosterOf(
      named('1-9 - Ann - 02-03-2026 0905/a.py', '1-9 - Ann - 03-02-2026 0905/a.py', '2-9 - Bob - 02-03-2026 0905/a.py'),
    );
    expect(roster).toMatchObject({ Ann: { reason: expect.stringContaining('which attempt') }, Bob: { notes: [] } });
  });
});

describe('one student never stops the class', () => {
  const AMY = ['amy/main.py', 'amy'];
  test.each([
    ['main.py is damaged', [['bob/main.py', 'x', { crc: 1 }]]],
    [
      'main.py is damaged',
      [
        ['bob/main.py', 'x', { crc: 1 }],
        ['bob/part.py', 'left'],
      ],
    ],
    [
      'a.txt uses a compression',
      [
        ['bob/a.txt', 'x', { method: 14 }],
        ['bob/b.out', 'left'],
      ],
    ],
    [
      'main.py is in the zip twice',
      [
        ['bob/main.py', 'x'],
        ['bob/main.py', 'y'],
      ],
    ],
    [
      '../../x.py points outside its folder',
      [
        ['bob/../../x.py', 'x'],
        ['bob/main.py', 'y'],
      ],
    ],
    ['essay.pdf is damaged', [['bob/essay.pdf', 'x', { crc: 1 }]]],
  ])('nothing is scored on what is left: %s', async (reason, bobs) => {
    for (const wrapper of ['', 'class/']) {
      const roster = await rosterOfZip([AMY, ...bobs].map(([name, ...rest]) => [wrapper + name, ...rest]));
      expect(roster).toEqual({
        amy: { name: 'amy', id: null, files: { 'main.py': 'amy' }, notes: [] },
        bob: { name: 'bob', id: null, reason: expect.stringContaining(reason) },
      });
    }
  });

  test('a damaged flat file counts against its student only', async () => {
    const roster = await rosterOfZip([
      ['amy_1_5_main.py', ''],
      ['bob_2_6_main.py', '', { crc: 1 }],
      ['bob_2_7_part.py', ''],
    ]);
    expect(roster).toMatchObject({
      amy: { notes: [] },
      bob: { id: '2', reason: expect.stringContaining('main.py is damaged') },
    });
  });

  test('what the score does not need is only noted', async () => {
    const { amy, bob, ...others } = await rosterOfZip([
      AMY,
      ['bob/main.py', 'bob'],
      ['bob/essay.pdf', 'x', { crc: 1 }],
      [`bob/${'作'.repeat(90)}.txt`, 'x'],
      ['bob/link', 'x', { mode: 0o120777 }],
      ['../stray.py', 'x'],
    ]);
    expect(amy.notes).toEqual([]);
    expect(bob.notes).toEqual(['essay.pdf is damaged', 'renamed', 'link'].map((text) => expect.stringContaining(text)));
    expect(Object.values(others)).toMatchObject([{ reason: 'in the zip, ../stray.py points outside its folder' }]);
  });

  test('a guess at the encoding is told to those whom it concerns', async () => {
    const roster = await rosterOfZip([AMY, [iconv.encode('李明/main.py', 'gbk'), '']]);
    expect(roster).toMatchObject({ amy: { notes: [] }, 李明: { notes: [expect.stringContaining('read as GBK')] } });
  });

  testWith('linux')('names that are not UTF-8, in a folder, a glob or arguments', async () => {
    const space = workspace({ 'class/bob/main.py': 'bob' });
    const latin1 = (name) => Buffer.concat([Buffer.from(space.path('class/')), Buffer.from(name, 'latin1')]);
    mkdirSync(latin1('René'));
    writeFileSync(latin1('René/main.py'), 'folder');
    writeFileSync(latin1('Zoë.py'), 'file');
    for (const sources of [['class'], ['class/*'], ['class/bob', 'class/Ren\ufffd', 'class/Zo\ufffd.py']]) {
      const roster = await rosterIn(space, ...sources);
      expect(Object.values(roster).map(({ name, files }) => [name, files])).toEqual([
        ['bob', { 'main.py': 'bob' }],
        ['René', { 'main.py': 'folder' }],
        ['Zoë.py', 'file'],
      ]);
    }
    expect(Object.values(await rosterIn(space, 'class/*/main.py')).map(({ files }) => files)).toEqual([
      'bob',
      'folder',
    ]);
  });
});

test('the test set is no student', async () => {
  const space = workspace(named('ann.py', 'bob.py'));
  for (const sources of [['.'], ['*'], ['ann.py', 'bob.py', 'one']])
    expect(Object.keys(await rosterIn(space, ...sources))).toEqual(['ann.py', 'bob.py']);
});

test.each([
  [
    ['class/ann.py', 'class/bob.py', 'class/solution.py'],
    ['ann.py', 'bob.py', 'solution.py'],
  ],
  [
    ['class/ann/main.py', 'class/bob/mine.py'],
    ['ann', 'bob'],
  ],
  [['ann/main.py', 'ann/generate.py'], ['ann']],
  [['ann/Makefile', 'ann/park.c', 'ann/walls.c'], ['ann']],
  [['ann/solver.py', 'ann/src/a.py', 'ann/tests/b.py'], ['ann']],
  [
    ['c/ann.py', 'c/bob.c', 'c/cat.js', 'c/main.py'],
    ['ann.py', 'bob.c', 'cat.js', 'main.py'],
  ],
  [
    ['c/ann/main.ts', 'c/bob/main.js'],
    ['ann', 'bob'],
  ],
  [
    ['all/c/ann/main.py', 'all/c/bob/run.sh', 'list.pdf'],
    ['ann', 'bob', 'list.pdf'],
  ],
])('a zip of %j is of %j', async (files, names) => {
  expect(Object.keys(await rosterOfZip(Object.entries(named(...files))))).toEqual(names);
});

test('a download is a class, whatever is given beside it', async () => {
  const download = rawZip(['Ann_1', 'Bob_2'].map((name) => [`${name}_assignsubmission_file/main.py`, '']));
  const space = workspace({ 'class.zip': download, 'late/cat.py': '' });
  expect(Object.keys(await rosterIn(space, 'class.zip', 'late/cat.py'))).toEqual(['Ann', 'Bob', 'cat.py']);
});

test("a class's zip has a limit on its entries", async () => {
  // Only a zip64 record can count so high.
  const record = Buffer.alloc(56 + 20);
  record.writeUInt32LE(0x06064b50, 0);
  record.writeUInt32LE(200_001, 32);
  record.writeUInt32LE(0x07064b50, 56);
  const space = workspace({ 'class.zip': Buffer.concat([record, rawZip([])]) });
  await expect(rosterIn(space, 'class.zip')).rejects.toThrow('more than 200000 entries');
});

test.each(['[2026] {a}/Class (2026)/*.py', '*/Class (2026)/*.py', '**/(ann|bob).py', '**/{ann,bob}.py'])(
  'the glob %s',
  async (glob) => {
    const space = workspace(under('[2026] {a}/Class (2026)', named('ann.py', 'bob.py')));
    expect(Object.keys(await rosterIn(space, glob))).toEqual(['ann.py', 'bob.py']);
  },
);
