import { describe, expect } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, workspace } from '../../support/workspace.js';

const script = (plan) => `#!/bin/sh\necho ${plan.replaceAll('\n', ' ')}`;
const LEE = "class/O'Lee, Ann=A_1_assignsubmission_";

describe('--pick', () => {
  testWith('linux')('is offered in a form that a shell takes, and the journal tells two picks apart', async () => {
    const { blackout, exec } = workspace({
      ...setOfPens({ a: pens(1, 1) }),
      [`${LEE}file/main.sh`]: script(IDLE),
      [`${LEE}file/$b c.sh`]: script(SHUT),
    });
    const flags = ['batch', 'class', '--tests', 'set', '--no-sandbox', '--journal', 'journal'];
    const { stdout: list } = await blackout(flags);
    const offers = list.match(/--pick .*/g);
    const results = [];
    for (const offer of offers) {
      const { stdout } = await exec(['sh', '-c', `"$@" --json ${offer}`, 'sh', process.execPath, BLACKOUT, ...flags]);
      results.push(JSON.parse(stdout).submissions[0]);
    }
    expect(results).toMatchObject([
      { main: 'main.sh', score: 50 },
      { main: '$b c.sh', score: 100 },
    ]);
  });
});
