import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadTestSet } from '../../src/jury/sets/test-set.js';
import { countCaptured } from '../../src/problem/simulate/capture.js';
import { greedy } from '../../src/solve/greedy.js';
import { minCut } from '../../src/solve/min-cut.js';
import { testWith } from '../support/tools.js';
import { until, workspace } from '../support/workspace.js';

const entriesOf = ({ read }, folder) => JSON.parse(read(`${folder}/manifest.json`)).tests;
const filesOf = ({ read, path }, folder) => readdirSync(path(folder)).map((file) => [file, read(`${folder}/${file}`)]);

describe('generate', () => {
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

  testWith('linux')('keeps the tests that it finished when it is interrupted', async () => {
    const place = workspace();
    const run = place.start(['generate', '--out', 'set', '--subtask', '2', '--hard', '--count', '10000']);
    await until(() => existsSync(place.path('set/manifest.json')));
    run.child.kill('SIGINT');
    expect(await run.ended).toMatchObject({ code: 130, stderr: expect.stringContaining('stopped early') });
    expect(await place.json(['verify', 'set'])).toMatchObject({ ok: true, tests: entriesOf(place, 'set').length });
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

describe('generate --contest', () => {
  const place = workspace();
  const contest = (folder, ...flags) => place.blackout(['generate', '--contest', '--out', folder, ...flags]);

  test('goes from easy to hard, is certified, and is rebuilt byte for byte', async () => {
    await contest('exam', '--subtask', '1,4', '--count', '5', '--seed', '1');
    expect(await place.json(['verify', 'exam', '--strict'])).toMatchObject({ ok: true, certified: 10, warnings: [] });
    const { tests } = loadTestSet(place.path('exam'));
    const solvedBy = (solver) =>
      tests.map(({ park, answer }) => Number(countCaptured(park, solver(park)) === answer.captured)).join('');
    expect(solvedBy(greedy)).toBe('1000010000');
    expect(solvedBy(minCut)).toMatch(/^(.1100){2}$/);
    expect(tests.slice(5).filter(({ answer }) => answer.captured < 5).length).toBeGreaterThanOrEqual(2);
    await place.blackout(['generate', '--manifest', 'exam/manifest.json', '--out', 'again']);
    expect(filesOf(place, 'again')).toEqual(filesOf(place, 'exam'));
  });

  test('shares no park between neighbouring seeds, even in subtask 1', async () => {
    for (const seed of ['7', '8']) await contest(seed, '--subtask', '1', '--count', '5', '--seed', seed);
    expect(new Set(['7', '8'].flatMap((seed) => entriesOf(place, seed).map(({ parkSha256 }) => parkSha256))).size).toBe(
      10,
    );
  });

  test('draws a seed and says which, so that the set can be made again', async () => {
    const seedOf = async (folder) =>
      /The seed is (\d+)/.exec((await contest(folder, '--subtask', '1', '--count', '2')).stdout)[1];
    const seed = await seedOf('first');
    expect(await seedOf('second')).not.toBe(seed);
    await contest('third', '--subtask', '1', '--count', '2', '--seed', seed);
    expect(filesOf(place, 'third')).toEqual(filesOf(place, 'first'));
  });

  test('says when there are not enough parks', async () => {
    expect(await contest('none', '--subtask', '1', '--terrain', 'open', '--seed', '1')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('found no new easy park for s1-01'),
    });
  });
});
