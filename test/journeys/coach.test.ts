import { expect, test } from 'vitest';
import { testWith } from '../support/tools.js';
import { PRINTS_SAMPLE_PLAN, SAMPLE_PLAN, workspace } from '../support/workspace.js';
import { zip } from '../support/zip-builder.js';

const sheet = (...marks) =>
  [
    'Identifier,Full name,Grade,Maximum Grade',
    ...['Ann', 'Bob', 'Cat'].map((name, at) => `Participant ${at + 1},${name},${marks[at] ?? ''},20`),
  ].join('\n');

async function markClass(...flags) {
  const { start, read } = workspace({
    'class.zip': zip({
      'Ann_1_assignsubmission_file/main.js': PRINTS_SAMPLE_PLAN,
      'Bob_2_assignsubmission_file/main.js': 'let let',
      'Cat_3_assignsubmission_file/work.zip': zip({ 'a.out': SAMPLE_PLAN }),
    }),
    'sheet.csv': sheet(),
  });
  const line =
    'batch class.zip --tests one --time-limit 20 --gradebook sheet.csv --csv marks.csv --feedback pages --html class.html';
  const run = await start([...line.split(' '), ...flags]).ended;
  expect(run).toMatchObject({ code: 0, stdout: expect.stringMatching(/To check[^]*Bob/) });
  expect(read('marks.csv')).toBe(sheet(20, 0, 20));
  for (const page of ['class.html', 'pages/Ann_1_assignsubmission_file/feedback.html'])
    expect(read(page)).toContain('Ann');
}

test('a coach goes from a download to marks and feedback', () => markClass('--no-sandbox'));

testWith('sandbox')('and does so in the sandbox, which is the default', () => markClass());
