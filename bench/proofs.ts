// npm run bench:proofs -- [FOLDER]: how soon the whole `solve --prove` process certifies each park of bench/parks.
// With --mine SEED it takes newly mined hard parks instead: --count of subtask 4, and as many of subtask 5.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readCertificate } from '../src/jury/certificates.js';
import { findRecipes } from '../src/jury/make-test.js';
import { loadTestSet, type Test } from '../src/jury/test-set.js';
import { generatePark } from '../src/problem/generate.js';
import { formatPark } from '../src/problem/park.js';
import { textOf } from '../src/run/execute/execution.js';
import type { Solution } from '../src/solve/solution.js';
import { packagePath } from '../src/system/package.js';
import { BLACKOUT, measured, report, scratch } from './measure.js';

type BenchPark = Pick<Test, 'name' | 'park' | 'answer'>;

const TARGETS = [
  { seconds: 3, share: '85%' },
  { seconds: 60, share: '97%' },
];

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    mine: { type: 'string' },
    count: { type: 'string', default: '50' },
    'proof-time': { type: 'string', default: '60' },
  },
});

async function* parks(): AsyncGenerator<BenchPark> {
  if (values.mine === undefined) return yield* loadTestSet(positionals[0] ?? packagePath('bench', 'parks')).tests;
  for (const subtask of [4, 5]) {
    for await (const recipe of findRecipes({ subtask, seed: Number(values.mine) }, Number(values.count), true))
      yield { name: `s${subtask}-seed${recipe.seed}`, park: generatePark(recipe), answer: undefined };
  }
}

const times: { wall: number; cpu: number }[] = [];
for await (const { name, park, answer } of parks()) {
  const path = join(scratch, `${times.length}.proof.json`);
  const flags = ['--prove', '--proof-time', values['proof-time'], '--certificate', path, '--json'];
  const started = performance.now();
  const run = await measured([...BLACKOUT, 'solve', ...flags], formatPark(park));
  const [wall, cpu] = [(performance.now() - started) / 1000, run.timeMs / 1000];
  const { captured, upperBound, certified } = JSON.parse(textOf(run.stdout)) as Solution & { certified: boolean };
  if (upperBound < (answer?.captured ?? 0))
    throw new Error(`${name}: the bound ${upperBound} is below the stored plan`);
  if (certified && readCertificate(park, path).upperBound !== captured) throw new Error(`${name}: a wrong certificate`);
  report(name, `${captured} of at most ${upperBound}, ${wall.toFixed(1)} s, ${cpu.toFixed(1)} s of CPU`);
  times.push(certified ? { wall, cpu } : { wall: Infinity, cpu: Infinity });
}
for (const { seconds, share } of TARGETS) {
  for (const clock of ['wall', 'cpu'] as const) {
    const count = times.filter((time) => time[clock] <= seconds).length;
    const what = `certified within ${seconds} s${clock === 'cpu' ? ' of CPU, on all threads' : ''}`;
    report(what, `${count}/${times.length} (${((100 * count) / times.length).toFixed(0)}%)`, share);
  }
}
