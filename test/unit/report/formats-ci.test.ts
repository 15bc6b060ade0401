import { describe, expect, test } from 'vitest';
import { formatCsv } from '../../../src/report/csv.js';
import { annotationLines } from '../../../src/report/ci/github-annotations.js';
import { summaryBytesAvailable } from '../../../src/report/ci/github-runner.js';
import { formatJunit } from '../../../src/report/ci/junit.js';
import { formatMarkdown } from '../../../src/report/ci/markdown.js';
import { evaluateGates } from '../../../src/results/gates.js';
import { baselineOf, graded, ranked, result, withSettings } from '../../support/ci-reports.js';

const crash = result('t2', 'runtime-error', { message: 'exited with 1', code: 'exit-code', stderr: 'at <main>\nboom' });
const diagnoses = [{ code: 'row-first', message: 'Print the column first.' }];
const failing = evaluateGates(graded([4, crash], { diagnoses }), { minScore: 50, ...baselineOf(graded([5, 5, 5])) });

describe('JUnit', () => {
  test('has a case for each gate', () => {
    const report = graded([5]);
    const junit = (minScore, before) => formatJunit(evaluateGates(report, { minScore, ...baselineOf(before) }));
    expect(junit(50, report)).toContain('<testsuite name="gates" tests="2" failures="0" errors="0"');
    expect(junit(60, graded([6]))).toContain('<testsuites name="blackout" tests="3" failures="2" errors="0"');
    expect(junit(50, graded([]))).toContain('<testsuites name="blackout" tests="3" failures="0" errors="1"');
  });

  test('gives Jenkins one class for each submission', () => {
    const junit = formatJunit(evaluateGates(ranked({ './main.cpp': [1], main_cpp: [1], 'J. Doe': [1] })));
    expect(junit.match(/(?<=classname=")[^"]*/g)).toEqual([
      'blackout.main_cpp',
      'blackout.main_cpp (2)',
      'blackout.J_ Doe',
    ]);
  });

  test('has stderr and diagnoses', () => {
    expect(formatJunit(failing)).toContain(
      '>exited with 1&#10;The end of stderr:&#10;at &lt;main&gt;&#10;boom</failure>',
    );
    expect(formatJunit(failing)).toContain('<system-out>Print the column first.</system-out>');
  });
});

describe('Markdown', () => {
  test('starts with the gates and the comparison', () =>
    expect(formatMarkdown(failing)).toMatchInlineSnapshot(`
    "## main.cpp: 4 / 20 (20%)

    ### Gates

    - ✗ main.cpp scores 20, below --min-score 50
    - ✗ --baseline base.json failed: t2: 5 captured → runtime-error (and 1 more)

    ### Against the baseline

    - 0 better, 2 worse, 0 the same
    - 1 test of the baseline was not compared: this run lacks it.
    - Total: 10 → 4 of 20, -6 (95% interval -20 to +20): cannot be told from noise

    ### Tests that got worse

    - t2: 5 captured → runtime-error
    - t1: 5 captured → 4 captured

    ### Likely mistakes

    - Print the column first.

    ### Subtasks

    | Subtask | Points |
    | --- | --: |
    | 1 | 4 / 20 |

    ### The end of stderr on t2

        at <main>
        boom

    ### Tests

    | Test | Verdict | Score | Time | Memory | Message |
    | --- | --- | --: | --: | --: | --- |
    | t1 | ◐ partial | 40% |  |  | words |
    | t2 | ✗ runtime-error | 0% |  |  | exited with 1 |
    "
  `));

  test('says once that a program does not compile', () => {
    const broken = graded(['compile-error', 'compile-error'], { compileError: 'expected ;' });
    expect(formatMarkdown(evaluateGates(broken)).match(/compile-error/g)).toHaveLength(1);
    expect(formatMarkdown(evaluateGates(ranked({}, { submissions: [broken] })))).toContain('| 0 | compile-error |');
  });

  test('does not mark a plan that captures nothing as half right', () =>
    expect(formatMarkdown(evaluateGates(graded([0])))).toContain('| ✗ none captured | 0% |'));

  test('names duplicates', () => {
    const report = ranked({ ann: [1] }, { duplicates: [{ submissions: ['ann', '*bob*'], reason: 'the same' }] });
    expect(formatMarkdown(evaluateGates(report))).toContain('- ann, \\*bob\\*: the same');
  });

  test('shows the stderr in a message of the first release', () => {
    const message = 'exited with 1; its stderr ends:\nTraceback\nValueError';
    const markdown = formatMarkdown(evaluateGates(graded([result('t', 'runtime-error', { message })])));
    expect(markdown).toContain('| exited with 1; its stderr ends: … ValueError |');
    expect(markdown).toContain('\n    Traceback\n');
  });

  test('marks a sanitised run', () => {
    expect(formatMarkdown(evaluateGates(graded([1], withSettings({ sanitize: true }))))).toContain('does not count');
  });
});

describe('for GitHub', () => {
  test('the summary stays under 1 MiB, and keeps the gates and the failures', () => {
    const outcomes = [
      ...Array.from({ length: 1000 }, (_, at) => result(`t${at + 1}`, 4, { message: 'é'.repeat(600) })),
      'time-limit',
    ];
    const review = evaluateGates(graded(outcomes), baselineOf(graded(outcomes.map(() => 5))));
    expect(Buffer.byteLength(formatMarkdown(review))).toBeGreaterThan(2 ** 20);
    for (const used of [0, 2 ** 20 - 5000]) {
      const summary = formatMarkdown(review, summaryBytesAvailable(used));
      expect(used + Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
      expect(summary).toMatch(
        /failed: t1001: 5 captured → time-limit.*worse\n\n- t1001.*\| t1001 \| ✗.*more left out/s,
      );
    }
    expect(formatMarkdown(review, summaryBytesAvailable(2 ** 20))).toBe('');
  });

  test('ten errors hold each gate and each kind of failure, and count the rest', () => {
    const outcomes = [...Array(30).fill('invalid'), 'time-limit'];
    const lines = annotationLines(
      evaluateGates(graded(outcomes), { minScore: 1, ...baselineOf(graded(outcomes.map(() => 5))) }),
    );
    const titles = lines.map((line) => decodeURIComponent(/title=(.*?)::/.exec(line)[1]));
    expect(titles.slice(0, 4)).toEqual([
      'Score too low',
      'Worse than the baseline',
      'main.cpp, t1: invalid',
      'main.cpp, t31: time-limit',
    ]);
    expect(titles.slice(9)).toEqual(['24 more errors']);
  });

  test('annotations have stderr, diagnoses and what was not compared', () => {
    expect(annotationLines(failing).join('\n')).toMatch(
      /stderr:%0Aat <main>%0Aboom\n::warning title=Not compared.*\n::warning .*row-first::Print/,
    );
  });
});

describe('CSV', () => {
  const ann = graded([result('t1', 1, { best: 3 })], {
    submission: 'a.b',
    student: { name: 'A; B', id: '7' },
    kind: 'program',
    main: 'src/a.py',
    doubt: 'look',
  });
  const skipped = [
    { path: 'bob', reason: 'why', cause: 'submission', student: { name: '=Bob', id: null }, kind: null },
  ];
  const report = ranked({}, { submissions: [ann], skipped });

  test('ends with the student, graded or not', () => {
    expect(formatCsv(report, false).split('\r\n')).toEqual([
      '\ufeffrank,submission,score,points,subtask 1,remarks,t1,student_name,student_id,kind,main',
      '1,a.b,33.3333,6.6667,6.6667,look,33.3333,"A; B",7,program,src/a.py',
      ",bob,,,,not graded: why,,'=Bob,,,",
      '',
    ]);
  });

  test('with decimal commas changes the numbers and the separator, and no text', () => {
    expect(formatCsv(report, true).split('\r\n')[1]).toBe(
      '1;a.b;33,3333;6,6667;6,6667;look;33,3333;"A; B";7;program;src/a.py',
    );
  });

  test("ends with a test's code, hints and stderr", () => {
    expect(formatCsv(graded([crash]), false)).toContain(',exited with 1,exit-code,,"at <main>\nboom"\r\n');
  });
});
