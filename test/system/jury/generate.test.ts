import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { countCaptured } from '../../../src/problem/simulate/capture.js';
import { greedy } from '../../../src/solve/greedy.js';
import { minCut } from '../../../src/solve/min-cut.js';
import { testWith } from '../../support/tools.js';
import { until, workspace } from '../../support/workspace.js';

const entriesOf = ({ read }, folder) => JSON.parse(read(`${folder}/manifest.json`)).tests;
const filesOf = ({ read, path }, folder) => readdirSync(path(folder)).map((file) => [file, read(`${folder}/${file}`)]);

describe('generate', () => {
  testWith('linux')('keeps the tests that it finished when it is interrupted', async () => {
    const place = workspace();
    const run = place.start(['generate', '--out', 'set', '--subtask', '2', '--hard', '--count', '10000']);
    await until(() => existsSync(place.path('set/manifest.json')));
    run.child.kill('SIGINT');
    expect(await run.ended).toMatchObject({ code: 130, stderr: expect.stringContaining('stopped early') });
    expect(await place.json(['verify', 'set'])).toMatchObject({ ok: true, tests: entriesOf(place, 'set').length });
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
      /The seed is (\d+)/.exec((await contest(folder, '--subtask', '1', '--count', '1')).stdout)[1];
    const seed = await seedOf('first');
    expect(await seedOf('second')).not.toBe(seed);
    await contest('third', '--subtask', '1', '--count', '1', '--seed', seed);
    expect(filesOf(place, 'third')).toEqual(filesOf(place, 'first'));
  });

  test('says when there are not enough parks', async () => {
    expect(await contest('none', '--subtask', '1', '--terrain', 'open', '--seed', '1')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('found no new easy park for s1-01'),
    });
  });
});
