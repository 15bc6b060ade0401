// A class of 30 programs in five languages, on the bundled set. With --large, also one of 300.
// Then classes with many files for each student. With --many-files, only those.
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../src/system/package.js';
import { SHAPES, writeManyFiles, writeTinySet } from './many-files.js';
import { BLACKOUT, report, scratch, timeOnce } from './measure.js';

/** The programs of every ten students. */
const PROGRAMS = [
  'starter.cpp',
  'starter.py',
  'starter.cpp',
  'Starter.java',
  'starter.cpp',
  'starter.py',
  'starter.c',
  'starter.cpp',
  'starter.py',
  'starter.js',
];

function writeClass(name: string, students: number): void {
  for (let student = 0; student < students; student++) {
    const file = PROGRAMS[student % PROGRAMS.length];
    const source = readFileSync(packagePath('solutions', file), 'utf8');
    const asInContests =
      extname(file) === '.cpp' ? source.replace(/(#include .*\n)+/, '#include <bits/stdc++.h>\n') : source;
    mkdirSync(join(scratch, name, `student${student}`), { recursive: true });
    writeFileSync(
      join(scratch, name, `student${student}`, file),
      `${asInContests}${extname(file) === '.py' ? '#' : '//'} ${student}\n`,
    );
  }
}

const idleMs = (): number => cpus().reduce((sum, { times }) => sum + times.idle, 0);

/** Grades a class with an empty cache, and gives the time. */
async function cold(folder: string, ...flags: string[]): Promise<number> {
  // The last run may have left a header being precompiled.
  await sleep(10_000);
  rmSync(join(scratch, 'cache'), { recursive: true, force: true });
  const idleBefore = idleMs();
  const time = timeOnce([...BLACKOUT, 'batch', folder, ...flags]);
  const busy = 1 - (idleMs() - idleBefore) / (time * availableParallelism());
  report(
    ['batch', folder, ...flags].join(' '),
    `${(time / 1000).toFixed(1)} s, cores ${(100 * busy).toFixed(0)}% busy`,
  );
  return time;
}

async function timeMixedClass(): Promise<void> {
  writeClass('class', 30);
  await cold('class', '--no-sandbox');
  const first = await cold('class', '--journal', 'journal');
  appendFileSync(join(scratch, 'class', 'student0', PROGRAMS[0]), '// again\n');
  const again = timeOnce([...BLACKOUT, 'batch', 'class', '--journal', 'journal']);
  report(
    'again, after one resubmission',
    `${(again / 1000).toFixed(1)} s, ${(again / first).toFixed(3)} × the first run`,
    '0.1 ×',
  );
  if (process.argv.includes('--large')) {
    writeClass('school', 300);
    report('ten times the students', `${((await cold('school')) / first).toFixed(1)} × as long`, '11 ×');
  }
}

function timeManyFiles(): void {
  const tests = writeTinySet();
  for (const shape of SHAPES) {
    // The first class only fills the cache with the launcher and the check of the toolchain.
    const [, few, many] = [1, 100, 1000].map((files) =>
      timeOnce([...BLACKOUT, 'batch', writeManyFiles(shape, files), '--tests', tests]),
    );
    report(`${shape.name}, 100 files for each student`, `${(few / 1000).toFixed(1)} s`);
    report('ten times the files', `${(many / few).toFixed(1)} × as long`, '11 ×');
  }
}

if (!process.argv.includes('--many-files')) await timeMixedClass();
timeManyFiles();
