import { expect, test } from 'vitest';
import { workspace } from '../support/workspace.js';

test('a contestant starts from init, grades the starter, and follows the advice to a replay', async () => {
  const { start } = workspace();
  const run = (line) => start(line.split(' ')).ended;
  expect((await run('init --language typescript')).code).toBe(0);
  const graded = await run('grade --test s1-0[1-3] --time-limit 20');
  expect(graded).toMatchObject({ code: 0, stdout: expect.stringMatching(/^main\.ts\n[^]*partial/) });
  const [advice] = graded.stdout.match(/(?<=^ {2}blackout )replay .*/m);
  expect(await run(advice)).toMatchObject({ code: 0, stdout: expect.stringContaining('T-Rex 1 gets out') });
});
