import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { testWith } from '../../support/tools.js';
import { SAMPLE_PLAN, until, workspace } from '../../support/workspace.js';

const FLAGS = ['--tests', 'one', '--no-sandbox'];

describe('the run', () => {
  testWith('linux')('Ctrl-C keeps and writes what is finished, marked incomplete', async () => {
    const { start, path, read, write } = workspace({ 'class/a/a.out': SAMPLE_PLAN });
    write({
      'class/b.js': `require('fs').writeFileSync(${JSON.stringify(path('started'))}, ''); setTimeout(() => {}, 60000)`,
    });
    const run = start(['batch', 'class', ...FLAGS, '--time-limit', '30', '--json', '--csv', 'marks.csv']);
    await until(() => existsSync(path('started')));
    run.child.kill('SIGINT');
    expect((await run.ended).code).toBe(130);
    expect(JSON.parse(run.stdout)).toMatchObject({
      incomplete: true,
      submissions: [{ submission: 'a' }],
      skipped: [{ cause: 'interrupted' }],
    });
    expect(read('marks.csv')).toMatch(/1,a,100[^]*Incomplete/);
  });
});
