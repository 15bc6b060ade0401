import { describe, expect, test } from 'vitest';
import { batch, grade } from '../../../src/index.js';
import { IDLE, pens, setOfPens, SHUT, SHUT_ON_ONE_LINE } from '../../support/pens.js';
import { machine, program } from '../../support/fake-programs.js';
import { bundled, workspace } from '../../support/workspace.js';

const withOutputs = (parks, files = {}) => workspace({ ...setOfPens(parks), 'out/a.out': SHUT, ...files });
const GRADE = ['grade', 'out', '--tests', 'set'];

describe('--strict refuses a plan with a warning', () => {
  const codes = async (...source) => {
    const { json } = withOutputs({ a: pens(0, 1) }, { 'out/a.out': SHUT_ON_ONE_LINE });
    const code = async (...flags) => (await json(['grade', ...source, '--tests', 'set', ...flags])).tests[0].code;
    return [await code(), await code('--strict')];
  };

  test('from a program', async () =>
    expect(await codes('--cmd', program(SHUT_ON_ONE_LINE))).toEqual([null, 'strict-warning']));

  test('in a folder of outputs', async () => expect(await codes('out')).toEqual([null, 'strict-warning']));
});

test('of several outputs for one test, .out is preferred, and then .txt', async () => {
  const { judged } = workspace({
    'all/a.out': 'out',
    'all/a.txt': 'txt',
    'all/a.ans': 'ans',
    'two/a.txt': 'txt',
    'two/a.ans': 'ans',
  });
  expect((await judged(['all'])).message).toContain('found "out"');
  expect((await judged(['two'])).message).toContain('found "txt"');
});

test('a plan may beat an answer that is not proven', async () => {
  const { json } = withOutputs({ a: pens(0, 1) }, { 'set/a.ans': IDLE });
  expect((await json(GRADE)).tests).toMatchObject([{ verdict: 'accepted', score: 100, captured: 1, best: 0 }]);
});

describe('subtasks', () => {
  test('take only parks whose W and T fit, as well as their S', async () => {
    const { tests } = await withOutputs({ a: pens(0, 1), b: pens(0, 1, 2), c: pens(0, 2) }).json(GRADE);
    expect(tests.map(({ subtask }) => subtask)).toEqual([1, null, null]);
  });

  test('are listed by number, whatever their tests are called or the order they are asked for in', async () => {
    const { json } = withOutputs({ b: pens(0, 1) }, { 'set/a.in': bundled('s2-01.in') });
    expect(await json([...GRADE, '--subtask', '2,1'])).toMatchObject({
      subtasks: [{ subtask: 1 }, { subtask: 2 }],
      settings: { subtasks: [1, 2] },
    });
  });
});

test('a shard that is dealt no tests scores 0', async () =>
  expect(await withOutputs({ a: pens(0, 1) }).json([...GRADE, '--shard', '2/2'])).toMatchObject({
    score: 0,
    tests: [],
  }));

test('a student who handed in no files is listed by one shard only', async () => {
  const { json } = workspace({
    'class/Ann Lee_1_assignsubmission_file/a.out': IDLE,
    'class/Bob Ng_2_assignsubmission_onlinetext/onlinetext.html': 'hello',
  });
  const skipped = async (shard) => (await json(['batch', 'class', '--tests', 'one', '--shard', shard])).skipped;
  expect([...(await skipped('1/2')), ...(await skipped('2/2'))]).toMatchObject([{ student: { name: 'Bob Ng' } }]);
});

describe('--test', () => {
  const { json } = withOutputs({ a: pens(0, 1), ab: pens(0, 2), ac: pens(0, 1), 'a[b]': pens(0, 1) });

  test.each([
    ['matches whole names', '--test ?', ['a']],
    ['reads [!b] as any letter but b', '--test a[!b]', ['ac']],
    ['takes an exact name before it is read as a glob', '--test a[b]', ['a[b]']],
    ['keeps within --subtask', '--test a? --subtask 1', ['ac']],
  ])('%s', async (_, flags, names) =>
    expect((await json([...GRADE, ...flags.split(' ')])).tests.map(({ name }) => name)).toEqual(names),
  );

  test('is recorded in the settings', async () =>
    expect((await json([...GRADE, '--test', 'ac', '--test', 'a'])).settings.testNames).toEqual(['a', 'ac']));
});

test('a time limit must be above 0, and may be as long as a day', async () => {
  const { path } = withOutputs({ a: pens(0, 1) });
  const within = (timeLimitSeconds) => grade(path('out'), { tests: path('set'), timeLimitSeconds });
  await expect(within(0)).rejects.toThrow('must be above 0');
  await expect(within(86_400)).resolves.toMatchObject({ score: 100 });
  await expect(within(86_401)).rejects.toThrow('at most 86400');
});

describe('a run that is aborted between two tests', () => {
  const abortedAfterOne = (command, source) => {
    const { path } = workspace({
      ...setOfPens({ a: pens(0, 2), b: pens(0, 3) }),
      'class/ann.js': program(SHUT),
    });
    const controller = new AbortController();
    return command(source(path), {
      tests: path('set'),
      jobs: 1,
      sandbox: false,
      timeLimitSeconds: 60,
      signal: controller.signal,
      onProgress: ({ activity, done }) => activity === 'grading' && done === 1 && controller.abort(),
    });
  };

  test('counts the unfinished one as 0, and is marked incomplete', async () =>
    expect(await abortedAfterOne(grade, (path) => path('class/ann.js'))).toMatchObject({
      score: 50,
      incomplete: true,
      tests: [{ name: 'a', score: 100 }],
    }));

  test('gives that student of a class no score at all', async () =>
    expect(await abortedAfterOne(batch, (path) => [path('class')])).toMatchObject({
      incomplete: true,
      submissions: [],
      skipped: [{ submission: 'ann.js', cause: 'interrupted' }],
    }));
});

test("a missing compiler is the judge's fault, and a file that is no program the student's", async () => {
  const { json } = workspace({ 'class/ann.rs': 'fn main() {}', 'class/bob.pdf': '' });
  machine.missing = ['rustc'];
  const { skipped } = await json(['batch', 'class', '--tests', 'one', '--no-sandbox']);
  expect(skipped.map(({ cause }) => cause)).toEqual(['judge', 'submission']);
});
