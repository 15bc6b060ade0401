import { execFileSync } from 'node:child_process';
import { describe, expect } from 'vitest';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

describe('a test set', () => {
  testWith('linux')('never waits on a pipe', async () => {
    const { blackout, path } = workspace({ 'out/a.out': '0' });
    execFileSync('mkfifo', [path('one/manifest.json'), path('one/a.proof.json')]);
    expect((await blackout(['verify', 'one'])).stdout).toContain('a.proof.json: it is not a regular file');
    execFileSync('mkfifo', [path('one/x.in')]);
    expect(await blackout(['grade', 'out', '--tests', 'one'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('x.in: it is a broken link, or not a regular file'),
    });
  });
});
