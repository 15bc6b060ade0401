import { readdirSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { trimCache } from '../../../src/system/cache/cache-trim.js';
import { pens } from '../../support/pens.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

function trim(folder, megabytes) {
  vi.stubEnv('BLACKOUT_CACHE_DIR', folder).stubEnv('BLACKOUT_CACHE_MB', String(megabytes));
  trimCache();
  vi.unstubAllEnvs();
}

const listEntries = (cache) =>
  readdirSync(cache).flatMap((part) => readdirSync(`${cache}/${part}`).map((name) => `${part}/${name}`));

testWith('gcc')('all that a run caches can be trimmed', async () => {
  const { blackout, path } = workspace({ 'new/a.in': pens(0, 1), 'a.c': 'int main() {}' });
  await blackout(['grade', 'a.c', '--tests', 'new'], { env: { BLACKOUT_CACHE_DIR: path('cache') } });
  expect(readdirSync(path('cache'))).toEqual(['builds-v2', 'launcher', 'references-v2']);
  trim(path('cache'), 0);
  expect(listEntries(path('cache'))).toEqual([]);
});
