import { readFileSync, rmSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, bundled, setOf, workspace } from '../../support/workspace.js';

const NAMES = ['s1-01', 's1-02', 's2-01', 's3-02', 's4-01', 's5-01', 'sample'];
const outputs = (folder, right) =>
  Object.fromEntries(
    NAMES.map((name) => [`${folder}/${name}.out`, right.includes(name) ? bundled(`${name}.ans`) : '0']),
  );
const classroom = () =>
  workspace({
    ...setOf('set', NAMES),
    ...outputs('class/ann', ['s1-01', 's3-02']),
    ...outputs('class/bob', ['s1-02', 's3-02']),
    ...outputs('class/cat', NAMES),
    'class/notes.pdf': '',
  });

describe('under GitHub Actions', () => {
  testWith('bash')(
    "the manual's workflow passes, blames a solver in the merge job, and names a failed shard",
    async () => {
      const manual = readFileSync(packagePath('docs', 'ci.md'), 'utf8');
      const [shard, merge] = manual.match(/(?<=- run: npx --no blackout ).*/g);
      expect(manual).toMatch(/fail-fast: false.*needs: grade.*if: \$\{\{ !cancelled\(\) \}\}/s);
      const { exec, json, write, path } = classroom();
      const run = (step) => exec(['bash', '-ec', `"$0" "$1" ${step}`, process.execPath, BLACKOUT]);
      const grade = (index) =>
        run(shard.replace('"$SOLVER"', 'class/cat --tests set').replaceAll('${{ matrix.shard }}', index));
      rmSync(path('class/cat/sample.out'));
      write({ 'baseline.json': JSON.stringify(await json(['grade', 'class/cat', '--tests', 'set'])) });
      for (const index of [1, 2, 3]) await grade(index);
      expect((await run(merge)).code).toBe(0);
      write({ 'class/cat/s1-01.out': 'junk' });
      expect([(await grade(1)).code, (await run(merge)).code]).toEqual([0, 1]);
      rmSync(path('shard-2.json'));
      expect(await run(merge)).toMatchObject({ code: 2, stderr: expect.stringContaining('shard 2/3 is missing') });
    },
  );
});
