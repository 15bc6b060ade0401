import { readdirSync } from 'node:fs';
import { Chalk } from 'chalk';
import { describe, expect, test } from 'vitest';
import { Terminal } from '../../../src/cli/terminal.js';
import { changeLines } from '../../../src/report/terminal/comparison-lines.js';
import { readChangeStamp } from '../../../src/grade/file-changes.js';
import { SubmissionReader } from '../../../src/intake/submission/reader.js';
import { loadLanguages } from '../../../src/run/languages/languages.js';
import { formatPlan, generatePark, parsePark, solve } from '../../../src/index.js';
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
    expect(again).toMatchObject({ code: 1, stdout: expect.stringMatching(/blackout replay found.\S+ empty.js /) });
    expect(readdirSync(path('found'))).toHaveLength(6);
  });

  test('counts only the parks where a drop matters, however many run at once', async () => {
    const { json } = workspace({
      'best.js': program((input) => formatPlan(solve(parsePark(input), { effort: 0.1 }).drops)),
    });
    const run = (jobs) => json(['stress', 'best.js', '--subtask', '1', '--count', '8', '--jobs', jobs]);
    const report = await run('1');
    expect(report).toMatchObject({ counted: 8, found: null });
    expect(report.tried).toBeGreaterThan(16);
    expect(await run('5')).toEqual(report);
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
  const stamps = () => ['work', 'work/main.js'].map((source) => readChangeStamp(path(source), reader));
  const before = stamps();
  await blackout(['grade', 'work', '--tests', 'one', '--keep', 'work', '--junit', 'work/report']);
  expect(stamps()).toEqual(before);
  write({ 'work/main.js': program(SAMPLE_PLAN) });
  expect(stamps().filter((stamp) => before.includes(stamp))).toEqual([]);
});

test('--watch clears the screen only when the next result is ready, and keeps its notices', () => {
  let shown = '';
  const stream = { isTTY: true, on: () => stream, write: (text) => (shown += text) };
  const terminal = new Terminal({ stdout: stream, stderr: stream, env: { NO_COLOR: '1' } });
  terminal.replaceScreenWhenReady();
  terminal.notice('a note');
  expect(shown).toBe('');
  terminal.print(['the result']);
  expect(shown).toBe('\x1b[H\x1b[2Jblackout: a note\nthe result\n');
});

test('--watch lists the largest changes first', () => {
  const change = (name, score) => ({
    test: name,
    before: { verdict: 'partial', captured: 0, score: 0 },
    after: { verdict: 'partial', captured: 1, score },
  });
  const comparison = { better: [change('a', 10), change('b', 90), change('c', 50)], worse: [], lost: [], totals: [] };
  const lines = changeLines(new Chalk({ level: 0 }), { ...comparison, compared: 3 }, 2);
  expect(lines.slice(1).map((line) => /(\w):/.exec(line)[1])).toEqual(['b', 'c']);
});
