import { expect, test } from 'vitest';
import { findCompilerErrorLine, findRuntimeErrorLine } from '../../../src/system/error-line.js';
import { crashes, program } from '../../support/fake-programs.js';
import { findErrorPlace } from '../../../src/run/error-place.js';
import { dataOf } from '../../support/page-support.js';
import { setOf, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const judged = (name, text) => workspace({ [name]: text }).judged([name]);

test.each([
  ['Error: mine\nTraceback (most recent call last):\n  File "a.py"\nStuck: here\n', 'Stuck: here'],
  ['Exception in thread "main" a.B\n\tat c\nCaused by: d.E: f\n\t... 1 more', 'Caused by: d.E: f'],
  ["thread 'main' panicked at a.rs:1:4:\nout of bounds\nnote: run with `RUST_BACKTRACE=1`", 'out of bounds'],
  ['panic: bad index\n\ngoroutine 1 [running]:\nmain.main()\n\ta.go:3', 'panic: bad index'],
  ['Runtime error 201 at $01\n  $01\nbye', 'Runtime error 201 at $01'],
  [' \n', ''],
])('the error line of %j is %j', (stderr, line) => expect(findRuntimeErrorLine(stderr)).toBe(line));

test.each([
  ["error.cpp: In function 'int main()':\nerror.cpp:2:3: error: no x\n    2 |   x;", 'error.cpp:2:3: error: no x'],
  ['a.c:1:5: warning: unused\n    1 | int error: 1;\na.c:2:1: fatal error: b.h', 'a.c:2:1: fatal error: b.h'],
  ["ld: a.o: in function `f':\nundefined reference to `g'\ncollect2: error: ld", "undefined reference to `g'"],
  ['warning: unused error\nerror[E0425]: no x', 'error[E0425]: no x'],
  ['# command-line-arguments\n./main.go:3:2: undefined: x', './main.go:3:2: undefined: x'],
  ['Compiling error.pas\nerror.pas(2,1) Fatal: Syntax error', 'error.pas(2,1) Fatal: Syntax error'],
  ['error.cs(1,1): warning CS1: y\nerror.cs(3,9): error CS0103: no x', 'error.cs(3,9): error CS0103: no x'],
  ['  File "error.py", line 1\n    x(\nSyntaxError: never closed', 'SyntaxError: never closed'],
  ['✘ [ERROR] Unexpected ")"\n\n    a.js:1:0:', '✘ [ERROR] Unexpected ")"'],
  ['\n  stopped', 'stopped'],
  [' \n', ''],
])("the error in a compiler's %j is %j", (words, line) => expect(findCompilerErrorLine(words)).toBe(line));

test.each([
  [{ stdout: SAMPLE_PLAN }, /3, after it printed a valid plan$/, [expect.stringMatching('void main')]],
  [{ stdout: SAMPLE_PLAN, stderr: 'TypeError: no x' }, /valid plan$/, []],
  [{}, /code 3$/, []],
])('exit code 3 after %j is explained', async (run, message, hints) =>
  expect(await judged('a.js', program({ ...run, exitCode: 3 }))).toMatchObject({
    code: 'exit-code',
    message: expect.stringMatching(message),
    hints,
  }),
);

test('a missing package is called hidden only if the user has it', async () => {
  const lacks = (name) => crashes(`Error: Cannot find module '${name}'`);
  const place = workspace({ 'a/main.js': lacks('mine'), 'b/main.js': lacks('absent'), 'lib/mine.js': '' });
  const hints = async (file) => (await place.judged([file], { env: { NODE_PATH: place.path('lib') } })).hints;
  expect(await hints('a/main.js')).toEqual([expect.stringMatching(/^mine is in your NODE_PATH.*--cmd/)]);
  expect(await hints('b/main.js')).toEqual([]);
});

test('shards together see that the output is always the same', async () => {
  const place = workspace({ ...setOf('set', ['s1-01', 's2-03', 's3-05', 's4-02']), 'a.js': program('0') });
  for (const shard of [1, 2])
    place.write({
      [`${shard}.json`]: JSON.stringify(await place.json(['grade', 'a.js', '--tests', 'set', '--shard', `${shard}/2`])),
    });
  expect((await place.json(['merge', '1.json', '2.json'])).diagnoses).toMatchObject([{ code: 'same-output' }]);
});

test.each([
  [
    'Traceback (most recent call last):\n  File "/a/my main.py", line 9\n  File "/a/pen.py", line 4\n  File "/usr/lib/json.py", line 7\nEOFError: x',
    'pen.py:4',
  ],
  [
    'TypeError: x\n    at lib (node:internal/a:1:2)\n    at f (/a/my main.py:3:7)\n    at g (/a/pen.py:1:1)',
    'my main.py:3',
  ],
  [
    'Exception in thread "main" a.B\n\tat java.base/java.util.Scanner.next(Scanner.java:9)\n\tat Main.main(Main.java:5)',
    'my main.py:5',
  ],
  ["thread 'main' panicked at ./pen.py:2:4:\nout of bounds", 'pen.py:2'],
  ['panic: bad\n\ngoroutine 1:\nmain.f()\n\t/a/pen.py:6 +0x1d', 'pen.py:6'],
  ['program: ./pen.py:8: main: Assertion `0` failed.', 'pen.py:8'],
  ['Fatal error: exception Assert_failure("/a/pen.py", 3, 9)', 'pen.py:3'],
  ['pen.py:3: x = 1\nterminate called after throwing', undefined],
  ['pen.py:3: x = 1', undefined],
])('the place of the error in %j is %s', (stderr, place) =>
  expect(findErrorPlace(stderr, ['/a/my main.py', '/a/pen.py'])).toBe(place),
);

test('a program that waits for Enter after its plan is told so, on its page as in "To check"', async () => {
  const stderr =
    'Traceback (most recent call last):\n  File "/a/kai.py", line 2, in <module>\nEOFError: EOF when reading a line';
  const { blackout, read } = workspace({ 'class/kai.py': program({ stdout: SAMPLE_PLAN, stderr, exitCode: 1 }) });
  const { stdout } = await blackout(['batch', 'class', '--tests', 'one', '--feedback', 'pages']);
  const { cause, hint } = dataOf(read('pages/kai.py/feedback.html')).submissions[0].failure;
  for (const words of [stdout.replace(/\s+/g, ' '), `${cause} ${hint}`])
    expect(words).toMatch(/at kai\.py:2, after it printed a valid plan: EOFError.*end of the input/);
});
