import { expect } from 'vitest';
import { listFiles } from '../../../src/system/listing.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

const always = () => true;

testWith('linux')('a folder that cannot be read is named, and the rest is listed', async () => {
  const { path, exec } = workspace({ 'top/a': '' });
  // Permissions do not stop root, but a path that is too long does.
  const deep = `cd top; for i in $(seq 17); do mkdir ${'d'.repeat(250)}; cd -P d*; done`;
  await exec(['bash', '-c', deep]);
  const listing = listFiles(path('top'), always);
  await exec(['rm', '-rf', 'top']);
  expect(listing).toMatchObject({ files: ['a'], unreadable: [{ name: expect.stringMatching(/^d+\//) }] });
});
