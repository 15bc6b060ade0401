import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hashPlan } from '../../src/jury/manifest.js';
import { bundled, SAMPLE, SAMPLE_PLAN, setOf, workspace } from '../support/workspace.js';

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
  ])('a %s edited after its proof is no longer proven, and fails verify', async (what, file, edit) => {
    const { json, write, read, blackout } = provenSet();
    const optimal = async () => (await json(['grade', 'out', '--tests', 'set'])).tests[0].optimal;
    expect(await optimal()).toBe(true);
    write({ [file]: edit(read(file)) });
    expect(await optimal()).toBe(false);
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

  test('with --prove, finds an answer that is not the best', async () => {
    expect((await workspace({ 'one/a.ans': '0' }).json(['verify', 'one', '--prove'])).problems[0].message).toContain(
      'another captures 1',
    );
  });
});

describe('generate', () => {
  test('mines a set that verifies, and does not replace it unasked', async () => {
    const { blackout, json } = workspace();
    const command = ['generate', '--out', 'set', '--subtask', '2', '--count', '2', '--hard', '--prove'];
    expect((await blackout(command)).code).toBe(0);
    expect(await json(['verify', 'set'])).toMatchObject({ ok: true, tests: 2, proven: 2 });
    expect(await blackout(command)).toMatchObject({ code: 2, stderr: expect.stringContaining('already exists') });
    expect((await blackout([...command, '--force'])).code).toBe(0);
  });
});

describe('the reference', () => {
  const unknown = bundled('s3-02.in').replace('\n0 ', '\n1 ');

  test('of an unknown park is solved once, cached, and proven on request', async () => {
    const { blackout, json, path, write } = workspace({ 'p.in': unknown, 'p.out': '0' });
    const options = { env: { BLACKOUT_CACHE_DIR: path('cache') } };
    const solves = async () => (await blackout(['check', 'p.in', 'p.out'], options)).stderr.includes('solving');
    expect([await solves(), await solves()]).toEqual([true, false]);
    expect(await json(['check', 'p.in', 'p.out'], options)).toMatchObject({ best: 1, optimal: false });
    expect(await json(['check', 'p.in', 'p.out', '--prove'], options)).toMatchObject({ best: 1, optimal: true });
    expect(await json(['check', 'p.in', 'p.out'], options)).toMatchObject({ optimal: true });

    const [entry] = readdirSync(path('cache/references-v1'));
    write({ [`cache/references-v1/${entry}`]: '{"formatVersion":1,"plan":"0","captured":2,"upperBound":2}' });
    expect(await solves()).toBe(true);
  });

  test('comes from the answer first, and then from the bundled test', async () => {
    const { json } = workspace({ 'p.in': bundled('s3-02.in').replaceAll('\n', '\r\n'), empty: '0' });
    expect(await json(['check', 'p.in', 'empty', 'empty'])).toMatchObject({ best: 0, optimal: false, score: 100 });
    expect(await json(['check', 'p.in', 'empty'])).toMatchObject({ best: 1, optimal: true, score: 0 });
  });

  test('is still found where the cache cannot be written', async () => {
    const { json, path } = workspace({
      'p.in': SAMPLE.replace('0 1 0 0 0', '1 1 0 0 0'),
      'p.out': SAMPLE_PLAN,
      file: '',
    });
    expect((await json(['check', 'p.in', 'p.out'], { env: { BLACKOUT_CACHE_DIR: path('file/cache') } })).verdict).toBe(
      'accepted',
    );
  });
});
