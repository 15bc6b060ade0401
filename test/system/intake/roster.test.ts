import { symlinkSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';
import { rosterIn } from '../../support/rosters.js';

describe('one student never stops the class', () => {
  testWith('linux')('a link, a broken link and a pipe are named', async () => {
    const space = workspace({ 'class/amy.py': '' });
    symlinkSync('amy.py', space.path('class/bob.py'));
    symlinkSync('none', space.path('class/cat.py'));
    await space.exec(['mkfifo', 'class/dan.zip']);
    for (const sources of [['class'], ['class/amy.py', 'class/bob.py', 'class/cat.py', 'class/dan.zip']]) {
      expect(Object.values(await rosterIn(space, ...sources)).map(({ reason }) => reason)).toEqual([
        undefined,
        expect.stringContaining('link'),
        expect.stringContaining('link'),
        'it is neither a file nor a folder',
      ]);
    }
  });
});
