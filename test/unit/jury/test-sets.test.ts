import { describe, expect, test } from 'vitest';
import { hashPlan } from '../../../src/jury/sets/manifest.js';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { bundled, SAMPLE, SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';

/** A set with the one test s3-02, whose plan gives up a T-Rex and so rests on a proof. */
function provenSet(edit = {}) {
  const entry = { ...JSON.parse(bundled('manifest.json')).tests.find(({ name }) => name === 's3-02'), ...edit };
  return workspace({
    ...setOf('set', ['s3-02']),
    'set/manifest.json': JSON.stringify({ formatVersion: 1, tests: [entry] }),
    'out/s3-02.out': '0\n',
  });
}

describe('a test set', () => {
  test('is any folder of .in files, at any depth, in natural order', async () => {
    const { json } = workspace({
      'set/10.in': SAMPLE,
      'set/2.in': SAMPLE,
      'set/deep/1.in': SAMPLE,
      'set/._2.in': '\0',
      'out/2.TXT': SAMPLE_PLAN,
      'out/DEEP/1.ans': '0',
    });
    const { tests, score } = await json(['grade', 'out', '--tests', 'set']);
    expect(tests.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
      '2 accepted',
      '10 missing',
      'deep/1 partial',
    ]);
    expect(score).toBeCloseTo(100 / 3);
  });

  test("may have another tool's manifest.json, and an empty folder answers none of it", async () => {
    const { judged } = workspace({ 'one/manifest.json': '{ "name": "other" }', 'out/.gitkeep': '' });
    expect((await judged(['out'])).verdict).toBe('missing');
  });

  test('names the files that look like tests and are not used', async () => {
    const unusedFileNotices = {
      'one/a.out': '0',
      'one/b.ans': '0',
      'one/b.in.txt': SAMPLE,
      'one/README.md': '',
      'out/a.out': '0',
    };
    const { json, blackout } = workspace(unusedFileNotices);
    const messages = [
      /a\.out is not used: an answer must be named NAME\.ans/,
      /b\.ans is not used: it has no park, b\.in/,
      /b\.in\.txt is not used: a park must be named NAME\.in/,
    ];
    const { ok, warnings } = await json(['verify', 'one']);
    expect(ok).toBe(true);
    expect(warnings.filter((warning) => warning.test === null).map(({ message }) => message)).toEqual(
      messages.map((message) => expect.stringMatching(message)),
    );
    const { stderr } = await blackout(['grade', 'out', '--tests', 'one']);
    for (const message of messages) expect(stderr).toMatch(message);
  });

  test('has a fingerprint that follows its parks and not their line endings', async () => {
    const { json, write } = workspace({ 'out/a.out': '0' });
    const fingerprint = async () => (await json(['grade', 'out', '--tests', 'one'])).fingerprint;
    const first = await fingerprint();
    write({ 'one/a.in': SAMPLE.replaceAll('\n', '\r\n') });
    expect(await fingerprint()).toBe(first);
    write({ 'one/a.in': SAMPLE.replace('0 1 0 0 0', '1 1 0 0 0') });
    expect(await fingerprint()).not.toBe(first);
  });

  test.each([
    ['park', 'set/s3-02.in', (text) => text.replace('\n0 ', '\n1 ')],
    ['plan', 'set/s3-02.ans', (text) => `${text.replace(/^\d+/, (count) => String(Number(count) + 1))}0 0\n`],
  ])('a %s edited after its proof no longer rests on it, and fails verify', async (what, file, edit) => {
    const { json, write, read, blackout, path } = provenSet();
    expect((await json(['grade', 'out', '--tests', 'set'])).tests[0].optimal).toBe(true);
    write({ [file]: edit(read(file)) });
    expect(loadTestSet(path('set')).tests[0].answer?.optimal).not.toBe(true);
    expect(await blackout(['verify', 'set'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(`the ${what} has changed`),
    });
  });

  test("a plan that beats a proof is the judge's error, and verify finds the false proof", async () => {
    const { blackout, write } = provenSet({ best: 0, planSha256: hashPlan([]) });
    write({ 'set/s3-02.ans': '0\n', 'out/s3-02.out': bundled('s3-02.ans') });
    expect(await blackout(['grade', 'out', '--tests', 'set'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("the judge's own error"),
    });
    expect(await blackout(['verify', 'set'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('the proof does not hold'),
    });
  });
});

describe('verify', () => {
  test('names every test at fault', async () => {
    const files = {
      'one/b.in': SAMPLE,
      'one/c.in': '5 2',
      'one/d.in': bundled('s1-01.in'),
      'one/d.ans': '1',
      'one/s2-e.in': bundled('s1-02.in'),
    };
    const { problems } = await workspace(files).json(['verify', 'one']);
    const causes = {
      b: 'duplicate of a',
      c: 'c.in:1: expected',
      d: 'd.ans:1: expected',
      's2-e': 'filed under subtask 2',
    };
    expect(problems).toEqual(
      Object.entries(causes).map(([name, cause]) => ({ test: name, message: expect.stringContaining(cause) })),
    );
  });

  test.each([
    [{ best: 2 }, 'the manifest says 2'],
    [{ subtask: 4 }, 'filed under subtask 4'],
    [{ recipe: { subtask: 3, seed: 1 } }, 'recipe gives another park'],
    [{ name: 'other' }, 'there is no .in file'],
    [{ name: '../outside' }, 'malformed'],
  ])('holds the manifest to the files: %j', async (edit, cause) => {
    expect(await provenSet(edit).blackout(['verify', 'set'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(cause),
    });
  });

  test('with --prove, does not take a proof from the cache or the bundled set', async () => {
    const { code, stderr } = await workspace(setOf('set', ['s3-02'])).blackout(['verify', 'set', '--prove']);
    expect([code, stderr]).toEqual([0, expect.stringContaining('proving s3-02')]);
  });

  test('warns of a lost certificate, and --prove makes it again', async () => {
    const { json, read } = provenSet();
    const manifest = read('set/manifest.json');
    expect(await json(['verify', 'set'])).toMatchObject({
      ok: true,
      certified: 0,
      warnings: [{ message: expect.stringContaining('is missing') }],
    });
    expect(await json(['verify', 'set', '--prove'])).toMatchObject({ certified: 1, written: 1, warnings: [] });
    expect([read('set/s3-02.proof.json'), read('set/manifest.json')]).toEqual([bundled('s3-02.proof.json'), manifest]);
  });

  test('with --prove, marks a test that was unproven as optimal for grading', async () => {
    const { json } = provenSet({ proof: null });
    const before = await json(['grade', 'out', '--tests', 'set']);
    await json(['verify', 'set', '--prove']);
    const after = await json(['grade', 'out', '--tests', 'set']);
    expect([before.tests[0].optimal, after.tests[0].optimal, after.fingerprint]).toEqual([
      false,
      true,
      before.fingerprint,
    ]);
  });

  test.each([
    ['is cut short', (text) => text.slice(0, 50), 'as JSON'],
    ['claims too much', (text) => text.replace('"upperBound":1', '"upperBound":0'), "contains no case's group"],
    ['claims too little', (text) => text.replace('"upperBound":1', '"upperBound":2'), 'shows only'],
    ['is of another park', () => bundled('s4-09.proof.json'), 'the certificate does not hold'],
    ['is from a later release', (text) => text.replace('"formatVersion":1', '"formatVersion":2'), 'upgrade'],
  ])('fails a certificate that %s, and leaves it alone', async (_, damage, cause) => {
    const { json, write, read } = provenSet();
    const damaged = damage(bundled('s3-02.proof.json'));
    write({ 'set/s3-02.proof.json': damaged });
    expect((await json(['verify', 'set', '--prove'])).problems).toEqual([
      { test: 's3-02', message: expect.stringContaining(cause) },
    ]);
    expect(read('set/s3-02.proof.json')).toBe(damaged);
  });

  test('warns of tests that give marks away, with or without an answer', async () => {
    const hopeless = `5 1 1\n${'0 0 0 0 0\n'.repeat(5)}2 2\n`;
    const { json } = workspace({ 'set/a.in': hopeless, 'set/b.in': bundled('s2-01.in') });
    expect((await json(['verify', 'set'])).warnings).toEqual([
      { test: 'a', message: expect.stringContaining('the empty plan scores 100%') },
      { test: 'b', message: expect.stringContaining('the bundled set has the same park') },
    ]);
  });

  test('with --prove, finds an answer that is not the best', async () => {
    expect((await workspace({ 'one/a.ans': '0' }).json(['verify', 'one', '--prove'])).problems[0].message).toContain(
      'another captures 1',
    );
  });
});
