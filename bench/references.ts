// npm run bench:references -- [--seed N] [--count N]: how often a proof beats the plain reference, and how busy the cores are.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { verify as verifySet } from '../src/jury/sets/verify.js';
import { textOf } from '../src/run/execute/job.js';
import { BLACKOUT, measured, report, scratch } from './measure.js';

type VerifyReport = Awaited<ReturnType<typeof verifySet>>;

const TERRAINS = ['open', 'sparse', 'walls', 'lakes'];

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '920000' },
    count: { type: 'string', default: '25' },
    'proof-time': { type: 'string', default: '30' },
  },
});

async function timed(what: string, words: readonly string[]): Promise<string> {
  const started = performance.now();
  const { stdout, timeMs } = await measured([...BLACKOUT, ...words]);
  const wallMs = performance.now() - started;
  report(what, `${(wallMs / 1000).toFixed(1)} s, ${(timeMs / wallMs).toFixed(2)} cores`, '1.7 of 2');
  return textOf(stdout);
}

async function verify(folder: string): Promise<VerifyReport> {
  const words = ['verify', folder, '--json'];
  return JSON.parse(textOf((await measured([...BLACKOUT, ...words])).stdout)) as VerifyReport;
}

const { seed, count } = values;
for (const terrain of TERRAINS) {
  const folder = join(scratch, terrain);
  const recipe = ['--subtask', '5', '--terrain', terrain, '--seed', seed, '--count', count];
  await timed(`${terrain}: generate`, ['generate', ...recipe, '--out', folder]);
  report(`${terrain}: certified with no flag`, `${(await verify(folder)).certified}/${count}`);
  const proving = ['verify', folder, '--json', '--prove', '--proof-time', values['proof-time']];
  const { problems, proven } = JSON.parse(await timed(`${terrain}: verify --prove`, proving)) as VerifyReport;
  const open = Number(count) - proven - problems.length;
  report(`${terrain}: beaten by a proof`, `${problems.length}/${count}, and ${open} left open`, '1 in 500');
}
