// How soon `check` answers, against Node's own start-up.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatPark, formatPlan, type Park } from '../src/problem/park.js';
import { Random } from '../src/problem/random.js';
import { packagePath } from '../src/system/package.js';
import { greedy } from '../src/solve/greedy.js';
import { BLACKOUT, measured, medianTimes, megabytes, report, scratch, timeOnce } from './measure.js';

const random = new Random(1);
const rexes = Array.from({ length: 100 }, () => ({ column: random.between(1, 298), row: random.between(1, 298) }));
const large: Park = { size: 300, dropsPerHour: 5, obstacles: new Uint8Array(300 * 300), rexes };
writeFileSync(join(scratch, 'large.in'), formatPark(large));
writeFileSync(join(scratch, 'large.ans'), formatPlan(greedy(large)));
writeFileSync(join(scratch, 'empty.out'), '0\n');
writeFileSync(join(scratch, 'huge.in'), '1000000 1 1\n');

const test = packagePath('testdata', 's5-10');
const checkLarge = [...BLACKOUT, 'check', 'large.in', 'empty.out', 'large.ans'];
const [bare, small, big] = medianTimes(
  [[process.execPath, '-e', '0'], [...BLACKOUT, 'check', `${test}.in`, `${test}.ans`], checkLarge],
  21,
);
report('node -e 0', `${bare.toFixed(0)} ms`);
report('check, subtask 5', `${small.toFixed(0)} ms, ${(small / bare).toFixed(2)} × node`, '3 ×');
report(
  'check, 300 × 300 with 100 T-Rexes',
  `${big.toFixed(0)} ms, ${megabytes(await measured(checkLarge))} MB`,
  '1 s, 150 MB',
);
const refusal = [...BLACKOUT, 'check', 'huge.in', 'empty.out'];
report('refusing S = 1000000', `${timeOnce(refusal, 2).toFixed(0)} ms, ${megabytes(await measured(refusal))} MB`);
