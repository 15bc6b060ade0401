import { cpSync, existsSync, readdirSync, utimesSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { CACHE_SECTIONS } from '../../../src/system/cache/cache-entries.js';
import { trimCache } from '../../../src/system/cache/cache-trim.js';
import { packagePath } from '../../../src/system/package.js';
import { workspace } from '../../support/workspace.js';

const hashOf = (digit) => digit.repeat(64);
const MEGABYTE = ' '.repeat(2 ** 20 - 100);
const BUILD = `${hashOf('0')}{"read":[]}${MEGABYTE}`;

function trim(folder, megabytes) {
  vi.stubEnv('BLACKOUT_CACHE_DIR', folder).stubEnv('BLACKOUT_CACHE_MB', String(megabytes));
  trimCache();
  vi.unstubAllEnvs();
}

/** Trims a cache with these files, of which the first was used last. Gives those that were removed. */
function removedFrom(files, megabytes) {
  const names = Object.keys(files);
  const { path } = workspace(Object.fromEntries(names.map((name) => [`cache/${name}`, files[name]])));
  for (const [age, name] of names.entries()) {
    const used = new Date(Date.now() - (age + 1) * 86_400_000);
    utimesSync(path(`cache/${name.split('/').slice(0, 2).join('/')}`), used, used);
  }
  trim(path('cache'), megabytes);
  return names.filter((name) => !existsSync(path(`cache/${name}`)));
}

test('the cache loses what was least recently used', () => {
  const names = ['a', 'b', 'c', 'd'].map((digit) => `builds-v2/${hashOf(digit)}`);
  expect(removedFrom(Object.fromEntries(names.map((name) => [name, BUILD])), 2)).toEqual(names.slice(2));
});

test('a draft is removed only once it is abandoned', () => {
  const { path } = workspace({ 'cache/builds-v2/.1-a.tmp': BUILD, 'cache/builds-v2/.2-a.tmp': BUILD });
  for (const [name, minutes] of Object.entries({ '.1-a.tmp': 50, '.2-a.tmp': 70 }))
    utimesSync(path(`cache/builds-v2/${name}`), new Date(), new Date(Date.now() - minutes * 60_000));
  trim(path('cache'), 0);
  expect(readdirSync(path('cache/builds-v2'))).toEqual(['.1-a.tmp']);
});

test("a user's files stay, wherever they lie and whatever they are called", () => {
  const names = [
    'big.log',
    'project/thesis.tex',
    hashOf('a'),
    `${hashOf('b')}.json`,
    `${'c'.repeat(32)}/all.h`,
    '.1-a.tmp',
  ];
  const folders = [...CACHE_SECTIONS, 'outputs', 'builds-v1', 'mine'];
  const files = folders.flatMap((folder) => names.map((name) => [`${folder}/${name}`, '{"mine":1}']));
  expect(removedFrom({ ...Object.fromEntries(files), 'builds-v2/my-copy': BUILD }, 0)).toEqual([]);
});

const listEntries = (cache) =>
  readdirSync(cache).flatMap((part) => readdirSync(`${cache}/${part}`).map((name) => `${part}/${name}`));

test.each(['v1', 'v2', 'v3', 'v4'])('the references that release %s cached can be trimmed', (release) => {
  const { path } = workspace();
  const filter = (from) => !from.endsWith('.in');
  cpSync(packagePath('test', 'released', release, 'cache'), path('cache'), { recursive: true, filter });
  expect(listEntries(path('cache'))).not.toEqual([]);
  trim(path('cache'), 0);
  expect(listEntries(path('cache'))).toEqual([]);
});
