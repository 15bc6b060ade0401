// A small class that is graded again and again, each time with another file operation failing.
import { rmSync } from 'node:fs';
import { program } from './fake-programs.js';
import { SAMPLE_PLAN } from './workspace.js';
import { zip } from './zip-builder.js';

export const FILES = {
  'class/ann/main.c':
    '#include <stdio.h>\n#include "plan.h"\nint main() { printf(START); FILE *f = fopen("end.dat", "r"); for (int c; (c = fgetc(f)) > 0;) putchar(c); } // ' +
    program(SAMPLE_PLAN),
  'class/ann/plan.h': '#define START "3 1 3 2 2 "',
  'class/ann/end.dat': '4 3',
  'class/bob.zip': zip({ 'a.out': SAMPLE_PLAN }),
  'marks.csv': 'old marks',
};

const FLAGS = ['--tests', 'one', '--jobs', '1', '--json', '--csv', 'marks.csv'];
/** Each command, with the number of scores that it gives. */
export const COMMANDS = [
  [['grade', 'class/ann/main.c', '--keep', 'kept', ...FLAGS], 1],
  [['batch', 'class', '--no-sandbox', '--journal', 'journal', ...FLAGS], 2],
];
export const FAULT_CODES = ['EIO', 'ENOSPC', 'EMFILE'];

export function forgetLastRun({ path, write }) {
  for (const name of ['kept', 'journal', 'cache/builds-v2']) rmSync(path(name), { recursive: true, force: true });
  write({ 'marks.csv': FILES['marks.csv'] });
}

/** What is wrong with a run in which one operation failed, if anything is. */
export function describeFault({ code, stdout, stderr }, read, submissions) {
  const report = stdout ? JSON.parse(stdout) : undefined;
  const scores = (report?.submissions ?? (report ? [report] : [])).map(({ score }) => score);
  const isRight = code === 0 ? scores.length === submissions && read('marks.csv').includes('100') : code === 2;
  const blames = scores.some((score) => score !== 100) || report?.skipped?.some(({ cause }) => cause !== 'judge');
  const isWhole =
    /^old marks$|^\ufeff[^]*\r\n$/.test(read('marks.csv')) &&
    Object.keys(FILES)
      .slice(0, 3)
      .every((name) => read(name) === FILES[name]);
  return isRight && !blames && isWhole && !/^\s+at /m.test(stderr) ? [] : [`exit ${code}, scores ${scores}: ${stderr}`];
}
