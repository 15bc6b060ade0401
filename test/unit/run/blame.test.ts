// A fault of the machine is never a student's mark.
import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testWith } from '../../support/tools.js';
import { crashes, failsToCompile, machine, program, resetMachine } from '../../support/fake-programs.js';
import { SAMPLE_PLAN, under, workspace } from '../../support/workspace.js';

const BATCH = ['batch', 'class', '--tests', 'one', '--time-limit', '20'];
const reusedIn = ({ stderr }) => Number(/reused (\d+)/.exec(stderr)?.[1] ?? 0);

describe('a program that fails on every test', () => {
  function batchOf(programs, language = { emptyProgram: 'empty' }) {
    const { blackout } = workspace({
      ...under('class', programs),
      'my.json': JSON.stringify({ languages: { my: { extensions: ['.my'], run: ['my', '{source}'], ...language } } }),
    });
    return async (...flags) => {
      const { code, stdout } = await blackout([...BATCH, '--languages', 'my.json', '--json', ...flags]);
      return { code, ...JSON.parse(stdout) };
    };
  }
  const emptyRuns = () => machine.runs.filter(({ job }) => job.argv[1].endsWith('Empty.my'));

  test.each([
    [{ exitCode: 9, stderr: 'no runtime' }, '--no-sandbox', /\(ended with exit code 9: no runtime\)$/],
    [{ exitCode: 9 }, '--sandbox', /if it works outside the sandbox, name the folders/],
    [{ ending: 'cpu' }, '--sandbox', /raise --time-limit$/],
    [{ ending: 'memory' }, '--sandbox', /raise --memory-limit$/],
  ])('gets no mark if an empty one ends with %j too, under %s', async (run, flag, cause) => {
    machine.everyRun = run;
    const { code, skipped } = await batchOf({ 'ann.my': '' })(flag);
    expect([code, skipped]).toMatchObject([2, [{ cause: 'judge', reason: expect.stringMatching(cause) }]]);
    expect(skipped[0].reason).toContain('cannot run even an empty my program');
    expect(emptyRuns()).toMatchObject([{ job: { limits: { cpuSeconds: 40 } } }]);
  });

  test('keeps its 0 if an empty one works, which is tried once', async () => {
    const { submissions } = await batchOf({ 'ann.my': crashes(), 'bob.my': crashes() })();
    expect([submissions.map(({ score }) => score), emptyRuns().length]).toEqual([[0, 0], 1]);
  });

  test('is not one that ends well with no plan', async () => {
    await batchOf({ 'ann.my': program('oops') })();
    expect([machine.runs.length, emptyRuns()]).toEqual([1, []]);
  });

  test.each([
    ['run', crashes(), {}],
    ['compile', failsToCompile(), { compile: ['myc', '{source}'] }],
  ])('has a note if its language has no empty one to %s', async (_, text, language) =>
    expect((await batchOf({ 'ann.my': text }, language)()).submissions).toMatchObject([
      { score: 0, notes: [expect.stringContaining('could not check')] },
    ]),
  );

  test('gets no mark if a library that it needs is missing', async () => {
    const stderr = 'a: error while loading shared libraries: libf.so';
    expect((await batchOf({ 'ann.my': program({ exitCode: 127, stderr }) })()).skipped).toMatchObject([
      { reason: expect.stringContaining('libf.so; install that library') },
    ]);
  });
});

test.each([
  [{ exitCode: 1 }, true],
  [{ ending: 'memory' }, true],
  [{ ending: 'cpu' }, false],
  [{ stdout: 'oops' }, false],
])("under a shell's low limit, whether a run that ends with %j is doubted is %s", async (run, isDoubted) => {
  machine.limits = 'Max stack size  8388608  8388608  bytes';
  const { submissions } = await workspace({ 'class/ann.py': program(run) }).json(BATCH);
  expect(submissions[0].doubt).toEqual(isDoubted ? expect.stringContaining('ulimit -s 8192') : undefined);
});

describe('the journal', () => {
  const ARGS = [...BATCH, '--no-sandbox', '--journal', 'journal'];

  test.each([
    [{ exitCode: 1 }, 100],
    [{ ending: 'memory' }, 100],
    [{ ending: 'cpu' }, 0],
  ])('after %j on every test, gives %i once the machine is mended', async (failure, score) => {
    const runs = [failure, SAMPLE_PLAN];
    const { json } = workspace({ 'class/ann.py': program(() => runs.shift()) });
    const reports = [await json(ARGS), await json(ARGS)];
    expect(reports.map(({ submissions }) => submissions[0].score)).toEqual([0, score]);
  });

  test.each([
    [{ hasLauncher: false }],
    [{ limits: 'Max stack size  1024  1024' }],
    [{ answers: { python3: 'version 2' } }],
  ])('does not reuse a run from a machine with %j', async (difference) => {
    const { blackout } = workspace({ 'class/ann.py': program(SAMPLE_PLAN) });
    Object.assign(machine, difference);
    await blackout(ARGS);
    resetMachine();
    expect([reusedIn(await blackout(ARGS)), reusedIn(await blackout(ARGS))]).toEqual([0, 1]);
  });

  test('keeps only the last few lines of each submission', async () => {
    const { blackout, write, read } = workspace({ 'class/bob/a.out': '0' });
    for (let version = 0; version < 9; version++) {
      write({ 'class/ann/a.out': `0${' '.repeat(version)}` });
      await blackout(ARGS);
    }
    expect([reusedIn(await blackout(ARGS)), read('journal').match(/"submission":"ann"/g).length]).toEqual([2, 4]);
  });

  testWith('linux')('refuses a huge file without reading it', async () => {
    const { blackout, write, path } = workspace({ 'class/ann/a.out': '0' });
    for (const [start, cause] of [
      ['a film', 'is not a journal'],
      ['{"format":"blackout-journal","formatVersion":1}\n', 'larger than 500 MB'],
    ]) {
      write({ journal: start });
      truncateSync(path('journal'), 2 ** 33);
      expect(await blackout(ARGS)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    }
  });
});
