// npm run bench:solvers -- [FOLDER] [--only NAME]: each solver against the best plans of bench/parks, or of a folder.
import { parseArgs } from 'node:util';
import { loadTestSet, type Test } from '../src/jury/sets/test-set.js';
import { assess } from '../src/problem/judge.js';
import { alignRows } from '../src/report/terminal/table.js';
import type { Job } from '../src/run/execute/job.js';
import { findFailure } from '../src/run/execute/outcome.js';
import { packagePath } from '../src/system/package.js';
import { BLACKOUT, runner, megabytes, programAt, ROOMY } from './measure.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', multiple: true } },
});
const tests = loadTestSet(positionals[0] ?? packagePath('bench', 'parks')).tests.filter(({ answer }) => answer);

/** Under the contest's limits, with no allowance for Node's own memory. */
async function contestant(name: string): Promise<Job> {
  const limits = { ...ROOMY, cpuSeconds: 1, memoryMb: 128 };
  return { ...(await programAt(packagePath('solutions', name), limits)), limits };
}

const SOLVERS: Record<string, () => Promise<Job>> = {
  'greedy.ts': () => contestant('greedy.ts'),
  'min-cut.ts': () => contestant('min-cut.ts'),
  'anneal.ts': () => contestant('anneal.ts'),
  'anneal.cpp': () => contestant('anneal.cpp'),
  solve: async () => ({ argv: [...BLACKOUT, 'solve'], limits: ROOMY }),
  'solve --effort 10': async () => ({ argv: [...BLACKOUT, 'solve', '--effort', '10'], limits: ROOMY }),
};

async function attempt(
  job: Job,
  { park, input, answer }: Test,
): Promise<{ short: number; seconds: number; memoryMb: number }> {
  const run = await runner.withExecutor(job, (execute) => execute(Buffer.from(input)));
  const captured = findFailure(run, job.limits) ? 0 : assess(park, run.stdout, 0).assessment.captured;
  return { short: (answer?.captured ?? 0) - captured, seconds: run.timeMs / 1000, memoryMb: megabytes(run) };
}

const rows = [['solver', 'matched', 'beaten', 'worst shortfall', 'mean CPU', 'worst CPU', 'memory']];
for (const name of values.only ?? Object.keys(SOLVERS)) {
  const job = await SOLVERS[name]();
  const results = [];
  for (const test of tests) results.push(await attempt(job, test));
  const matched = results.filter(({ short }) => short <= 0).length;
  const seconds = results.map((result) => result.seconds);
  rows.push([
    name,
    `${matched}/${tests.length} (${((100 * matched) / tests.length).toFixed(0)}%)`,
    String(results.filter(({ short }) => short < 0).length),
    String(Math.max(0, ...results.map(({ short }) => short))),
    `${(seconds.reduce((a, b) => a + b) / tests.length).toFixed(2)} s`,
    `${Math.max(...seconds).toFixed(2)} s`,
    `${Math.max(...results.map(({ memoryMb }) => memoryMb))} MB`,
  ]);
}
console.log(alignRows(rows, 'lrrrrrr').join('\n'));
