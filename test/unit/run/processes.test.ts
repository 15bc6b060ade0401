import { readFileSync } from 'node:fs';
import glob from 'fast-glob';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';

const filesWith = (pattern) =>
  glob
    .sync('**/*.ts', { cwd: packagePath('src') })
    .filter((file) => pattern.test(readFileSync(packagePath('src', file), 'utf8')))
    .toSorted();

// A file that joins one of these lists must be added to "What runs outside the sandbox" in docs/running.md.
test.each([
  ['opens a runner', /(?<!function )\bopenRunner\(/, ['grade/session.ts']],
  ['makes an executor', /\bnew (Plain|Launcher)Executor\b/, ['run/execute/host.ts']],
  ['reaches the host', /\/host\.js'/, ['run/execute/runner.ts']],
  ['starts a job', /import \{[^}]*\bstartJob\b/, ['run/execute/launcher/process.ts', 'run/execute/plain.ts']],
  [
    'starts a tool outside the sandbox',
    /import \{[^}]*\b(runTool|startBackgroundTool)\b/,
    [
      'run/compile/header-maker.ts',
      'run/compile/precompiled-header.ts',
      'run/execute/bubblewrap.ts',
      'run/execute/launcher/find-launcher.ts',
      'run/execute/windows-kill.ts',
      'run/hidden-package.ts',
      'run/languages/toolchain.ts',
    ],
  ],
])('no other file %s', (_, pattern, files) => expect(filesWith(pattern)).toEqual(files));
