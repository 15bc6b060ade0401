// What users stored with a release must open in every later one. Add folders to test/released; never edit one.
import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { machine } from '../../support/fake-programs.js';
import { workspace } from '../../support/workspace.js';

const { json, path } = workspace({ 'idle.out': '0' });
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
  const options = { env: { BLACKOUT_CACHE_DIR: path('cache') } };
  expect(await json(['check', 'cached.in', 'idle.out'], options)).toMatchObject({ best: 1, optimal: true });
});

/** A workspace with a release's samples, and the first release's test set as `tests`. */
function storedBy(version) {
  const place = workspace();
  cpSync(packagePath('test', 'released', 'v1', 'set'), place.path('tests'), { recursive: true });
  cpSync(packagePath('test', 'released', version), place.path('.'), { recursive: true });
  return place;
}

describe('what version 1.1 added', () => {
  const later = storedBy('v2');
  const stored = (name) => JSON.parse(later.read(name));

  test('its reports merge whole, and serve as baselines', async () => {
    const merged = await later.json(['merge', 'grade-1.json', 'grade-2.json']);
    expect(merged).toMatchObject({
      hash: stored('grade-1.json').hash,
      tests: [{ stderr: 'thinking' }, { code: 'fewer-captured' }],
    });
    const { comparison } = await later.json(['batch', 'class', '--tests', 'tests', '--baseline', 'batch.json']);
    expect(comparison).toMatchObject({ better: [], worse: [], compared: 4 });
  });

  test('its journal is added to, and its feedback is known as our own', async () => {
    const before = later.read('journal');
    const { submissions } = await later.json([
      'batch',
      'class',
      '--tests',
      'tests',
      '--journal',
      'journal',
      '--feedback',
      'feedback.zip',
    ]);
    expect(submissions.map(({ score }) => score)).toEqual(stored('batch.json').submissions.map(({ score }) => score));
    expect(later.read('journal').startsWith(before)).toBe(true);
  });

  test('its --keep folder is known as our own', async () => {
    machine.everyRun = '0';
    expect((await later.blackout(['grade', 'main.js', '--tests', 'tests', '--keep', 'kept'])).code).toBe(0);
  });
});

describe('what version 1.2 added', () => {
  const later = storedBy('v3');

  test('its report is a baseline, its journal is added to, and its feedback for Canvas is known as our own', async () => {
    machine.everyRun = '0';
    const before = later.read('journal');
    const stored = ['--baseline', 'batch.json', '--journal', 'journal', '--feedback', 'feedback.zip'];
    const { comparison } = await later.json(['batch', 'class', '--tests', 'tests', '--no-sandbox', ...stored]);
    expect(comparison).toMatchObject({ better: [], worse: [], compared: 4 });
    expect(later.read('journal').startsWith(before)).toBe(true);
  });
});

describe('what version 1.3 added', () => {
  const later = storedBy('v4');

  test("its journal's picks are applied, its report is a baseline, and its feedback is known as our own", async () => {
    machine.everyRun = '0';
    const stored = ['--baseline', 'batch.json', '--journal', 'journal', '--feedback', 'feedback.zip'];
    const { comparison, submissions } = await later.json(['batch', 'class', '--tests', 'tests', ...stored]);
    expect(comparison).toMatchObject({ better: [], worse: [], compared: 6 });
    expect(submissions.filter(({ isPicked }) => isPicked).map(({ main }) => main)).toEqual(['final.js', 'main.js']);
  });

  test('a report that --bail cut short opens as a baseline', async () => {
    machine.everyRun = '0';
    const { comparison } = await later.json(['grade', 'mail/main.js', '--tests', 'tests', '--baseline', 'bailed.json']);
    expect(comparison).toMatchObject({ compared: 1, baseline: { incomplete: true } });
  });
});
