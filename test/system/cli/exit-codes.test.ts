import { expect, test } from 'vitest';
import { workspace } from '../../support/workspace.js';

const { blackout, path, write } = workspace();

test('the judge starts where the system cannot say what its stderr is', async () => {
  write({
    'no-fstat.cjs': 'require("fs").fstatSync = () => { throw new Error("EBADF"); };',
  });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(path('no-fstat.cjs'))}` };
  const run = await blackout(['check', 'one/a.in', 'one/a.ans', 'one/a.ans'], { env });
  expect(run).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('accepted') });
});
