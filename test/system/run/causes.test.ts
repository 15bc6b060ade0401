import { expect, test } from 'vitest';
import { testWith } from '../../support/tools.js';
import { fixture, workspace } from '../../support/workspace.js';

const judged = (name, text) => workspace({ [name]: text }).judged([name]);
const native = testWith('gcc', 'linux');

test('an exception is named, however deep its trace', async () => {
  const { stderr } = await judged(
    'a.js',
    'Error.stackTraceLimit = 2000; (function f(n) { n ? f(n - 1) : null.x; })(1500);',
  );
  expect(stderr).toMatch(/^TypeError: .*\n +at f \(a\.js:1/);
  expect(stderr.split('\n').length).toBeLessThanOrEqual(12);
});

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

testWith('python3')('a missing Python package is called hidden only if the user has it', async () => {
  const place = workspace({ 'class/a.py': 'import mine', 'class/b.py': 'import absent', 'lib/mine.py': '' });
  const env = { PYTHONPATH: place.path('lib') };
  const { submissions } = await place.json(['batch', 'class', '--tests', 'one', '--no-sandbox'], { env });
  expect(submissions.map(({ tests }) => tests[0].hints)).toEqual([
    [expect.stringMatching(/^mine is in your PYTHONPATH.*--cmd/)],
    [expect.stringMatching(/^it imports absent, which is not in the submission/)],
  ]);
});
