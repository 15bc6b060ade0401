// What `grade` adds to running a program, and how long a contestant waits after an edit.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../src/system/package.js';
import { BLACKOUT, compileCpp, medianTimes, report, scratch, timeOnce } from './measure.js';
import { writeQuickSet } from './sets.js';

const ratio = (time: number, yardstick: number): string => `${time.toFixed(0)} ms, ${(time / yardstick).toFixed(2)} ×`;

writeQuickSet(240);
for (let copy = 0; copy < 10; copy++)
  cpSync(join(scratch, 'tests'), join(scratch, 'many', String(copy)), { recursive: true });
compileCpp(packagePath('solutions', 'starter.cpp'), 'program');
const loop = ['bash', '-c', 'for t in tests/*.in; do ./program <$t >/dev/null; done'];
const grade = (tests: string): string[] => [...BLACKOUT, 'grade', 'program', '--tests', tests, '--jobs', '1'];
const [shell, alone, sandboxed] = medianTimes([loop, grade('tests'), [...grade('tests'), '--sandbox']], 15);
report('a bash loop that only runs the program, 240 tests', `${shell.toFixed(0)} ms`);
report('grade --jobs 1', ratio(alone, shell), '1.5 ×');
report('grade --jobs 1 --sandbox', ratio(sandboxed, shell));
const [few, many] = medianTimes([grade('tests'), grade('many')], 3);
report('ten times the tests', ratio(many, few), '11 ×');

const starter = readFileSync(packagePath('solutions', 'starter.cpp'), 'utf8').replace(
  /(#include .*\n)+/,
  '#include <bits/stdc++.h>\n',
);
writeFileSync(join(scratch, 'main.cpp'), starter);
const compile = ['g++', '-std=c++20', '-O2', 'main.cpp'];
const editAndGrade = [
  'bash',
  '-c',
  'echo "// $RANDOM$RANDOM" >>main.cpp; exec "$@" grade main.cpp',
  'bash',
  ...BLACKOUT,
];
report(
  'the first grade of a file with bits/stdc++.h',
  ratio(...([editAndGrade, compile].map((command) => timeOnce(command)) as [number, number])),
);
// A person needs longer to make an edit than the judge needs to precompile the header.
const headers = join(scratch, 'cache', 'headers-v1');
const isMade = (): boolean => existsSync(headers) && readdirSync(headers).some((name) => !name.startsWith('blackout-'));
for (let waited = 0; !isMade() && waited < 120; waited++) await sleep(1000);
const [compiler, edited] = medianTimes([compile, editAndGrade], 7);
report('g++ -std=c++20 -O2 on that file', `${compiler.toFixed(0)} ms`);
report('edit it, then grade on the bundled set', ratio(edited, compiler), '0.6 ×');
