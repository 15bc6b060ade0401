import { readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { removeTree } from '../../../src/system/remove.js';
import { workspace } from '../../support/workspace.js';

test('a tree is removed without what its links lead to, and may be gone already', () => {
  const { path } = workspace({ 'top/tree/é/a': '', 'top/kept/b': '' });
  symlinkSync(path('top/kept'), path('top/tree/link'), 'junction');
  removeTree(path('top/tree'));
  removeTree(path('top/tree'));
  expect([readdirSync(path('top')), readdirSync(path('top/kept'))]).toEqual([['kept'], ['b']]);
});
