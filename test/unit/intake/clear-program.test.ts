import { describe, expect, test } from 'vitest';
import { chooseGradable } from '../../../src/intake/submission/choose.js';
import { SubmissionReader } from '../../../src/intake/submission/reader.js';
import { loadLanguages } from '../../../src/run/languages/languages.js';
import { CLEAR, UNCLEAR } from '../../support/own-folders.js';
import { under, workspace } from '../../support/workspace.js';

/** Chooses as `grade` does without a sandbox, where no trial finds a plan. Gives the files that would be run. */
async function filesRunIn(files) {
  const { path } = workspace(under('own', files));
  const reader = new SubmissionReader({
    languages: loadLanguages(),
    sandboxed: false,
    testNames: ['a'],
    scoringTests: new Set(['a']),
  });
  const run = new Set();
  const score = async ({ main }) => ({ score: run.add(main) && 0 });
  const scorer = { mayRunAll: false, score, listLinked: async () => [] };
  try {
    const { gradable } = await chooseGradable(await reader.read(path('own'), { isOwn: true }), scorer);
    return { run: [...run.add(gradable.main)] };
  } catch (error) {
    return { run: [...run], refusal: error.message };
  } finally {
    reader.close();
  }
}

describe('without a sandbox', () => {
  test.each(CLEAR)('only the program is run in a folder with %s', async (_, files, program) =>
    expect((await filesRunIn(files)).run).toEqual([program]),
  );

  test.each(UNCLEAR)('nothing is run in a folder with %s, and the candidates are listed', async (_, files) => {
    const { run, refusal } = await filesRunIn(files);
    expect(run).toEqual([]);
    for (const file of Object.keys(files)) expect(refusal).toContain(file === 'a.out' ? 'the outputs' : file);
  });

  test.each([[['grade', '--tests', 'one']], [['replay', 'a', '--tests', 'one']], [['stress']]])(
    "%j asks for the file's name",
    async (command) => {
      const { blackout } = workspace({ 'own/mine.js': '', 'own/deploy.js': '' });
      expect(await blackout([...command, 'own'])).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/deploy\.js, mine\.js.*none was run\. Name the file/),
      });
    },
  );
});
