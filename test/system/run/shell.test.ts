import { expect } from 'vitest';
import { shellCommand } from '../../../src/run/execute/shell.js';
import { testWith } from '../../support/tools.js';
import { SAMPLE_PLAN, workspace } from '../../support/workspace.js';

testWith('linux')(
  'a command that the shell cannot read is no verdict, but a script that it cannot read is',
  async () => {
    const { blackout } = workspace({ 'a.sh': "echo 'a" });
    const grade = (command) => blackout(['grade', '--tests', 'one', '--cmd', command]);
    expect(await grade("echo 'a")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('cannot run the command'),
    });
    expect((await grade('sh a.sh')).code).toBe(1);
  },
);

testWith('linux')('a program whose path needs quotes can stand in for the first word', async () => {
  const { exec, path } = workspace({ 'my plan': SAMPLE_PLAN });
  await exec(['ln', '-s', '/bin/cat', `a "$b'`]);
  expect((await exec(shellCommand(' nothing < "my plan" | cat', path(`a "$b'`)).argv)).stdout).toBe(SAMPLE_PLAN);
});
