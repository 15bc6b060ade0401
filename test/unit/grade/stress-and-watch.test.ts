import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { takeStamp } from '../../../src/grade/saves.js';
import { SubmissionReader } from '../../../src/intake/submission/reader.js';
import { loadLanguages } from '../../../src/run/languages/languages.js';
import { generatePark, parsePark } from '../../../src/index.js';
import { subtaskOf } from '../../../src/problem/task.js';
import { program } from '../../support/fake-programs.js';
import { SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const obstaclesOf = (park) => park.obstacles.filter(Boolean).length;

describe('stress', () => {
  test('finds a park, shrinks it, and saves a folder that works with --tests', async () => {
    const { json, read, blackout, path } = workspace({ 'empty.js': program('0') });
    const { found } = await json(['stress', 'empty.js', '--subtask', '2', '--save', 'found']);
    const park = parsePark(read(found.input));
    expect(subtaskOf(park)).toBe(2);
    expect(obstaclesOf(park)).toBeLessThan(obstaclesOf(generatePark({ subtask: 2, seed: found.seed })));
    expect((await json(['grade', 'empty.js', '--tests', 'found'])).tests).toMatchObject([
      { verdict: 'partial', captured: 0, best: 1 },
    ]);

    const again = await blackout(['stress', 'empty.js', '--subtask', '2', '--save', 'found']);
    expect(again).toMatchObject({ code: 1, stdout: expect.stringContaining('blackout replay found/') });
    expect(readdirSync(path('found'))).toHaveLength(6);
  });

  test('keeps the kind of failure while it shrinks', async () => {
    const hasObstacle = (input) => obstaclesOf(parsePark(input)) > 0;
    const { json, read } = workspace({
      'main.js': program((input) => (hasObstacle(input) ? { exitCode: 3 } : 'nonsense')),
    });
    const { found } = await json(['stress', 'main.js', '--subtask', '2']);
    expect([found.verdict, obstaclesOf(parsePark(read(found.input)))]).toEqual(['runtime-error', 1]);
  });
});

test("--watch sees a save beside what --keep wrote, and none in the judge's own files", async () => {
  const { path, write, blackout } = workspace({ 'work/main.js': program('0') });
  const reader = new SubmissionReader({ languages: loadLanguages(), sandboxed: false });
  const stamps = () => ['work', 'work/main.js'].map((source) => takeStamp(path(source), reader));
  const before = stamps();
  await blackout(['grade', 'work', '--tests', 'one', '--keep', 'work', '--junit', 'work/report']);
  expect(stamps()).toEqual(before);
  write({ 'work/main.js': program(SAMPLE_PLAN) });
  expect(stamps().filter((stamp) => before.includes(stamp))).toEqual([]);
});
