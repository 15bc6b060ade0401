import { expect } from 'vitest';
import { testWith } from '../../support/tools.js';
import { bundled, setOf, workspace } from '../../support/workspace.js';

const UNEVEN = setOf('set', ['s1-01', 's1-02', 's2-01']);

testWith('g++')("the Kattis package's accepted example stops early for a short time limit", async () => {
  const { blackout, exec, json } = workspace();
  await blackout(['export', 'kattis', 'out', '--tests', 'one', '--time-limit', '0.0001']);
  await exec(['g++', '-std=c++17', 'out/submissions/accepted/anneal.cpp']);
  // Given its time, it captures as many here as the reference.
  const { stdout } = await exec(['./a.out'], { input: bundled('s5-08.in') });
  expect((await json(['check', 's5-08', '-'], { input: stdout })).verdict).toBe('partial');
});

testWith('pdftotext')('the PDF has the same words as the Markdown statement', async () => {
  const { blackout, exec, read } = workspace(UNEVEN);
  await blackout(['export', 'testlib', 'out', '--tests', 'set', '--time-limit', '2']);
  const { stdout, stderr } = await exec(['pdftotext', '-layout', '-enc', 'UTF-8', 'out/statement.pdf', '-']);
  expect(stderr).toBe('');
  expect(stdout.match(/\S+/g)).toEqual(read('out/statement.md').match(/[^\s#`]+/g));
  expect(stdout).toMatch(/Limits: 2 s and 128 MB[^]*S × S[^]*2 +20 +10 +2 +1\n+Sample input/);
});
