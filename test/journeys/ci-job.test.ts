import { expect, test } from 'vitest';
import { PRINTS_SAMPLE_PLAN, workspace } from '../support/workspace.js';

test('a CI job saves a baseline, passes against it, and fails once the solver gets worse', async () => {
  const { start, write, read, path } = workspace({ 'solver.ts': PRINTS_SAMPLE_PLAN });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: path('summary') };
  const grade = (flags) => start(`grade solver.ts --tests one --time-limit 20 ${flags}`.split(' '), { env }).ended;
  write({ 'baseline.json': (await grade('--json')).stdout });
  expect((await grade('--baseline baseline.json --min-score 100')).code).toBe(0);

  write({ 'solver.ts': 'console.log(0)' });
  const failed = await grade('--baseline baseline.json --junit report.xml');
  expect(failed).toMatchObject({ code: 1, stdout: expect.stringContaining('::error ') });
  expect([read('report.xml'), read('summary')]).toEqual([
    expect.stringContaining('<failure'),
    expect.stringContaining('0 / 100'),
  ]);
});
