import { describe, expect, test } from 'vitest';
import { program } from '../../support/fake-programs.js';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { workspace } from '../../support/workspace.js';
import { BATCH, recorded } from '../../support/journalled-class.js';

describe("a journal's result is not reused", () => {
  test('once the sandbox is turned off', async () => expect(await (await recorded()).reused('--no-sandbox')).toBe(0));

  test('once a park changes, although its reference does not', async () => {
    const { write, reused } = await recorded();
    write({ 'set/a.in': pens(0, 2) });
    expect(await reused()).toBe(0);
  });

  test('once two outputs change places', async () => {
    const { write, reused } = await recorded();
    write({ 'class/ann/a.out': SHUT, 'class/ann/b.out': IDLE });
    expect(await reused()).toBe(0);
  });

  test('for a classmate with the same files', async () => {
    const { write, reused } = await recorded();
    write({ 'class/bob/a.out': IDLE, 'class/bob/b.out': SHUT });
    expect(await reused()).toBe(1);
  });
});

test('a journal in a later format is refused, and left as it is', async () => {
  const { write, read, blackout } = await recorded();
  const journal = read('journal').replace('"formatVersion":1', '"formatVersion":3');
  write({ journal });
  expect(await blackout(BATCH)).toMatchObject({ code: 2, stderr: expect.stringContaining('format version 3') });
  expect(read('journal')).toBe(journal);
});

test.each([
  ['on one test of two is reused', (input) => (input === pens(1, 1) ? IDLE : { exitCode: 1 }), true],
  ['on every test is graded again', { exitCode: 1 }, false],
])('a program that crashes %s', async (_, run, isReused) => {
  const { blackout } = workspace({ ...setOfPens({ a: pens(1, 1), b: pens(1, 2) }), 'class/ann.py': program(run) });
  await blackout(BATCH);
  expect((await blackout(BATCH)).stderr.includes('reused 1')).toBe(isReused);
});
