import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/system/package.js';
import { testWith } from '../support/tools.js';
import { workspace } from '../support/workspace.js';

testWith('python3')("the tutorial's commands print what it says they do", async () => {
  const { blackout, read, write } = workspace();
  const blocks = [...readFileSync(packagePath('docs', 'tutorial.md'), 'utf8').matchAll(/^```(\w+)\n([^]*?)\n```/gm)];
  let printed = '';
  for (const [, kind, text] of blocks) {
    if (kind === 'python') write({ 'main.py': text });
    if (kind === 'diff')
      write({ 'main.py': read('main.py').replace(...text.split('\n').map((line) => line.slice(1))) });
    if (kind === 'text') for (const line of text.split('\n')) expect(printed).toContain(line);
    if (kind !== 'sh') continue;
    const { code, stdout, stderr } = await blackout(text.split(' ').slice(1));
    expect(code, `${text}\n${stderr}`).toBe(0);
    printed = stdout;
  }
  expect(printed).toContain('39.13 / 100');
  expect(printed).not.toContain('hint:');
});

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
