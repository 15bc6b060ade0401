import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { beforeAll, describe, expect, test } from 'vitest';
import { printable } from '../../src/problem/text.js';
import { progressLine } from '../../src/report/terminal/progress.js';
import { packagePath } from '../../src/system/package.js';
import { bundled, SAMPLE_PLAN, setOf, workspace } from '../support/workspace.js';

const place = workspace({
  'class/=SUM(1,"2")/a.out': SAMPLE_PLAN,
  'class/Zoë <b>|*x*\x1b[2J/a.out': '<i>&\x01]]>',
  'class/notes.pdf': '',
  'half/s1-01.out': bundled('s1-01.ans'),
  'half/s3-02.out': '0',
  'empty.js': 'console.log(0)',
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
      '\ufeffrank,submission,score,points,remarks,a',
      `1,"'=SUM(1,""2"")",100,100,,100`,
      '2,Zoë <b>|*x*\\x1b[2J,0,0,1 invalid,0',
    ]);
  });

  test('as JUnit has them escaped', () =>
    expect(place.read('r.xml')).toMatchInlineSnapshot(`
    "<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="blackout" tests="3" failures="1" errors="0" skipped="1" time="0.000">
      <testsuite name="=SUM(1,&quot;2&quot;)" tests="1" failures="0" errors="0" skipped="0" time="0.000">
        <testcase name="a" classname="=SUM(1,&quot;2&quot;)" time="0.000"><system-out>captured 1 of 1 T-Rex</system-out></testcase>
      </testsuite>
      <testsuite name="Zoë &lt;b&gt;|*x*\\x1b[2J" tests="1" failures="1" errors="0" skipped="0" time="0.000">
        <testcase name="a" classname="Zoë &lt;b&gt;|*x*\\x1b[2J" time="0.000"><failure message="a.out:1: expected the number of drops (0 to 25), found &quot;&lt;i&gt;&amp;\\x01]]&gt;&quot;" type="invalid">a.out:1: expected the number of drops (0 to 25), found &quot;&lt;i&gt;&amp;\\x01]]&gt;&quot;</failure></testcase>
      </testsuite>
      <testsuite name="not graded" tests="1" failures="0" errors="0" skipped="1" time="0.000">
        <testcase name="class/notes.pdf" classname="not graded" time="0.000"><skipped message="it is not a source file of a known language, an executable or a zip">it is not a source file of a known language, an executable or a zip</skipped></testcase>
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

    test   verdict   captured  score
    s1-01  accepted      1/1    100%
    s1-02  missing       -/1      0%  there is no s1-02.out
    s3-02  partial       0/1?     0%
    ? marks a reference that is not proven optimal; try --prove.

    Subtask 1  ██████████░░░░░░░░░░        10 / 20
    Subtask 3  ░░░░░░░░░░░░░░░░░░░░         0 / 20
    Total      █████░░░░░░░░░░░░░░░  10 / 40 (25%)

    To see what went wrong on s3-02:
      blackout replay set/s3-02.in half/s3-02.out set/s3-02.ans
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

test("every command's JSON fits the schema, and has no field that the schema lacks", async () => {
  const closed = (_, value) => (value?.properties ? { ...value, additionalProperties: false } : value);
  const ajv = new Ajv().addSchema(
    JSON.parse(readFileSync(packagePath('judge', 'report.schema.json'), 'utf8'), closed),
    'report',
  );
  place.write({
    'late.out': '4\n1 3\n0 0\n2 2\n3 3\n',
    'base.json': JSON.stringify(await place.json(['grade', 'empty.js', '--tests', 'set'])),
  });
  for (const args of [
    ['check', 'one/a.in', 'late.out'],
    ['check', 'one/a.in', 'empty.js'],
    ['grade', 'empty.js', '--tests', 'set', '--shard', '1/2'],
    ['grade', 'half', '--tests', 'set', '--baseline', 'base.json'],
    ['batch', 'class', '--tests', 'one'],
    ['solve', 'one/a.in'],
    ['verify', 'set'],
    ['stress', 'empty.js', '--subtask', '1'],
  ]) {
    ajv.validate(`report#/definitions/${args[0]}`, await place.json(args));
    expect(ajv.errors, args.join(' ')).toBeNull();
  }
});
