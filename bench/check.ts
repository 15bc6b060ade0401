// How soon `check` answers, against Node's own start-up; and what the largest parks cost.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatPark, type Park } from '../src/problem/park.js';
import { packagePath } from '../src/system/package.js';
import { BLACKOUT, compareWithClone, measured, medianTimes, megabytes, report, scratch } from './measure.js';

const test = packagePath('testdata', 's5-10');
const args = ['check', `${test}.in`, `${test}.ans`, `${test}.ans`];
const [bare, check] = medianTimes(
  [
    [process.execPath, '-e', '0'],
    [...BLACKOUT, ...args],
  ],
  61,
);
report('node -e 0', `${bare.toFixed(0)} ms`);
report('check, subtask 5, stored answer', `${check.toFixed(0)} ms, ${(check / bare).toFixed(2)} × node`, '2.0 ×');
compareWithClone(args, 101);

/** One corridor that winds through the whole park, with every T-Rex at its far end: the longest routes there are. */
function serpentine(size: number): Park {
  const obstacles = new Uint8Array(size * size).map((_, cell) => {
    const [column, row] = [cell % size, Math.floor(cell / size)];
    if (column === 0 || column === size - 1 || row === 0 || row >= size - 2) return Number(cell !== 1);
    return Number(row % 2 === 0 && column !== (row % 4 === 2 ? size - 2 : 1));
  });
  const rexes = Array.from({ length: 500 }, (_, rex) => ({ column: 1 + (rex % (size - 2)), row: size - 3 }));
  return { size, dropsPerHour: 1, obstacles, rexes };
}

writeFileSync(join(scratch, 'maze.in'), formatPark(serpentine(500)));
writeFileSync(join(scratch, 'empty.out'), '0\n');
for (const flags of [[], ['--json']]) {
  const run = await measured([...BLACKOUT, 'check', 'maze.in', 'empty.out', 'empty.out', ...flags]);
  report(
    ['check', ...flags, 'on a maze of 500 × 500'].join(' '),
    `${run.timeMs.toFixed(0)} ms of CPU, ${megabytes(run)} MB`,
    flags.length > 0 ? undefined : '3 s, 300 MB',
  );
}
