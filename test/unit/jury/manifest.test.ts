import { describe, expect, test } from 'vitest';
import { hashPlan } from '../../../src/jury/sets/manifest.js';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { bundled, SAMPLE, SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';

/** Each of these plans gives up a T-Rex, or is too wide for the sample. */
const NAMES = ['s3-02', 's3-10'];
const ENTRIES = JSON.parse(bundled('manifest.json')).tests.filter(({ name }) => NAMES.includes(name));
const manifest = (tests) => ({ 'set/manifest.json': JSON.stringify({ formatVersion: 1, tests }) });
const exam = (changes) => workspace({ ...setOf('set', NAMES), ...manifest(ENTRIES), 'out/s3-02.out': '0', ...changes });

function load({ path }) {
  const notices = [];
  return { ...loadTestSet(path('set'), { onNotice: (notice) => notices.push(notice) }), notices };
}

describe('an answer that is not for its park', () => {
  test.each([
    ['another park', { 'set/s3-02.in': bundled('s3-03.in') }, 's3-03'],
    ['a park too small for it', { 'set/s3-02.in': SAMPLE }, 'sample'],
    ["another set's answer", { 'set/s3-02.ans': bundled('s3-03.ans') }, 's3-02'],
  ])('is set aside by grade, check and export: %s', async (_, changes, truth) => {
    const { blackout, read } = exam(changes);
    const { best } = JSON.parse(bundled('manifest.json')).tests.find(({ name }) => name === truth);
    const graded = await blackout(['grade', 'out', '--tests', 'set', '--json']);
    const checked = await blackout(['check', 's3-02', 'out/s3-02.out', '--tests', 'set', '--json']);
    const exported = await blackout(['export', 'dmoj', 'dmoj', '--tests', 'set']);
    for (const { stderr } of [graded, checked, exported])
      expect(stderr).toMatch(/s3-02: the answer .* solving the park/);
    expect([JSON.parse(graded.stdout).tests[0].best, JSON.parse(checked.stdout).best]).toEqual([best, best]);
    if (truth !== 'sample') expect(read('dmoj/tests/1-s3-02.ans')).toBe(bundled(`${truth}.ans`));
  });

  test('is found when parks are swapped without their answers', () => {
    const { tests } = load(exam({ 'set/s3-02.in': bundled('s3-10.in'), 'set/s3-10.in': bundled('s3-02.in') }));
    expect(tests.flatMap(({ answer, answerPath }) => [answer, answerPath]).filter(Boolean)).toEqual([]);
  });
});

test.each([
  ['saved again', { 'set/s3-02.in': `\uFEFF${bundled('s3-02.in').replaceAll('\n', '\r\n')}` }],
  ['a new park with its own answer', { 'set/s3-02.in': bundled('s4-05.in'), 'set/s3-02.ans': bundled('s4-05.ans') }],
  ['renamed', manifest(ENTRIES.map((entry) => ({ ...entry, name: `old-${entry.name}` })))],
  ['swapped with its answer', manifest(ENTRIES.map((entry, at) => ({ ...entry, name: NAMES[1 - at] })))],
  [
    'new, with the empty plan that another has too',
    { 'set/new.in': SAMPLE, 'set/new.ans': '0', ...manifest([{ ...ENTRIES[0], planSha256: hashPlan([]) }]) },
  ],
])('a test is believed as with no manifest if it is %s', (_, changes) => {
  const { fingerprint } = load(exam({ ...changes, 'set/manifest.json': '{}' }));
  expect(load(exam(changes))).toMatchObject({ fingerprint, notices: [] });
});

test('a broken answer that the manifest does not know is still an error', () => {
  expect(() => load(exam({ 'set/s3-02.ans': `${SAMPLE_PLAN}x` }))).toThrow('the answer is not a valid plan');
});

test('grade and batch name the listed tests that a set lacks, and judge the rest', async () => {
  const { blackout } = workspace({
    ...setOf('set', ['s3-02']),
    ...manifest(ENTRIES),
    'class/ann/s3-02.out': bundled('s3-02.ans'),
  });
  for (const words of [
    ['grade', 'class/ann'],
    ['batch', 'class'],
  ]) {
    expect(await blackout([...words, '--tests', 'set', '--min-score', '100'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('set lacks 1 test that its manifest lists: s3-10.'),
    });
  }
});
