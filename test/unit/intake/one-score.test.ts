import { expect, test } from 'vitest';
import { machine, program } from '../../support/fake-programs.js';
import { editsOf, PROJECTS } from '../../support/projects.js';
import { SAMPLE_PLAN, under, workspace } from '../../support/workspace.js';
import { zip } from '../../support/zip-builder.js';

test.each(Object.entries(PROJECTS))(
  '%s has one main file and one hash by every route, until a file is edited',
  async (_, { files }) => {
    machine.everyRun = SAMPLE_PLAN;
    const edits = editsOf(files).map(([name, content], at) => under(`edited/${at}`, { ...files, [name]: content }));
    const { json } = workspace(
      Object.assign(under('class/ann', files), { 'class/bob.zip': zip(under('my work', files)) }, ...edits),
    );
    const run = (line) => json([...line.split(' '), '--tests', 'one']);
    const reports = [
      await run('grade class/ann'),
      await run('grade class/ann --sandbox'),
      await run('grade class/bob.zip'),
      ...(await run('batch class')).submissions,
      ...(await run('batch class --no-sandbox')).submissions,
    ];
    const identities = reports.map(({ main, hash }) => `${main.replace('my work/', '')} ${hash}`);
    expect(identities).toEqual(Array(7).fill(identities[0]));
    const edited = (await run('batch edited')).submissions;
    expect(new Set([reports[0], ...edited].map(({ hash }) => hash)).size).toBe(4);
  },
);

test('a folder that --keep wrote is no part of a submission, unless it is all of it', async () => {
  const { json } = workspace({ 'class/ann/solver.js': program(SAMPLE_PLAN) });
  const keeping = (folder) => json(['grade', 'class/ann', '--tests', 'one', '--keep', folder]);
  const hashes = [];
  for (const folder of ['class/ann/outs', 'class/bob/outs', 'class/kept']) hashes.push((await keeping(folder)).hash);
  expect(new Set(hashes).size).toBe(1);
  const { submissions } = await json(['batch', 'class', '--tests', 'one', '--no-sandbox']);
  expect(submissions.map(({ submission, kind }) => [submission, kind])).toEqual([
    ['ann', 'program'],
    ['bob', 'outputs'],
    ['kept', 'outputs'],
  ]);
});
