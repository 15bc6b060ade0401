import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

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
