import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { workspace } from '../../support/workspace.js';

const entriesOf = ({ read }, folder) => JSON.parse(read(`${folder}/manifest.json`)).tests;

describe('generate', () => {
  test('--contest gives the parks that earlier releases gave for the seed', async () => {
    const place = workspace();
    await place.blackout(['generate', '--contest', '--out', 'exam', '--subtask', '3', '--count', '5', '--seed', '2']);
    expect(entriesOf(place, 'exam').map(({ recipe }) => recipe.seed)).toEqual([
      3537807437, 758483294, 3950488782, 2907700840, 771133093,
    ]);
  });

  test('mines a set that verifies, and does not replace it unasked', async () => {
    const { blackout, json } = workspace();
    const command = ['generate', '--out', 'set', '--subtask', '2', '--count', '2', '--hard', '--prove'];
    expect((await blackout(command)).code).toBe(0);
    expect(await json(['verify', 'set'])).toMatchObject({ ok: true, tests: 2, proven: 2 });
    expect(await blackout(command)).toMatchObject({ code: 2, stderr: expect.stringContaining('already exists') });
    expect((await blackout([...command, '--force'])).code).toBe(0);
  });

  test('names the earlier tests that it leaves in the folder', async () => {
    const { blackout } = workspace();
    const generate = async (seed) =>
      (await blackout(['generate', '--out', 'set', '--subtask', '1', '--count', '1', '--seed', seed, '--force']))
        .stderr;
    expect(await generate('1')).not.toContain('also holds');
    expect(await generate('2')).toContain('set also holds 1 other test, such as s1-seed1.in');
  });

  test('keeps the certificates that it finds with no flag', async () => {
    const { blackout, json, path } = workspace();
    await blackout(['generate', '--out', 'set', '--subtask', '3', '--seed', '9', '--count', '2']);
    expect(readdirSync(path('set'))).toContain('s3-seed9.proof.json');
    expect(await json(['verify', 'set'])).toMatchObject({ ok: true, certified: 2 });
  });

  test('writes certificates, warns of free marks, and leaves no stale certificate', async () => {
    const { blackout, json, path } = workspace();
    const command = ['generate', '--out', 'set', '--subtask', '1'];
    const certificates = () => readdirSync(path('set')).filter((file) => file.endsWith('.proof.json'));
    expect((await blackout([...command, '--prove'])).stderr).toContain('9 tests give marks away, as the empty plan');
    expect(certificates().length).toBeGreaterThan(0);
    expect(await json(['verify', 'set'])).toMatchObject({ ok: true, certified: 10 });
    await blackout([...command, '--force']);
    expect(certificates()).toEqual([]);
  });

  test.each([
    [['--out', 'file/set'], 'not a folder'],
    [['--out', 'old'], 's5-seed900.ans already exists'],
  ])('checks %j before it mines', async (where, cause) => {
    const { blackout } = workspace({ file: '', 'old/s5-seed900.ans': '0' });
    const run = await blackout(['generate', ...where, '--subtask', '5', '--hard', '--count', '10000']);
    expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  });

  test('keeps every recipe when a rebuild in place fails half way', async () => {
    const place = workspace();
    await place.blackout(['generate', '--out', 'set', '--subtask', '1', '--count', '3']);
    const tests = entriesOf(place, 'set');
    tests[1].recipe.subtask = 9;
    place.write({ 'set/manifest.json': JSON.stringify({ formatVersion: 1, tests }) });
    expect(
      (await place.blackout(['generate', '--manifest', 'set/manifest.json', '--out', 'set', '--force'])).code,
    ).toBe(2);
    expect(entriesOf(place, 'set')).toEqual(tests);
  });
});
