// Each released languages file starts real processes. The other stored formats are in the unit tests.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { workspace } from '../../support/workspace.js';

test.each([
  ['v1', { 'a.empty': '' }, ['a.empty'], { tests: [{ verdict: 'partial' }] }],
  [
    'v2',
    { 'parts/a.part': 'start', 'parts/b.part': '' },
    ['parts', '--sanitize'],
    { tests: [{ code: 'thread-crash', stderr: 'died with 3' }] },
  ],
  [
    'v3',
    { 'units/a.unit': '', 'units/b.unit': '#!units\nuses A' },
    ['units'],
    { main: 'b.unit', tests: [{ verdict: 'partial' }] },
  ],
  ['v4', { 'p/a.step': '', 'p/steps.list': '' }, ['p'], { notes: ['built from steps.list'], compileError: null }],
  ['v4', { 'a.step': 'walls' }, ['a.step'], { compileError: expect.stringContaining('walls needs a project') }],
  [
    'v4',
    { 'a.warm': '#!cold' },
    ['a.warm'],
    { notes: [expect.stringContaining('ran as warm')], tests: [{ verdict: 'partial' }] },
  ],
])('the languages file of %s works', async (version, files, args, expected) => {
  const { json, path } = workspace(files);
  cpSync(packagePath('test', 'released', version), path('.'), { recursive: true });
  expect(await json(['grade', ...args, '--tests', 'one', '--languages', 'languages.json'])).toMatchObject(expected);
});
