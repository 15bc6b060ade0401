import { chmodSync, closeSync, lstatSync, openSync, readdirSync, statSync, symlinkSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import { requireWritableFile, requireWritableFolder, saveFile } from '../../../src/system/write/write.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

const onLinux = testWith('linux');

onLinux('a file keeps its mode', () => {
  const { path, read } = workspace({ marks: 'old' });
  for (const mode of [0o600, 0o666, 0o750]) {
    chmodSync(path('marks'), mode);
    saveFile(path('marks'), 'new');
    expect([read('marks'), statSync(path('marks')).mode & 0o777]).toEqual(['new', mode]);
  }
});

onLinux('links are followed and kept, even to a file that is not there yet', () => {
  const { path, read } = workspace({ 'deep/er/file': 'old' });
  symlinkSync('deep/er', path('folder'));
  symlinkSync('../new/file', path('deep/er/dangling'));
  symlinkSync('folder/file', path('link'));
  saveFile(path('link'), 'one');
  saveFile(path('folder/dangling'), 'two');
  expect([read('deep/er/file'), read('deep/new/file')]).toEqual(['one', 'two']);
  expect(['link', 'folder/dangling'].every((name) => lstatSync(path(name)).isSymbolicLink())).toBe(true);
});

onLinux('a descriptor is written where it stands, by any of its names', () => {
  const { path, read } = workspace();
  const log = openSync(path('log'), 'w');
  symlinkSync(`/dev/fd/${log}`, path('link'));
  writeSync(log, 'first ');
  for (const name of [`/dev/fd/${log}`, `/proc/self/fd/${log}`, path('link')]) saveFile(name, 'report ');
  writeSync(log, 'last');
  closeSync(log);
  expect(read('log')).toBe('first report report report last');
});

onLinux('a loop of links, a special disk and a descriptor that only reads are found beforehand', () => {
  const { path } = workspace({ input: '' });
  symlinkSync('loop', path('loop'));
  const input = openSync(path('input'), 'r');
  expect(() => requireWritableFile(path('loop'))).toThrow('too many links');
  expect(() => requireWritableFile('/proc/report.csv')).toThrow('cannot write /proc/report.csv');
  expect(() => requireWritableFile(`/dev/fd/${input}`)).toThrow('not open for writing');
  closeSync(input);
});

test('what cannot be written is found beforehand, and the check leaves nothing', () => {
  const { path } = workspace({ file: '' });
  expect(() => requireWritableFile(path('one'))).toThrow('it is a folder');
  expect(() => requireWritableFile(path('new/'))).toThrow('the name of a folder');
  expect(() => requireWritableFile(path('file/a/b'))).toThrow('not a folder');
  expect(() => requireWritableFile(path(`new/${'n'.repeat(256)}`))).toThrow('too long');
  expect(() => requireWritableFolder(path('file'))).toThrow('not a folder');
  expect(() => requireWritableFolder(path('file/set'))).toThrow('not a folder');
  for (const name of ['file', 'new/deep/file']) requireWritableFile(path(name));
  for (const name of ['.', 'new/deep/']) requireWritableFolder(path(name));
  expect(readdirSync(path('.')).toSorted()).toEqual(['file', 'one']);
});

onLinux('a name of the greatest length can be saved', () => {
  const { path, read } = workspace();
  saveFile(path('n'.repeat(255)), 'text');
  expect(read('n'.repeat(255))).toBe('text');
});
