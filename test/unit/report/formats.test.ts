import { beforeAll, describe, expect, test } from 'vitest';
import { printable } from '../../../src/problem/text.js';
import { progressLine } from '../../../src/report/terminal/progress-line.js';
import { bundled, SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';

const place = workspace({
  'class/=SUM(1,"2")/a.out': SAMPLE_PLAN,
  'class/Zoë <b>|*x*\x1b[2J/a.out': '<i>&\x01]]>',
  'class/notes.pdf': '',
  'half/s1-01.out': bundled('s1-01.ans'),
  'half/s3-02.out': '0',
  ...setOf('set', ['s1-01', 's1-02', 's3-02']),
});

describe('a batch with awkward names and output', () => {
  let terminal;
  beforeAll(async () => {
    terminal = (
      await place.blackout([
        'batch',
        'class',
        '--tests',
        'one',
        '--csv',
        'r.csv',
        '--junit',
        'r.xml',
        '--markdown',
        'r.md',
      ])
    ).stdout;
  });

  test('on a terminal has no control characters', () => expect(terminal).toContain('Zoë <b>|*x*\\x1b[2J'));

  test('as CSV keeps the names, and none is a formula', () => {
    expect(place.read('r.csv').split('\r\n').slice(0, 3)).toEqual([
      '\ufeffrank,submission,score,points,remarks,a,student_name,student_id,kind,main',
      expect.stringContaining(`1,"'=SUM(1,""2"")",100,100,`),
      expect.stringContaining('2,Zoë <b>|*x*\\x1b[2J,0,0,1 invalid'),
    ]);
  });

  test('as JUnit has them escaped', () =>
    expect(place.read('r.xml')).toMatchInlineSnapshot(`
      "<?xml version="1.0" encoding="UTF-8"?>
      <testsuites name="blackout" tests="3" failures="1" errors="0" time="0.000">
        <testsuite name="=SUM(1,&quot;2&quot;)" tests="1" failures="0" errors="0" skipped="0" time="0.000">
          <testcase name="a" classname="blackout.=SUM(1,&quot;2&quot;)" time="0.000"><system-out>captured 1 of 1 T-Rex</system-out></testcase>
        </testsuite>
        <testsuite name="Zoë &lt;b&gt;|*x*\\x1b[2J" tests="1" failures="1" errors="0" skipped="0" time="0.000">
          <testcase name="a" classname="blackout.Zoë &lt;b&gt;|*x*\\x1b[2J" time="0.000"><failure message="a.out:1: expected the number of drops (0 to 25), found &quot;&lt;i&gt;&amp;\\x01]]&gt;&quot;" type="invalid">a.out:1: expected the number of drops (0 to 25), found &quot;&lt;i&gt;&amp;\\x01]]&gt;&quot;</failure></testcase>
        </testsuite>
        <testsuite name="not graded" tests="1" failures="0" errors="0" skipped="1" time="0.000">
          <testcase name="class/notes.pdf" classname="blackout.not graded" time="0.000"><skipped message="it is not a source file of a known language, an executable or a zip">it is not a source file of a known language, an executable or a zip</skipped></testcase>
        </testsuite>
      </testsuites>
      "
    `));

  test('as Markdown has them as text', () =>
    expect(place.read('r.md')).toContain('| 2 | Zoë &lt;b&gt;\\|\\*x\\*\\\\x1b\\[2J | 0 | 1 invalid |'));
});

test('grade shows rows, sums, the total and how to replay the worst test', async () => {
  expect((await place.blackout(['grade', 'half', '--tests', 'set'])).stdout).toMatchInlineSnapshot(`
    "half

    test   verdict   captured/best  score
    s1-01  accepted           1/1    100%
    s1-02  missing            -/1      0%  there is no s1-02.out
    s3-02  partial            0/1?     0%  captures none
    ? marks a reference that is not proven optimal; try --prove.

    Subtask 1  ██████████░░░░░░░░░░        10 / 20
    Subtask 3  ░░░░░░░░░░░░░░░░░░░░         0 / 20
    Total      █████░░░░░░░░░░░░░░░  10 / 40 (25%)

    To see what went wrong on s3-02:
      blackout replay s3-02 half/s3-02.out --tests set
    "
  `);
});

test('names keep their joiners, and lose what steers a terminal', () => {
  expect(printable('a\u200cb\u202ec\x9b')).toBe('a\u200cb\\u{202e}c\\x9b');
});

test('a progress bar has the time left', () => {
  expect(progressLine({ activity: 'grading', done: 10, total: 40 }, 5000, true)).toBe(
    'grading █████░░░░░░░░░░░░░░░ 10/40, 15 s left',
  );
});
