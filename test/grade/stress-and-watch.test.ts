import { readdirSync, renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { takeStamp } from '../../src/grade/saves.js';
import { SubmissionReader } from '../../src/intake/submission/reader.js';
import { loadLanguages } from '../../src/run/languages/languages.js';
import { generatePark, parsePark } from '../../src/index.js';
import { subtaskOf } from '../../src/problem/task.js';
import { PRINTS_SAMPLE_PLAN, solution, until, workspace } from '../support/workspace.js';

const obstaclesOf = (park) => park.obstacles.filter(Boolean).length;

describe('stress', () => {
  test('finds a park, shrinks it, and saves a folder that works with --tests', async () => {
    const { json, read, blackout, path } = workspace({ 'empty.js': 'console.log(0)' });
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
    const program = `const lines = require('fs').readFileSync(0, 'utf8').split('\\n');
      if (lines.slice(1, 11).join('').includes('1')) process.exit(3);
      console.log('nonsense');`;
    const { json, read } = workspace({ 'main.js': program });
    const { found } = await json(['stress', 'main.js', '--subtask', '2']);
    expect([found.verdict, obstaclesOf(parsePark(read(found.input)))]).toEqual(['runtime-error', 1]);
  });

  test('ends with 0 when it finds nothing', async () => {
    const { code, stdout } = await workspace().blackout([
      'stress',
      solution('anneal.ts'),
      '--subtask',
      '1,2',
      '--count',
      '4',
      '--time-limit',
      '20',
    ]);
    expect([code, stdout]).toEqual([0, expect.stringContaining('No shortfall on 8 parks')]);
  });
});

test('--watch grades again after a save in place, and after a save by renaming an imported file', async () => {
  const { start, write, path } = workspace({ 'main.js': 'console.log(0)', 'plan.js': PRINTS_SAMPLE_PLAN });
  const run = start(['grade', 'main.js', '--tests', 'one', '--watch']);
  const graded = (times) =>
    until(
      () => run.stderr.match(/watching/g)?.length === times && (run.stdout.match(/Total:/g)?.length ?? 0) === times - 1,
    );
  try {
    await graded(1);
    write({ 'main.js': 'require("./plan.js")' });
    await graded(2);
    write({ draft: 'console.log("x")' });
    renameSync(path('draft'), path('plan.js'));
    await graded(3);
  } finally {
    run.child.kill('SIGINT');
  }
  expect((await run.ended).stdout).toMatch(/better {2}a: 0 captured → 1 captured[^]*worse {3}a: 1 captured → invalid/);
});

test('--watch leaves a compile error last on the screen, and compares with the last run that compiled', async () => {
  const { start, write } = workspace({ 'main.js': 'console.log(0)' });
  const run = start(['grade', 'main.js', '--tests', 'one', '--watch']);
  try {
    await until(() => run.stderr.includes('watching'));
    write({ 'main.js': 'let let' });
    await until(() => run.stderr.match(/watching/g).length === 2 && run.stdout.includes('compile-error'));
    write({ 'main.js': PRINTS_SAMPLE_PLAN });
    await until(() => run.stdout.includes('Against'));
  } finally {
    run.child.kill('SIGINT');
  }
  const { stdout } = await run.ended;
  expect([stdout.match(/Against/g).length, stdout]).toEqual([1, expect.stringContaining('a: 0 captured → 1 captured')]);
});

test("--watch sees a save beside what --keep wrote, and none in the judge's own files", async () => {
  const { path, write, blackout } = workspace({ 'work/main.js': 'console.log(0)' });
  const reader = new SubmissionReader({ languages: loadLanguages(), sandboxed: false });
  const stamps = () => ['work', 'work/main.js'].map((source) => takeStamp(path(source), reader));
  const before = stamps();
  await blackout(['grade', 'work', '--tests', 'one', '--keep', 'work', '--junit', 'work/report']);
  expect(stamps()).toEqual(before);
  write({ 'work/main.js': PRINTS_SAMPLE_PLAN });
  expect(stamps().filter((stamp) => before.includes(stamp))).toEqual([]);
});
