import { expect, test } from 'vitest';
import { IDLE, pens, setOfPens, SHUT, SHUT_ON_ONE_LINE } from '../../support/pens.js';
import { workspace } from '../../support/workspace.js';

const { blackout, json, path, write } = workspace({
  ...setOfPens({ a: pens(1, 1), b: pens(1, 1) }),
  'class/ann/a.out': SHUT,
  'class/ann/b.out': 'x',
  'idle.out': IDLE,
  'line.out': SHUT_ON_ONE_LINE,
  'strangers.csv': 'Identifier,Full name,Grade,Maximum Grade\nParticipant 9,Zed,,20\n',
});

test('the judge starts where the system cannot say what its stderr is', async () => {
  write({
    'no-fstat.cjs': 'require("fs").fstatSync = () => { throw new Error("EBADF"); };',
  });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(path('no-fstat.cjs'))}` };
  const run = await blackout(['check', 'one/a.in', 'one/a.ans', 'one/a.ans'], { env });
  expect(run).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('accepted') });
});
