// What `grade` adds to a run, against a shell loop that runs the program and then the C++ checker.
import { availableParallelism } from 'node:os';
import { packagePath } from '../src/system/package.js';
import { BLACKOUT, compileCpp, medianTimes, report } from './measure.js';
import { writeQuickSet } from './sets.js';

writeQuickSet(240);
const source = packagePath('solutions', 'starter.cpp');
compileCpp(source, 'program');
compileCpp(packagePath('judge', 'checker.cpp'), 'checker');

const loop = [
  'bash',
  '-c',
  'for t in tests/*.in; do ./program <$t >out; ./checker $t out ${t%.in}.ans 2>/dev/null; done; true',
];
const grade = [...BLACKOUT, 'grade', source, '--tests', 'tests'];
const [shell, alone, sandboxed, parallel] = medianTimes(
  [loop, [...grade, '--jobs', '1'], [...grade, '--jobs', '1', '--sandbox'], grade],
  9,
);
const against = (time: number): string => `${time.toFixed(0)} ms, ${(time / shell).toFixed(2)} × the loop`;
report('shell loop, 240 tests', `${shell.toFixed(0)} ms`);
report('grade --jobs 1', against(alone), '1 ×');
report('grade --jobs 1 --sandbox', against(sandboxed));
report(`grade on all ${availableParallelism()} cores`, against(parallel));
