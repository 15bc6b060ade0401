import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { testWith } from '../../support/tools.js';
import { PRINTS_SAMPLE_PLAN, until, workspace } from '../../support/workspace.js';

describe('--journal', () => {
  const ARGS = ['batch', 'class', '--tests', 'one', '--no-sandbox', '--journal', 'class/journal', '--time-limit', '20'];
  const reusedIn = ({ stderr }) => Number(/reused (\d+)/.exec(stderr)?.[1] ?? 0);

  testWith('linux')('after kill -9, only the unfinished are run', async () => {
    const { start, blackout, write, path } = workspace({ 'class/ann.js': PRINTS_SAMPLE_PLAN });
    const started = JSON.stringify(path('started'));
    write({
      'class/bob.js': `const fs = require('fs'); if (!fs.existsSync(${started})) { fs.writeFileSync(${started}, ''); setTimeout(() => {}, 20000); }`,
    });
    const run = start([...ARGS, '--jobs', '1'], { env: { TMPDIR: path('one') } });
    await until(() => existsSync(path('started')));
    run.child.kill('SIGKILL');
    await run.ended;
    expect(reusedIn(await blackout([...ARGS, '--jobs', '1']))).toBe(1);
  });
});
