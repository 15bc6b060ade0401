import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { hashPark } from '../../../src/jury/sets/manifest.js';
import { cacheProof } from '../../../src/jury/references/reference-cache.js';
import { findReference } from '../../../src/jury/references/reference.js';
import { bundledAnswer } from '../../../src/jury/sets/test-files.js';
import { parsePark } from '../../../src/problem/parse-park.js';
import { formatPlan } from '../../../src/problem/park.js';
import { solutionOf } from '../../../src/solve/solution.js';
import { sha256 } from '../../../src/system/hash.js';
import { bundled, workspace } from '../../support/workspace.js';

// The real solvers miss the best plan only in large parks, which take seconds. These miss it everywhere.
const findBestPlan = vi.hoisted(() => {
  // Other files share this worker's modules.
  vi.resetModules();
  return vi.fn();
});
afterAll(() => vi.resetModules());
vi.mock('../../../src/jury/references/best-plan.js', () => ({ findBestPlan }));

const original = parsePark(bundled('s3-02.in'));
const park = { ...original, rexes: original.rexes.toReversed() };
const answer = solutionOf(park, bundledAnswer(original).drops);
const HURRIED = { prove: true, proofSeconds: 0.001 };
const bestOf = async (options = {}, given = undefined) => (await findReference(park, 'park', given, options)).captured;

let place;
beforeEach(() => {
  place = workspace();
  findBestPlan.mockImplementation(async () => solutionOf(park, []));
  vi.stubEnv('BLACKOUT_CACHE_DIR', place.path('cache'));
});

test.each([
  ['a proof with an answer runs out of time', () => bestOf(HURRIED, answer)],
  ['a proof with an answer finishes', () => bestOf({ prove: true }, answer)],
  ['a proof finds a better plan', () => bestOf({ prove: true })],
  ['solve proves a better plan', () => (cacheProof(park, solutionOf(park, answer.drops, 1)), 1)],
])('the score is the same after %s', async (_, run) => {
  expect(await run()).toBe(1);
  expect([await bestOf(), await bestOf(HURRIED)]).toEqual([0, 0]);
});

function storeVersion1(upperBound) {
  const entry = { formatVersion: 1, plan: formatPlan(answer.drops), captured: 1, upperBound };
  place.write({ [`cache/references-v1/${hashPark(park)}.json`]: JSON.stringify(entry) });
}

test("an answer's plan in a version 1 cache changes no score", async () => {
  storeVersion1(2);
  expect([await bestOf(), await bestOf(HURRIED)]).toEqual([0, 0]);
});

test('a proof in a version 1 cache stays proven', async () => {
  storeVersion1(1);
  expect(await findReference(park, 'park', undefined, {})).toMatchObject({ captured: 1, optimal: true });
  expect(await findReference(park, 'park', undefined, HURRIED)).toMatchObject({ captured: 1, optimal: true });
});

function storeWithChecksum(formatVersion, { drops, captured }, upperBound) {
  const plan = formatPlan(drops);
  const entry = {
    formatVersion,
    plan,
    captured,
    upperBound,
    checksum: sha256(`${hashPark(park)} ${upperBound} ${plan}`),
  };
  place.write({ [`cache/references-v2/${hashPark(park)}.json`]: JSON.stringify(entry) });
}

test.each([2, 3])('an unproven plan in a version %i cache is solved again, and its bound is kept', async (version) => {
  storeWithChecksum(version, solutionOf(park, []), 1);
  findBestPlan.mockResolvedValue(answer);
  expect(await findReference(park, 'park', undefined, {})).toMatchObject({ captured: 1, optimal: true });
});

test('an unproven plan in a version 4 cache is used', async () => {
  storeWithChecksum(4, solutionOf(park, []), 1);
  findBestPlan.mockResolvedValue(answer);
  expect(await bestOf()).toBe(0);
});

test.each([2, 3, 4])('a proven plan in a version %i cache is used', async (version) => {
  storeWithChecksum(version, answer, 1);
  expect(await findReference(park, 'park', undefined, {})).toMatchObject({ captured: 1, optimal: true });
});

test('a plan is not kept if HiGHS failed on the way to it', async () => {
  findBestPlan.mockResolvedValueOnce({ ...solutionOf(park, []), isCutShort: true }).mockResolvedValue(answer);
  expect([await bestOf(), await bestOf()]).toEqual([0, 1]);
});
