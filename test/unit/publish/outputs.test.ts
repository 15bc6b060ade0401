import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { performWrites } from '../../../src/publish/planned-writes.js';
import { sha256 } from '../../../src/system/hash.js';
import { machine, program } from '../../support/fake-programs.js';
import { SAMPLE, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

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

test('an interrupted run writes marks under their own name where there are none', async () => {
  const { path, read } = workspace();
  const output = { flag: 'csv', path: path('new.csv'), write: (_, to, save) => (save(to, 'new'), []) };
  const report = { incomplete: true, submissions: [{}], settings: { subtasks: [] } };
  await performWrites(
    [output],
    { report },
    { hasFailed: false, notify: () => undefined, runRemainingSteps: async () => [] },
  );
  expect(read('new.csv')).toBe('new');
});

describe('earlier marks', () => {
  const FULL_DISK = () => {
    throw new Error('the disk is full');
  };

  /** Writes a class's outputs over earlier ones. Gives the files that then have the new content. */
  async function replacedBy({ incomplete = false, hasFailed = false, lateFaults = [], failing, findFault }) {
    const { path, read } = workspace({ 'marks.csv': 'old', 'pages.zip': 'old', 'class.html': 'old', 'empty.csv': '' });
    const flags = { 'marks.csv': 'csv', 'pages.zip': 'feedback', 'class.html': 'html', 'empty.csv': 'csv' };
    const outputs = Object.entries(flags).map(([name, flag]) => ({
      flag,
      path: path(name),
      findFault,
      write: name === failing ? FULL_DISK : (_, to, save) => (save(to, 'new'), []),
    }));
    const report = { incomplete, submissions: [{}], settings: { subtasks: [] } };
    await performWrites(
      outputs,
      { report },
      { hasFailed, notify: () => undefined, runRemainingSteps: async () => lateFaults },
    );
    return readdirSync(path('')).filter((name) => name !== 'one' && read(name) === 'new');
  }

  test('are replaced by a run in which all went well', async () =>
    expect(await replacedBy({})).toEqual(['class.html', 'empty.csv', 'marks.csv', 'pages.zip']));

  test.each([
    ['is interrupted', { incomplete: true }],
    ['could not grade someone', { hasFailed: true }],
    ['cannot write to stdout', { lateFaults: ['cannot write to stdout'] }],
    ['matches no row of the sheet', { findFault: () => 'no submission has an id' }],
  ])('are kept by a run that %s', async (_, run) =>
    expect(await replacedBy(run)).toEqual(['class.html', 'empty.csv', 'marks.partial.csv', 'pages.partial.zip']),
  );

  test.each([
    ['class.html', ['empty.csv', 'marks.partial.csv', 'pages.partial.zip']],
    ['pages.zip', ['class.html', 'empty.csv', 'marks.partial.csv']],
    ['marks.csv', ['class.html', 'empty.csv', 'pages.partial.zip']],
  ])('are kept by a run that cannot write %s', async (failing, written) =>
    expect(await replacedBy({ failing })).toEqual(written),
  );

  test.each([
    ['a missing interpreter', ['--languages', 'broken.json']],
    ['a baseline with nothing to compare', ['--baseline', 'baseline.json']],
  ])('are kept after exit 2 for %s', async (_, flags) => {
    const lost = { extensions: ['.js'], tool: { commands: ['no-such-tool'], probe: ['--version'] }, run: ['{tool}'] };
    const { blackout, path, write } = workspace({
      ...FILES,
      'class/Bob_2_assignsubmission_file/main.js': program(SAMPLE_PLAN),
      'broken.json': JSON.stringify({ languages: { lost } }),
    });
    machine.missing = ['no-such-tool'];
    const batch = ['batch', 'class', '--tests', 'one', '--no-sandbox', '--time-limit', '20'];
    const run = (...more) => blackout([...batch, '--csv', 'marks.csv', '--feedback', 'f.zip', ...more]);
    const stored = () => ['marks.csv', 'f.zip'].map((name) => sha256(readFileSync(path(name))));
    const report = JSON.parse((await run('--json')).stdout);
    write({ 'baseline.json': JSON.stringify({ ...report, submissions: [] }), [`class/${ANN}/a.out`]: '0' });
    const before = stored();
    expect(await run(...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining('is kept as it was') });
    expect(stored()).toEqual(before);
  });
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
