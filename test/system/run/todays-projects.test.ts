import { readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { sharedClass } from '../../support/shared-class.js';
import * as projects from '../../support/todays-projects.js';
import { testWith } from '../../support/tools.js';
import { under, workspace } from '../../support/workspace.js';

const enrol = sharedClass('--tests one --time-limit 20');

describe.each([
  [['cargo'], projects.RUST],
  [['go'], projects.GO],
  [['go'], projects.NEW_GO, true],
  [['javac'], projects.NEW_JAVA, true],
  [['python3'], projects.PYTHON],
  [['python3', 'pypy3'], projects.PYPY],
  [['g++'], projects.C],
  [['mcs'], projects.CSHARP],
  [[], projects.JAVASCRIPT],
])('with %j, a program with', (tools, rows, mayWork) => {
  for (const [what, files, expected] of rows) {
    const row = enrol(files);
    testWith('sandbox', ...tools)(`${what} gets ${expected}`, async () => {
      const outcome = projects.outcomeOf(await row());
      if (expected === 100 || (mayWork && outcome === 100)) expect(outcome).toBe(100);
      else expect(outcome).toMatch(expected);
    });
  }
});

testWith(
  'cargo',
  'python3',
  'sandbox',
)("a project's main file scores by its name, and its folder is not written to", async () => {
  const { judged, path } = workspace({
    ...under('rust', projects.RUST[2][1]),
    ...under('python', projects.PYTHON[0][1]),
  });
  const verdicts = [];
  for (const main of ['rust/src/main.rs', 'python/rex/__main__.py', 'python/rex'])
    for (const flag of ['--sandbox', '--no-sandbox'])
      verdicts.push((await judged([main, flag, '--time-limit', '20'])).verdict);
  expect(verdicts).toEqual(Array(6).fill('accepted'));
  expect(readdirSync(path('rust'))).toEqual(['Cargo.toml', 'src']);
});

test('a solver that imports the judge is told that a class will not have it', async () => {
  const { json, path } = workspace({
    'me/main.ts': "import { judge } from 'blackout-judge';\nconsole.log(judge.name && 0);",
    'me/node_modules/.keep': '',
  });
  symlinkSync(packagePath(), path('me/node_modules/blackout-judge'), 'junction');
  expect(await json(['grade', 'me/main.ts', '--tests', 'one', '--time-limit', '20'])).toMatchObject({
    compileError: null,
    notes: [expect.stringContaining('imports blackout-judge, which it will not have')],
  });
});
