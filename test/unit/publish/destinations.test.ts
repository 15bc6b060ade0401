import { existsSync, linkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkDestinations } from '../../../src/publish/destinations.js';
import { testWith } from '../../support/tools.js';
import { SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const GRADE = ['grade', 'mine', '--tests', 'one'];
const mine = (files) => workspace({ 'mine/a.out': SAMPLE_PLAN, ...files });

test.each(['baseline', 'languages', 'gradebook', 'journal'])('no report replaces the --%s, by any name', (flag) => {
  const { path } = workspace({ file: '{}' });
  linkSync(path('file'), path('twin'));
  for (const csv of [path('file'), path('twin')])
    expect(() => checkDestinations({ [flag]: path('file'), csv, force: true })).toThrow('which this run reads');
});

test('a report may go into a folder that is read, but not over a program or a test there', () => {
  const { path } = workspace({ 'class/ann/main.py': '', 'class/bob': '#!/bin/sh', 'class/marks.csv': '' });
  const check = (csv) => () => checkDestinations({ csv: path(csv), tests: path('one'), force: true }, [path('class')]);
  expect(check('class/marks.csv')).not.toThrow();
  expect(check('class/ann/main.py')).toThrow('which this run reads');
  expect(check('class/bob')).toThrow('which this run reads');
  expect(check('one/a.ans')).toThrow('which this run reads');
});

test('destinations that are not there yet may not clash', () => {
  const { path } = workspace();
  expect(() => checkDestinations({ csv: path('r'), junit: `${path('one')}/../r` })).toThrow('two reports');
  expect(() => checkDestinations({ csv: path('r'), junit: path('r/r.xml') })).toThrow('two reports');
  expect(() => checkDestinations({ csv: path('r'), journal: path('r') })).toThrow('which this run reads');
});

test('a report replaces neither the submission, a file that --cmd names, nor a shard', async () => {
  const { blackout, read } = workspace({ solver: '#!/bin/sh\necho 0\n' });
  for (const args of [
    ['grade', 'solver'],
    ['grade', '--cmd', 'sh solver'],
    ['batch', 'solver'],
    ['merge', 'solver'],
  ]) {
    const { code, stdout, stderr } = await blackout([...args, '--csv', 'solver', '--force']);
    expect([code, stdout, stderr], args.join(' ')).toEqual([2, '', expect.stringContaining('which this run reads')]);
  }
  expect(read('solver')).toBe('#!/bin/sh\necho 0\n');
});

testWith('linux')('one failing report loses no other', async () => {
  const { blackout, path, read } = mine();
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: path('summary') };
  const { code, stdout, stderr } = await blackout([...GRADE, '--csv', '/dev/full', '--html', 'r.html'], { env });
  expect([code, stderr]).toEqual([2, 'blackout: error: cannot write /dev/full: the disk is full\n']);
  expect(stdout).toContain('100 / 100');
  expect(read('summary')).toContain('100 / 100');
  expect(existsSync(path('r.html'))).toBe(true);
});
