import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { SystemError } from '../../../src/system/system-error.js';
import { listFiles } from '../../../src/system/listing.js';
import { storableName } from '../../../src/system/zip/zip-names.js';
import { BadZip, unpackZip } from '../../../src/system/zip/zip.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';
import { rawZip } from '../../support/zip-builder.js';

const LIMITS = { bytes: 2 ** 20, entries: 10 };

async function unpacked(entries) {
  const { path } = workspace({ 'a.zip': Array.isArray(entries) ? rawZip(entries) : entries });
  mkdirSync(path('out'));
  const result = await unpackZip(path('a.zip'), path('out'), LIMITS);
  const { files } = listFiles(path('out'), () => false);
  const contents = files.map((file) => [file, readFileSync(path(`out/${file}`), 'utf8')]);
  return { ...result, path, files: Object.fromEntries(contents) };
}

describe('a bad entry is left out and named, and the others are unpacked', () => {
  test.each([
    ['CRC', [['b', 'x', { crc: 1 }]]],
    ['CRC', [['b', 'x', { crc: 1, method: 0 }]]],
    ['damaged', [['b', 'xyz', { data: Buffer.of(255, 255) }]]],
    ['damaged', [['b', 'x'.repeat(9999), { size: 5 }]]],
    ['bzip2', [['b', 'x', { method: 12 }]]],
    ['password', [['b', 'x', { flags: 1 }]]],
    ['too large', [['b', 'x'.repeat(2 ** 20)]]],
    ['points outside its folder', [['../b', 'x']]],
    ['points outside its folder', [['/b', 'x']]],
    ['points outside its folder', [['x\\..\\..\\b', 'x']]],
    ['both a file and a folder', [['a/b', 'x']]],
    ['cannot store', [[`${'d'.repeat(200)}/`.repeat(200) + 'b', 'x']]],
    [
      'twice, with different',
      [
        ['b', 'x'],
        ['./b', 'y'],
      ],
    ],
  ])('%s', async (text, bad) => {
    const { files, faults } = await unpacked([['a', 'first'], ...bad, ['c', 'last']]);
    expect(files).toEqual({ a: 'first', c: 'last' });
    expect(faults).toEqual([{ name: expect.stringMatching(/b$/), text: expect.stringContaining(text) }]);
  });
});

test('a file that is there twice alike, or has too long a name, is kept with a note', async () => {
  const { files, faults, notes } = await unpacked([
    ['a', 'x'],
    ['a', 'x'],
    [`${'作'.repeat(90)}.py`, 'y'],
  ]);
  expect(Object.entries(files)).toEqual([
    ['a', 'x'],
    [expect.stringMatching(/^作+~\w+\.py$/), 'y'],
  ]);
  expect([faults, notes.map(({ text }) => text)]).toEqual([
    [],
    [expect.stringContaining('twice'), expect.stringContaining('renamed')],
  ]);
});

test('names that Windows forbids are changed there, and stay apart', () => {
  const names = ['a:b.py', 'a?b.py', 'aux.py', 'NUL', 'end.', 'fine.py'].map((name) => storableName(name, 'win32'));
  expect(names.map((name) => name.replace(/~\w{6}/, ''))).toEqual([
    'a_b.py',
    'a_b.py',
    'aux_.py',
    'NUL_',
    'end_',
    'fine.py',
  ]);
  expect(names[0]).not.toBe(names[1]);
});

test.each([
  ['more than 10 entries', Array.from({ length: 11 }, (_, at) => [`${at}`, ''])],
  ['needs a password', [['a', 'x', { flags: 1 }]]],
  ['cut short', rawZip([['a', 'x']]).subarray(0, 50)],
])('a whole zip is refused: %s', async (reason, entries) => {
  const error = await unpacked(entries).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BadZip);
  expect(error.message).toContain(reason);
});

testWith('linux')("a folder that cannot be written is the machine's fault, not the zip's", async () => {
  const { path } = workspace({ 'a.zip': rawZip([['a', 'x']]) });
  symlinkSync('loop', path('loop'));
  await expect(unpackZip(path('a.zip'), path('loop/out'), LIMITS)).rejects.toBeInstanceOf(SystemError);
});

testWith('linux')('links and litter are left out, and the x bit is kept', async () => {
  const { files, links, path } = await unpacked([
    ['run', 'x', { mode: 0o100755 }],
    ['link', '/etc/passwd', { mode: 0o120777 }],
    ['__MACOSX/._run', 'x', { crc: 1 }],
  ]);
  expect([files, links, statSync(path('out/run')).mode & 0o100]).toEqual([{ run: 'x' }, ['link'], 0o100]);
});

test("a hidden file's name is kept, as it may mark its folder", async () => {
  const { path } = await unpacked([
    ['kept/.marker', 'x'],
    ['kept/.git/config', 'x'],
  ]);
  expect(readdirSync(path('out/kept'))).toEqual(['.marker']);
});

describe('the encoding of names', () => {
  test.each([
    ['the flag', [['Zoë', '']], ['Zoë'], []],
    ['the Unicode path field', [[Buffer.from('??'), '', { unicode: '李明' }]], ['李明'], []],
    [
      'the field over bytes that pass for UTF-8',
      [[iconv.encode('郑伟', 'gbk'), '', { unicode: '郑伟' }]],
      ['郑伟'],
      [],
    ],
    ['UTF-8 from macOS', [[Buffer.from('Zoë'), '', { system: 3 }]], ['Zoë'], []],
    ['UTF-8 from elsewhere', [[Buffer.from('Zoë'), '']], ['Zoë'], ['UTF-8']],
    ['French Windows', [[iconv.encode('René', 'cp850'), '']], ['René'], ['code page 437']],
    [
      'Chinese Windows',
      ['李明', '郑伟'].map((name) => [iconv.encode(name, 'gbk'), '']),
      ['李明', '郑伟'],
      ['GBK', 'GBK'],
    ],
  ])('%s', async (_, entries, names, guessed) => {
    const { files, guesses } = await unpacked(entries);
    expect([Object.keys(files).toSorted(), guesses.map(({ encoding }) => encoding)]).toEqual([names, guessed]);
  });
});
