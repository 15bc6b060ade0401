import { Chalk } from 'chalk';
import { expect, test } from 'vitest';
import { formatMarkdown } from '../../../src/report/ci/markdown.js';
import { batchLines } from '../../../src/report/terminal/ranking.js';
import { evaluateGates } from '../../../src/results/gates.js';
import { readReport } from '../../../src/results/load.js';
import { listToCheck } from '../../../src/results/to-check.js';
import { packagePath } from '../../../src/system/package.js';
import { graded, ranked, result } from '../../support/ci-reports.js';
import { describeToCheckEntry } from '../../../src/report/wording.js';
import { explainFailures } from '../../../src/results/failure-cause.js';

const listed = (more) =>
  listToCheck(ranked({}, more)).map((concern) => describeToCheckEntry({ ...concern, entry: undefined }));
const causeOf = (submission) => explainFailures(submission).cause;
const printed = (report, more) => batchLines(new Chalk({ level: 0 }), report, more);

test('a pick is offered once, and only where it can help', () => {
  const skipped = [
    { submission: 'ann', path: 'class/ann.pdf', reason: 'a PDF', cause: 'submission' },
    { path: 'class/old', reason: 'empty', cause: 'submission' },
    { path: 'bob', reason: 'two: --pick bob=a.py', cause: 'submission', candidates: ['a.py', 'b.py'] },
    { path: 'cat', reason: 'no rustc', cause: 'judge' },
    ...[...'1234567'].map((path) => ({ path, reason: 'stopped', cause: 'interrupted' })),
  ];
  expect(listed({ skipped })).toEqual([
    'not graded: a PDF · a file on your disk (--pick ann=FILE)',
    'not graded: empty · a file on your disk (--pick old=FILE)',
    'not graded: two: --pick bob=a.py',
    'not graded: no rustc',
    '7 submissions not graded, as the run was interrupted: 1, 2, 3, 4, 5 and 2 more',
  ]);
});

test('one valid plan keeps a mark off the list, unless there is a doubt', () => {
  const submissions = [graded([0, 'invalid']), graded([9], { doubt: 'look' }), graded(['missing'], { doubt: 'too' })];
  expect(listed({ submissions })).toEqual(['look', '0, with no valid plan; too · its work: missing: words']);
});

test.each([
  ["a.c: In function 'main':\na.c:2:1: error: first\na.c:3:1: error: second", 'a.c:2:1: error: first'],
  ['  File "a.py", line 2\n    except ValueError:\nSyntaxError: invalid syntax', 'SyntaxError: invalid syntax'],
  ["ld: in `main':\nundefined reference to `f'\ncollect2: error: ld returned 1", "undefined reference to `f'"],
  [`\n${'x'.repeat(200)}\nmore`, `${'x'.repeat(160)}…`],
])("the compiler's first error is the cause: %j", (compileError, cause) => {
  expect(causeOf(graded(['compile-error'], { compileError }))).toBe(`compile-error: ${cause}`);
});

test.each([
  [{ stderr: 'Traceback\n  File "a.py"\nEOFError: no line\n' }, 'words: EOFError: no line'],
  [{ stderr: 'Error: boom\n    at f (a.js:1)\n\nNode.js v22.1.0' }, 'words: Error: boom'],
  [{ stderr: '  at f\n  at g' }, 'words: at g'],
  [{ stderr: 'words' }, 'words'],
  [{ message: 'as released\nfirst\nlast' }, 'as released: last'],
])('or else the commonest verdict is: %j', (crash, cause) => {
  const crashes = ['t2', 't3'].map((name) => result(name, 'runtime-error', crash));
  expect(causeOf(graded(['invalid', ...crashes]))).toBe(`runtime-error: ${cause}`);
});

test('each program has its score or its cause and its pick, in 80 columns, and a shared cause is given once', () => {
  const cause = `runtime-error: ${'a long cause '.repeat(8)}`.trim();
  const programs = [
    ...[1, 2, 3].map((at) => ({ file: `try${at}.py`, score: null, cause })),
    { file: 'final.py', score: 100, pick: 'final.py' },
    { file: 'main.py', score: 50, counts: true, pick: 'main.py' },
  ];
  const names = ['ann', 'Maximiliana von Hohenzollern-Sigmaringen (123456)'];
  const submissions = names.map((submission) => graded([5], { submission, doubt: 'look', programs }));
  const lines = printed(ranked({}, { submissions }));
  expect(lines.slice(lines.indexOf('To check')).join('\n')).toMatchInlineSnapshot(`
    "To check
      ann: look
        main.py: 50%, counts                --pick ann=main.py
        final.py: 100%                      --pick ann=final.py
        try1.py, try2.py and 1 more: runtime-error: a long cause a long cause a long
          cause a long cause a long cause a long cause a long cause a long cause
      Maximiliana von Hohenzollern-Sigmaringen (123456): look
        main.py: 50%, counts
                  --pick 'Maximiliana von Hohenzollern-Sigmaringen (123456)=main.py'
        final.py: 100%
                 --pick 'Maximiliana von Hohenzollern-Sigmaringen (123456)=final.py'
        try1.py, try2.py and 1 more: as for ann"
  `);
  expect(lines[0]).toContain('total / ');
});

const submissions = [graded([10], { submission: '*ann*', doubt: '<b>\x1b[2J\n# x' })];

test('it ends the report on a terminal', () => {
  const ignored = [...'abcdefg'].map((path) => ({ path, reason: path === 'b' ? 'the test set' : 'litter\x07' }));
  expect(printed(ranked({}, { submissions, ignored, incomplete: true }), ['a comparison']).slice(3)).toEqual([
    'a comparison',
    '',
    'Ignored',
    '  a, c, d, e, f and 1 more: litter\\x07',
    '  b: the test set',
    '',
    expect.stringMatching(/^Incomplete/),
    '',
    'To check',
    '  *ann*: <b>\\x1b[2J\\n# x',
  ]);
  expect(printed(ranked({ ann: [10] }))).toHaveLength(2);
});

test('it comes before the scores in Markdown', () => {
  expect(formatMarkdown(evaluateGates(ranked({}, { submissions })))).toContain(
    '## Ranking\n\n### To check\n\n- \\*ann\\*: &lt;b&gt;\\\\x1b\\[2J\\\\n\\# x\n\n### Scores\n',
  );
});

test('a report of the first release has it too', () => {
  const released = readReport(packagePath('test', 'released', 'v1', 'batch.json'));
  const skipped = [{ path: 'class/notes.pdf', reason: 'a PDF', cause: 'submission' }];
  expect(printed({ ...released, skipped })).toContainEqual(expect.stringContaining('--pick notes.pdf=FILE'));
});
