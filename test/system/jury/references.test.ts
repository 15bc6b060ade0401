import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, until, workspace } from '../../support/workspace.js';

/** A workspace with a cache of its own. */
function cached(files) {
  const place = workspace({ empty: '0', ...files });
  const options = { env: { BLACKOUT_CACHE_DIR: place.path('cache') } };
  return {
    ...place,
    run: (...args) => place.blackout(args, options),
    report: (...args) => place.json(args, options),
  };
}

describe('solve', () => {
  testWith('linux')('keeps its plan when a proof is interrupted', async () => {
    const { start, path } = cached();
    const solving = start([
      'solve',
      packagePath('bench', 'parks', 's5-open-59.in'),
      '--prove',
      '--certificate',
      'p.json',
      '--json',
    ]);
    await until(() => solving.stderr.includes('proving'));
    solving.child.kill('SIGINT');
    expect((await solving.ended).code).toBe(130);
    expect(JSON.parse(solving.stdout)).toMatchObject({ captured: 7, optimal: false, certified: false });
    expect(existsSync(path('cache'))).toBe(false);
  });
});

test("a solver's thread optimises its own code, as Node can abort if it ends during that work in the background", async () => {
  const park = packagePath('testdata', 's5-10.in');
  const { stdout, code } = await workspace().exec([process.execPath, '--trace-opt', BLACKOUT, 'solve', park]);
  expect([code, stdout.includes('kSynchronous')]).toEqual([0, true]);
});
