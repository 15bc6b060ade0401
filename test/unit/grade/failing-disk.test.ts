import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { COMMANDS, describeFault, FAULT_CODES, FILES, forgetLastRun } from '../../support/disk-faults.js';
import { workspace } from '../../support/workspace.js';

const { breakDisk } = createRequire(import.meta.url)('../../support/failing-disk.cjs');

test.each(COMMANDS)(
  'command %# ends with the right scores or exit 2, whichever file operation fails',
  async (args, submissions) => {
    const place = workspace(FILES);
    const runFailing = async (at) => {
      forgetLastRun(place);
      const { operations, mend } = breakDisk(at, FAULT_CODES[at % FAULT_CODES.length]);
      const run = await place.blackout(args, { env: { BLACKOUT_CACHE_DIR: place.path('cache') } }).finally(mend);
      return { ...run, count: operations.length };
    };
    await place.blackout(args);
    const { count, code } = await runFailing(0);
    expect([code, count > 30]).toEqual([0, true]);
    const faults = [];
    for (let at = 1; at <= count; at++) faults.push(...describeFault(await runFailing(at), place.read, submissions));
    expect(faults).toEqual([]);
  },
);
