// npm run bench:proofs -- [FOLDER]: how soon the whole `solve --prove` process certifies each park of bench/parks.
// --open SEED takes --count new parks of the hard kind instead. --against CLONE also times another built clone, in turns.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { readCertificate } from '../src/jury/references/proof-files.js';
import { loadTestSet, type Test } from '../src/jury/sets/test-set.js';
import { generatePark } from '../src/problem/generate/generate.js';
import { formatPark } from '../src/problem/park.js';
import { textOf } from '../src/run/execute/job.js';
import type { Solution } from '../src/solve/solution.js';
import { solveQuickly } from '../src/solve/solve.js';
import { packagePath } from '../src/system/package.js';
import { BLACKOUT, measured, report, scratch } from './measure.js';

type BenchPark = Pick<Test, 'name' | 'park' | 'answer'>;

interface Timing {
  readonly seconds: number;
  readonly certified: boolean;
}

/** A run that is shorter than this is mostly start-up time. */
const SLOW_SECONDS = 3;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    open: { type: 'string' },
    count: { type: 'string', default: '25' },
    against: { type: 'string' },
    'proof-time': { type: 'string', default: '30' },
  },
});

/** Open ground where one to three T-Rexes seem lost. Choosing by time would favour one clone. */
function openParks(firstSeed: number, count: number): BenchPark[] {
  const parks: BenchPark[] = [];
  for (let seed = firstSeed; parks.length < count; seed++) {
    const park = generatePark({ subtask: 5, seed, terrain: 'open' });
    const { captured, upperBound } = solveQuickly(park);
    if (captured < upperBound && captured >= upperBound - 3)
      parks.push({ name: `seed ${seed}`, park, answer: undefined });
  }
  return parks;
}

async function timeProof(command: readonly string[], { name, park, answer }: BenchPark): Promise<Timing> {
  const path = join(scratch, 'proof.json');
  const flags = ['--prove', '--proof-time', values['proof-time'], '--certificate', path, '--json'];
  const started = performance.now();
  const run = await measured([...command, 'solve', ...flags], formatPark(park));
  const seconds = (performance.now() - started) / 1000;
  const { captured, upperBound, certified } = JSON.parse(textOf(run.stdout)) as Solution & { certified: boolean };
  if (upperBound < (answer?.captured ?? 0))
    throw new Error(`${name}: the bound ${upperBound} is below the stored plan`);
  if (certified && readCertificate(park, path).upperBound !== captured) throw new Error(`${name}: a wrong certificate`);
  report(
    `${name}${command === BLACKOUT ? '' : ', the other clone'}`,
    `${captured} of at most ${upperBound}, ${seconds.toFixed(1)} s`,
  );
  return { seconds, certified };
}

const parks = values.open
  ? openParks(Number(values.open), Number(values.count))
  : loadTestSet(positionals[0] ?? packagePath('bench', 'parks')).tests;
const other = values.against && [process.execPath, resolve(values.against, 'dist', 'blackout.js')];
const ours: Timing[] = [];
const theirs: Timing[] = [];
for (const park of parks) {
  ours.push(await timeProof(BLACKOUT, park));
  if (other) theirs.push(await timeProof(other, park));
}

for (const limit of [SLOW_SECONDS, Number(values['proof-time'])]) {
  const within = (timings: Timing[]): string =>
    `${timings.filter(({ certified, seconds }) => certified && seconds <= limit).length}/${parks.length}`;
  report(`certified within ${limit} s`, `${within(ours)}${other ? `; the other clone ${within(theirs)}` : ''}`);
}
for (const least of other ? [0, SLOW_SECONDS] : []) {
  const chosen = [...parks.keys()].filter((at) => Math.max(ours[at].seconds, theirs[at].seconds) > least);
  const [mine, others] = [ours, theirs].map((timings) => chosen.reduce((sum, at) => sum + timings[at].seconds, 0));
  const what = `time on the ${chosen.length} parks where either took over ${least} s`;
  report(what, `${mine.toFixed(0)} s / ${others.toFixed(0)} s = ${(mine / others).toFixed(2)}`, '0.5 against 1.1.0');
}
