import { cpSync, readdirSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { findCertificate } from '../../../src/jury/references/proof-files.js';
import { hashPark } from '../../../src/jury/sets/manifest.js';
import { findReference } from '../../../src/jury/references/reference.js';
import { checkCertificate } from '../../../src/problem/proof/certificate.js';
import { parsePark } from '../../../src/problem/parse-park.js';
import { packagePath } from '../../../src/system/package.js';
import { bundled, SAMPLE, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

/** A workspace with a cache of its own. */
function cached(files) {
  const place = workspace({ empty: '0', ...files });
  const options = { env: { BLACKOUT_CACHE_DIR: place.path('cache') } };
  return {
    ...place,
    run: (...args) => place.blackout(args, options),
    report: (...args) => place.json(args, options),
  };
}

describe('the reference', () => {
  const unknown = bundled('s3-02.in').replace('\n0 ', '\n1 ');

  test('of an unknown park is solved once, certified, and solved again if its entry is damaged', async () => {
    const { run, report, read, write, path } = cached({ 'p.in': unknown });
    const solves = async () => (await run('check', 'p.in', 'empty')).stderr.includes('solving');
    expect([await solves(), await solves()]).toEqual([true, false]);
    expect(await report('check', 'p.in', 'empty')).toMatchObject({ best: 1, optimal: true });

    const entry = `cache/references-v2/${hashPark(parsePark(unknown))}.json`;
    write({ [entry]: JSON.stringify({ ...JSON.parse(read(entry)), plan: '0', captured: 0, upperBound: 0 }) });
    expect(await report('check', 'p.in', 'empty')).toMatchObject({ best: 1 });
    expect(readdirSync(path('cache/references-v2'))).toHaveLength(2);
  });

  test('is the same when it is made and when it is cached, so that a journal can be reused', async () => {
    const park = parsePark(unknown);
    vi.stubEnv('BLACKOUT_CACHE_DIR', workspace().path('cache'));
    const [made, remembered] = [
      await findReference(park, 'p', undefined, {}),
      await findReference(park, 'p', undefined, {}),
    ];
    expect(JSON.stringify(made)).toBe(JSON.stringify(remembered));
    expect(findCertificate({ park, reference: remembered }).upperBound).toBe(1);
    vi.unstubAllEnvs();
  });

  test('of a small park is proven on request, and stays so', async () => {
    const { report } = cached({ 'p.in': `5 1 1\n${'0 0 0 0 0\n'.repeat(5)}2 2\n` });
    const optimal = async (...flags) => (await report('check', 'p.in', 'empty', ...flags)).optimal;
    expect([await optimal(), await optimal('--prove'), await optimal()]).toEqual([false, true, true]);
  });

  test('comes from the answer first, and then from the bundled test', async () => {
    const { json } = workspace({ 'p.in': bundled('s3-02.in').replaceAll('\n', '\r\n'), empty: '0' });
    expect(await json(['check', 'p.in', 'empty', 'empty'])).toMatchObject({ best: 0, optimal: false, score: 100 });
    expect(await json(['check', 'p.in', 'empty'])).toMatchObject({ best: 1, optimal: true, score: 0 });
  });

  test('has the bundled certificate wherever its park is, unless a weaker answer is used', async () => {
    const park = parsePark(bundled('s3-02.in'));
    const reference = await findReference(park, 'p', undefined, {});
    expect(findCertificate({ park, reference })).toEqual(JSON.parse(bundled('s3-02.proof.json')));
    expect(findCertificate({ park, reference: { ...reference, captured: 0, optimal: false } })).toBeUndefined();
  });

  test('is still found where the cache cannot be written', async () => {
    const { json, path } = workspace({
      'p.in': SAMPLE.replace('0 1 0 0 0', '1 1 0 0 0'),
      'p.out': SAMPLE_PLAN,
      file: '',
    });
    const options = { env: { BLACKOUT_CACHE_DIR: path('file/cache') } };
    expect((await json(['check', 'p.in', 'p.out'], options)).verdict).toBe('accepted');
  });
});

describe('solve', () => {
  test("takes a test's name, unless a file has it", async () => {
    const { run, write } = cached();
    expect((await run('solve', 's3-02')).stdout).toBe(bundled('s3-02.ans'));
    expect((await run('solve', 'a', '--tests', 'one')).stderr).toContain('captures 1 of 1');
    expect((await run('solve', 's3-99')).stderr).toContain('the bundled set has no test of that name');
    write({ 's3-02': bundled('s1-01.in') });
    expect((await run('solve', 's3-02')).stdout).toBe(bundled('s1-01.ans'));
  });

  test.each([
    ['s4-09', 4],
    ['sample', 1],
  ])('writes a certificate for %s', async (name, best) => {
    const { report, read } = cached();
    expect(await report('solve', name, '--prove', '--certificate', 'out/p.json')).toMatchObject({
      captured: best,
      certified: true,
    });
    expect(checkCertificate(parsePark(bundled(`${name}.in`)), JSON.parse(read('out/p.json'))).upperBound).toBe(best);
  });

  test.each([
    [['--certificate', 'p.json'], 'goes with --prove'],
    [['--prove', '--certificate', 'one/a.in'], 'which this run reads'],
    [['--prove', '--certificate', 'one/a.ans'], '--force'],
    [['--prove', '--certificate', 'empty/p.json'], 'not a folder'],
  ])('refuses %j', async (flags, cause) => {
    expect(await cached().run('solve', 'one/a.in', ...flags)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });

  test('replaces a certificate that it wrote', async () => {
    const { run } = cached();
    for (const name of ['s3-02', 'sample'])
      expect((await run('solve', name, '--prove', '--certificate', 'p.json')).code).toBe(0);
  });
});

describe('stored by a release', () => {
  const copyOf = (version) => {
    const place = cached();
    cpSync(packagePath('test', 'released', version), place.path('.'), { recursive: true });
    return place;
  };

  test('a set without certificates is rebuilt as it was, and gets them with the same fingerprint', async () => {
    const { run, report, read, write, path } = copyOf('v1');
    await run('generate', '--manifest', 'set/manifest.json', '--out', 'again');
    expect(readdirSync(path('again'))).toEqual(readdirSync(path('set')));
    expect(read('again/manifest.json')).toBe(read('set/manifest.json'));
    write({ 'out/s3-seed9.out': '0' });
    const { fingerprint } = await report('grade', 'out', '--tests', 'set');
    expect(await report('verify', 'set', '--prove')).toMatchObject({ ok: true, certified: 2, written: 1 });
    expect((await report('grade', 'out', '--tests', 'set')).fingerprint).toBe(fingerprint);
  });

  test('a set with certificates verifies', async () => {
    expect(await copyOf('v2').report('verify', 'set')).toMatchObject({ ok: true, tests: 2, certified: 2 });
  });

  test.each(['v2', 'v3', 'v4'])('the cache of %s has its reference and its certificate', async (version) => {
    const { run, report, read } = copyOf(version);
    expect((await run('check', 'cache/park.in', 'empty')).stderr).not.toContain('solving');
    expect(await report('check', 'cache/park.in', 'empty')).toMatchObject({ best: 1, optimal: true });
    const park = parsePark(read('cache/park.in'));
    const certificate = JSON.parse(read(`cache/references-v2/${hashPark(park)}.proof.json`));
    expect(checkCertificate(park, certificate).upperBound).toBe(1);
  });
});
