import { expect, test } from 'vitest';
import { workspace } from '../../support/workspace.js';

test('TASK.md has the rules, and draws its sample as the replay does', async () => {
  const { blackout, read, write } = workspace();
  await blackout(['init']);
  const task = read('TASK.md');
  expect(task).toContain('The first line has S, W and T.');
  const [park, plan, drawing] = [...task.matchAll(/^```text\n([^]*?)```/gm)].map(([, text]) => text);
  expect(park).toBe(read('sample.in'));
  write({ 'plan.out': plan });
  const { stdout } = await blackout(['replay', 'sample.in', 'plan.out']);
  expect(stdout).toContain('accepted');
  const frames = stdout.match(/^Hour \d[^]*?(?=\n\n)/gm).map((frame) => frame.replace(/ of .*/, '').split('\n'));
  const rows = frames[0].map((_, row) =>
    frames
      .map((frame) => frame[row].padEnd(16))
      .join('')
      .trimEnd(),
  );
  expect(drawing).toBe(`${rows.join('\n')}\n`);
});
