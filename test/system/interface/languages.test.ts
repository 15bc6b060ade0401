// languages-all.json has every key that version 1.0.0 knew. Each student in the class needs some of them.
import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';
import { releasedPath } from '../../support/recorded.js';

const FLAGS = ['--languages', releasedPath('languages-all.json'), '--memory-limit', '16'];
const VERDICTS = {
  ann: 'accepted', // Imports of imports, read by the compiler.
  bob: 'accepted', // like, and main.
  cat: 'accepted', // An import that is read at run time.
  dan: 'accepted', // javaClasses, and memoryAllowanceMb.
  eve: 'accepted', // A change to a bundled language.
  fay: 'compile-error', // emptyProgram compiles, so the fault is hers.
  gus: 'compile-error', // compileSeconds.
  hal: 'memory-limit', // outOfMemory.
};

function withClass() {
  const place = workspace();
  cpSync(releasedPath('languages-all'), place.path('.'), { recursive: true });
  return place;
}

testWith('linux', 'sandbox')('a released languages file with every key works in a sandboxed batch', async () => {
  const { submissions, skipped } = await withClass().json(['batch', 'class', '--sandbox', '--tests', 'one', ...FLAGS]);
  expect(skipped).toEqual([]);
  expect(Object.fromEntries(submissions.map(({ submission, tests }) => [submission, tests[0].verdict]))).toEqual(
    VERDICTS,
  );
});

testWith('linux')('in grade, its imports rules choose the program, and show that a build is stale', async () => {
  const { judged, write } = withClass();
  const verdictOf = async (...args) => (await judged([...args, ...FLAGS])).verdict;
  for (const program of ['class/ann', 'class/ann/walls.drops']) expect(await verdictOf(program)).toBe('accepted');
  write({ 'class/ann/parts/rest.drops': '2 2\n0 0\n' });
  for (const program of ['class/ann', 'class/ann/walls.drops']) expect(await verdictOf(program)).toBe('partial');
});

testWith('linux', 'sandbox')("its imports rules show a lone program's files to the sandbox", async () => {
  const { judged } = withClass();
  for (const program of ['class/ann/walls.drops', 'class/cat/walls.script'])
    expect((await judged([program, '--sandbox', ...FLAGS])).verdict).toBe('accepted');
});

testWith('linux')('its advice is shown when the tool is missing', async () => {
  const args = ['grade', 'class/ann', '--tests', 'one', ...FLAGS];
  const { code, stderr } = await withClass().blackout(args, { env: { PATH: '' } });
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/Drops.*ask your coach for Drops/) });
});
