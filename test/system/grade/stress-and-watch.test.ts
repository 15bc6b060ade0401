import { renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PRINTS_SAMPLE_PLAN, solution, until, workspace } from '../../support/workspace.js';

describe('stress', () => {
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
