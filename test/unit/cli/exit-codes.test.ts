import { expect, test } from 'vitest';
import { IDLE, pens, setOfPens, SHUT, SHUT_ON_ONE_LINE } from '../../support/pens.js';
import { workspace } from '../../support/workspace.js';

const { blackout, json, write } = workspace({
  ...setOfPens({ a: pens(1, 1), b: pens(1, 1) }),
  'class/ann/a.out': SHUT,
  'class/ann/b.out': 'x',
  'idle.out': IDLE,
  'line.out': SHUT_ON_ONE_LINE,
  'strangers.csv': 'Identifier,Full name,Grade,Maximum Grade\nParticipant 9,Zed,,20\n',
});

test.each([
  [0, 'a score exactly at --min-score', 'check set/a.in idle.out set/a.ans --min-score 50'],
  [0, 'a warning', 'check set/a.in line.out set/a.ans'],
  [1, 'a warning with --strict', 'check set/a.in line.out set/a.ans --strict'],
  [1, 'one invalid plan beside a valid one', 'grade class/ann --tests set'],
  [
    2,
    'marks that cannot be given, although a gate fails too',
    'batch class --tests set --min-score 100 --gradebook strangers.csv --csv marks.csv',
  ],
])('a run ends with %i for %s', async (code, _, line) => expect((await blackout(line.split(' '))).code).toBe(code));

test("a class's report cannot be the baseline of one submission", async () => {
  write({ 'class.json': JSON.stringify(await json(['batch', 'class', '--tests', 'set'])) });
  expect(await blackout(['grade', 'class/ann', '--tests', 'set', '--baseline', 'class.json'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('class.json is a report of batch'),
  });
});
