import { expect, test } from 'vitest';
import { findErrorLine, findTellingLine } from '../../src/system/telling-line.js';
import { testWith } from '../support/tools.js';
import { fixture, PRINTS_SAMPLE_PLAN, setOf, workspace } from '../support/workspace.js';

const judged = (name, text) => workspace({ [name]: text }).judged([name]);
const native = testWith('gcc', 'linux');

test.each([
  ['Error: mine\nTraceback (most recent call last):\n  File "a.py"\nStuck: here\n', 'Stuck: here'],
  ['Exception in thread "main" a.B\n\tat c\nCaused by: d.E: f\n\t... 1 more', 'Caused by: d.E: f'],
  ["thread 'main' panicked at a.rs:1:4:\nout of bounds\nnote: run with `RUST_BACKTRACE=1`", 'out of bounds'],
  ['panic: bad index\n\ngoroutine 1 [running]:\nmain.main()\n\ta.go:3', 'panic: bad index'],
  ['Runtime error 201 at $01\n  $01\nbye', 'Runtime error 201 at $01'],
  [' \n', ''],
])('the telling line of %j is %j', (stderr, line) => expect(findTellingLine(stderr)).toBe(line));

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
])("the error in a compiler's %j is %j", (words, line) => expect(findErrorLine(words)).toBe(line));

test('an exception is named, however deep its trace', async () => {
  const { stderr } = await judged(
    'a.js',
    'Error.stackTraceLimit = 2000; (function f(n) { n ? f(n - 1) : null.x; })(1500);',
  );
  expect(stderr).toMatch(/^TypeError: .*\n +at f \(a\.js:1/);
  expect(stderr.split('\n').length).toBeLessThanOrEqual(12);
});

test.each([
  [
    `${PRINTS_SAMPLE_PLAN} process.exitCode = 3;`,
    /3, after it printed a valid plan$/,
    [expect.stringMatching('void main')],
  ],
  [`${PRINTS_SAMPLE_PLAN} null.x;`, /valid plan$/, []],
  ['process.exitCode = 3;', /code 3$/, []],
])('%s is explained', async (text, message, hints) =>
  expect(await judged('a.js', text)).toMatchObject({
    code: 'exit-code',
    message: expect.stringMatching(message),
    hints,
  }),
);

native('memory that went to the stack is blamed on recursion, and other memory is not', async () => {
  const place = workspace();
  expect((await place.judged([fixture('recurses-forever.c')])).hints).toEqual([expect.stringMatching('recursion')]);
  expect((await place.judged([fixture('touches-129-mb.c')])).hints.join()).not.toMatch('recursion');
});

testWith('javac', 'linux')("Java's stack is found, although it is a thread's", async () => {
  const text = 'class A { static int f() { return 1 + f(); } public static void main(String[] a) { f(); } }';
  expect((await judged('A.java', text)).hints).toEqual([expect.stringMatching('recursion')]);
});

native('global arrays are named, whether they fill the memory or cannot be built', async () => {
  const fills = 'volatile char a[300 << 20]; int main() { for (int i = 0; i < sizeof a; i += 999) a[i] = 1; }';
  expect((await judged('a.c', fills)).message).toMatch('300 MB of global arrays');
  const huge = 'volatile char a[3L << 30], b[3L << 30], c[3L << 30]; int main() { return a[1] + b[1] + c[1]; }';
  expect((await judged('a.c', huge)).message).toMatch('a global array is probably too large');
});

testWith('python3')('a missing package is called hidden only if the user has it', async () => {
  const place = workspace({ 'a/main.py': 'import mine', 'b/main.py': 'import absent', 'lib/mine.py': '' });
  const hints = async (file) => (await place.judged([file], { env: { PYTHONPATH: place.path('lib') } })).hints;
  expect(await hints('a/main.py')).toEqual([expect.stringMatching(/^mine is in your PYTHONPATH.*--cmd/)]);
  expect(await hints('b/main.py')).toEqual([]);
});

test('shards together see that the output is always the same', async () => {
  const place = workspace({ ...setOf('set', ['s1-01', 's2-03', 's3-05', 's4-02']), 'a.js': 'console.log(0)' });
  for (const shard of [1, 2])
    place.write({
      [`${shard}.json`]: JSON.stringify(await place.json(['grade', 'a.js', '--tests', 'set', '--shard', `${shard}/2`])),
    });
  expect((await place.json(['merge', '1.json', '2.json'])).diagnoses).toMatchObject([{ code: 'same-output' }]);
});
