import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { recorded, withRecordedInputs } from '../../support/recorded.js';

test('a program written against the released library type-checks, and prints the same', async () => {
  const { exec, path } = withRecordedInputs({
    'package.json': '{ "type": "module" }',
    'library.d.ts': recorded('library.d.ts'),
    'program.ts': recorded('program.ts'),
    'node_modules/.keep': '',
  });
  symlinkSync(packagePath(), path('node_modules/blackout-judge'), 'junction');
  const compiler = [process.execPath, packagePath('node_modules', 'typescript', 'bin', 'tsc')];
  const compiled = await exec([...compiler, '--strict', '--module', 'nodenext', '--target', 'es2023', 'program.ts']);
  expect(compiled).toMatchObject({ code: 0, stdout: '' });
  expect(await exec([process.execPath, 'program.js'])).toMatchObject({ code: 0, stdout: recorded('program.txt') });
});
