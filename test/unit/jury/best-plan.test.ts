import { afterAll, expect, test, vi } from 'vitest';
import { findBestPlan } from '../../../src/jury/references/best-plan.js';
import { parsePark } from '../../../src/problem/parse-park.js';
import { bundled } from '../../support/workspace.js';

const runJob = vi.hoisted(() => {
  // Other files share this worker's modules.
  vi.resetModules();
  return vi.fn();
});
afterAll(() => vi.resetModules());
vi.mock('../../../src/jury/highs/thread-pool.js', () => ({ runJob }));

const park = parsePark(bundled('s3-02.in'));

/** Solves the park with a search that finds nothing, and reports these shares of its work limit as used. */
async function solveAfter(...shares: number[]): Promise<{ jobs: string[]; shown: string[] }> {
  const [jobs, shown] = [[], []];
  runJob.mockImplementation(async ({ kind, start, work }, _stop, reply) => {
    jobs.push(kind);
    if (kind === 'search') for (const share of shares) reply({ best: start, workDone: share * work });
  });
  await findBestPlan(park, 'park', { onProgress: ({ activity }) => shown.push(activity) });
  return { jobs, shown };
}

test('annealing follows the search only if the search left work unspent', async () => {
  expect((await solveAfter(0.5, 1)).jobs).toEqual(['search']);
  expect((await solveAfter(0.5)).jobs).toEqual(['search', 'anneal']);
});

test('a search shows its progress once it has become long', async () => {
  expect((await solveAfter(0.01, 0.5, 1)).shown).toEqual(['solving park: best 1, bound 2; 50% of the work limit used']);
});
