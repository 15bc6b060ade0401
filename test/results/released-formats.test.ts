// What users stored with a release must open in every later one. Add folders to test/released; never edit one.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/system/package.js';
import { workspace } from '../support/workspace.js';

const { json, judged, path } = workspace({ 'a.empty': '' });
cpSync(packagePath('test', 'released', 'v1'), path('.'), { recursive: true });

test('a version 1 test set verifies, with its proofs', async () => {
  expect(await json(['verify', 'set'])).toMatchObject({ ok: true, proven: 2 });
});

test('version 1 reports merge, and serve as baselines', async () => {
  expect((await json(['merge', 'grade-1.json', 'grade-2.json'])).score).toBe(100);
  const { comparison } = await json(['batch', 'class', '--tests', 'set', '--baseline', 'batch.json']);
  expect(comparison).toMatchObject({ better: [], worse: [], compared: 2 });
});

test('a version 1 cache keeps its proof', async () => {
  const options = { input: '0', env: { BLACKOUT_CACHE_DIR: path('cache') } };
  expect(await json(['check', 'cached.in', '-'], options)).toMatchObject({ best: 1, optimal: true });
});

test('a version 1 languages file works', async () => {
  expect((await judged(['a.empty', '--languages', 'languages.json'])).verdict).toBe('partial');
});
