import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { planWrites } from '../../src/publish/planned-writes.js';
import { SAMPLE, SAMPLE_PLAN, workspace } from '../support/workspace.js';

const ANN = 'Ann_1_assignsubmission_file';
const FILES = {
  [`class/${ANN}/a.out`]: SAMPLE_PLAN,
  'other/Ann_7_assignsubmission_file/a.out': '0',
  'other/Bob_8_assignsubmission_file/a.out': '0',
  'texts/Ann_1_assignsubmission_onlinetext/onlinetext.html': 'hello',
  'sheet.csv': 'Identifier,Full name,Grade,Maximum Grade\nParticipant 1,Ann,,20\n',
};
const SHEET = ['--gradebook', 'sheet.csv'];

test.each([
  ['matches nobody', 'other', SHEET, 'f.zip', 'f.zip', 'f.partial.zip'],
  ['matches nobody', 'other', SHEET, 'f/', `f/${ANN}/feedback.html`, 'f.partial'],
  ['grades nobody', 'texts', [], 'f', `f/${ANN}/feedback.html`, 'f.partial'],
])('a run that %s keeps the marks and feedback (%#)', async (_, source, flags, feedback, page, partial) => {
  const { blackout, path, read } = workspace({ ...FILES, 'marks.partial.csv': 'mine' });
  const run = (from) =>
    blackout(['batch', from, '--tests', 'one', '--csv', 'marks.csv', '--feedback', feedback, ...flags]);
  const kept = () => [read('marks.csv'), readFileSync(path(page)).toString('base64'), read('marks.partial.csv')];
  await run('class');
  const before = kept();
  expect((await run(source)).stderr).toMatch(/marks.csv is kept as it was.*marks.partial-2.csv/);
  expect(kept()).toEqual(before);
  expect([partial, 'marks.partial-2.csv'].map(path).filter(existsSync)).toHaveLength(2);
});

test('an interrupted run writes marks only where there are none, and other reports anywhere', () => {
  const { path } = workspace({ 'old.csv': 'marks', 'empty.csv': '', 'old.html': 'page' });
  const written = [];
  const outputs = ['old.csv', 'new.csv', 'empty.csv', 'old.html'].map((name) => ({
    flag: name.split('.')[1],
    path: path(name),
    write: (_, to) => written.push(to),
  }));
  const report = { incomplete: true, submissions: [{}], settings: { subtasks: [] } };
  for (const step of planWrites(outputs, { report }, () => undefined)) step();
  expect(written).toEqual(['old.partial.csv', 'new.csv', 'empty.csv', 'old.html'].map(path));
});

test.each([[['--csv', 'm.csv']], [['--csv', 'm.csv', ...SHEET]], [['--feedback', 'f']]])(
  'marks from part of the exam say so: %j',
  async (flags) => {
    const { blackout } = workspace({ ...FILES, 'one/b.in': SAMPLE, 'one/b.ans': SAMPLE_PLAN });
    const run = async (...part) => (await blackout(['batch', 'class', '--tests', 'one', ...flags, ...part])).stderr;
    expect(await run('--test', 'a')).toContain('part of the exam only: --test a');
    expect(await run()).not.toContain('part of the exam');
  },
);
