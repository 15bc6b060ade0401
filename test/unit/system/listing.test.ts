import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compareNames, onDisk, readableName } from '../../../src/system/file-names.js';
import { listFiles } from '../../../src/system/listing.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

const always = () => true;

test('names are in natural order, and never equal unless they are the same', () => {
  expect(['b10', 'B2', 'b2', 'a', 'b02'].toSorted(compareNames)).toEqual(['a', 'B2', 'b02', 'b2', 'b10']);
});

testWith('linux')('a name that is not UTF-8 is listed, and can be opened and shown', () => {
  const { path } = workspace({ 'top/René/a.py': 'UTF-8', 'top/\u{10080}': 'astral' });
  const latin1 = (name) => Buffer.concat([Buffer.from(path('top/')), Buffer.from(name, 'latin1')]);
  mkdirSync(latin1('René'));
  writeFileSync(latin1('René/é.py'), 'Latin-1');
  symlinkSync(latin1('René/é.py'), path('top/link'));
  const read = listFiles(path('top'), always).files.map((file) => [
    readableName(file),
    readFileSync(onDisk(path(`top/${file}`)), 'utf8'),
  ]);
  expect(Object.fromEntries(read)).toEqual({
    'René/a.py': 'UTF-8',
    'René/é.py': 'Latin-1',
    link: 'Latin-1',
    '\u{10080}': 'astral',
  });
});

testWith('linux')('no folder is listed twice, whatever links lead to it', () => {
  const { path } = workspace({ 'top/a': '', 'top/sub/b': '', 'other/c': '' });
  const links = { self: '.', 'also-sub': 'sub', up: '..', out: '../other', 'sub/out': '../../other', broken: 'none' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, path(`top/${name}`));
  symlinkSync('../top', path('other/back'));
  const { files, refused, aliases } = listFiles(path('top'), always);
  expect(files.toSorted()).toEqual(['a', 'out/c', 'sub/b']);
  expect(refused.toSorted()).toEqual(['broken', 'up']);
  expect(Object.fromEntries(aliases.map(({ name, target }) => [name, target]))).toEqual({
    self: '',
    'also-sub': 'sub',
    'sub/out': 'out',
    'out/back': '',
  });
});

test('a folder can be skipped for the names in it, litter too', () => {
  const { path } = workspace({ 'top/.marker': '', 'top/a': '', 'top/x/env/.marker': '', 'top/x/env/b': '' });
  const listing = listFiles(path('top'), always, (_, names) => names.includes('.marker'));
  expect(listing).toMatchObject({ files: ['a'], skipped: ['x/env'] });
});
