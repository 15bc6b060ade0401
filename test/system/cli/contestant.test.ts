import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

describe('init', () => {
  const { languages } = JSON.parse(readFileSync(packagePath('judge', 'languages.json'), 'utf8'));
  const FEW = ['--test', 's[25]-0[12]', '--time-limit', '20'];
  let referenceRun;
  for (const id of ['c', 'cpp', 'python', 'java', 'rust', 'javascript', 'typescript']) {
    const { tool } = languages[id];
    testWith(...(tool ? [tool.commands[0]] : []))(
      `starts ${id} with a program that the next command scores`,
      async () => {
        const { blackout, json } = workspace();
        const next = (await blackout(['init', 'mine', '--language', id])).stdout
          .trim()
          .split('\n')
          .at(-1)
          .trim()
          .split(' ');
        const { tests } = await json([...next.slice(1), ...FEW, '--strict']);
        const reference = await (referenceRun ??= json(['grade', packagePath('solutions', 'starter.js'), ...FEW]));
        expect(tests.map(({ message }) => message)).toEqual(reference.tests.map(({ message }) => message));
        expect(tests.map(({ message }) => message.startsWith('captured'))).toEqual([true, true, true, true]);
      },
    );
  }
});

describe('--sanitize', () => {
  for (const [what, name, fault] of [
    [
      'an array that is too small',
      'src/a.c',
      'int grid[2][2];\nint main() { int size; scanf("%d", &size); grid[size][0] = 1; puts("0"); }',
    ],
    [
      'a vector that is too small',
      'src/a b.cpp',
      '#include <vector>\nint main() { std::vector<int> row(2); row.reserve(9); row[4] = 1; puts("0"); }',
    ],
  ]) {
    testWith('g++', 'sandbox')(`shows the file and line of ${what}`, async () => {
      const { blackout, json } = workspace({ [name]: `#include <stdio.h>\n${fault}` });
      const report = await json(['grade', name, '--tests', 'one', '--sanitize', '--sandbox']);
      expect([report.settings.sanitize, report.tests[0].verdict, report.tests[0].message]).toEqual([
        true,
        'runtime-error',
        expect.stringContaining(`${name}:3: `),
      ]);
      expect((await blackout(['replay', 'sample', name, '--sanitize'])).stdout).toMatch(/:3: [^]*does not count/);
    });
  }

  testWith('gcc')('is suggested after a crash, and stress takes it', async () => {
    const { blackout } = workspace({ 'a.c': 'int *volatile nowhere;\nint main() { return *nowhere; }' });
    expect((await blackout(['grade', 'a.c', '--test', 's1-0*'])).stdout).toContain(
      'blackout grade a.c --test s1-01 --sanitize',
    );
    expect((await blackout(['stress', 'a.c', '--sanitize', '--subtask', '1'])).stdout).toContain('a.c:2: ');
  });
});
