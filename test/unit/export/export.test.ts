import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cms } from '../../../src/export/cms.js';
import { formatPdf } from '../../../src/export/pdf.js';
import { judge, parsePark } from '../../../src/index.js';
import { bundled, setOf, workspace } from '../../support/workspace.js';

const UNEVEN = setOf('set', ['s1-01', 's1-02', 's2-01']);
/** It has no answer, so finding its reference writes to the cache. */
const NEW_PARK = '4 2 1\n0 0 0 0\n0 0 1 0\n0 1 0 0\n0 0 0 0\n1 1\n';
const refused = (words) => ({ code: 2, stdout: '', stderr: expect.stringContaining(words) });

test('--tests sets the tests and their weights', async () => {
  const { blackout, read, path } = workspace(UNEVEN);
  for (const format of ['dmoj', 'cms', 'kattis']) await blackout(['export', format, format, '--tests', 'set']);
  expect(read('dmoj/init.yml').match(/points: \d+/g)).toEqual(['points: 10', 'points: 10', 'points: 20']);
  expect(read('cms/task.yaml')).toContain('score_type: GroupMin\nscore_type_parameters: [[10,1],[10,1],[20,1]]\n');
  expect(readdirSync(path('kattis/data/secret'))).toEqual(['subtask1', 'subtask2', 'testdata.yaml']);
  expect(read('kattis/data/testdata.yaml')).toContain('range: 0 40');
  expect([1, 2].map((subtask) => read(`kattis/data/secret/subtask${subtask}/testdata.yaml`))).toEqual(
    [10, 20].map((points) => expect.stringMatching(`grader_flags: sum .*\noutput_validator_flags: points ${points}\n`)),
  );
});

test("the CMS task has all that CMS's loader reads", async () => {
  const { blackout, read } = workspace();
  await blackout(['export', 'cms', 'cms', '--time-limit', '0.5', '--memory-limit', '63.5']);
  const settings = Object.fromEntries(
    read('cms/task.yaml')
      .trim()
      .split('\n')
      .map((line) => line.split(': ')),
  );
  expect(settings).toMatchObject({
    name: 'blackout',
    time_limit: '0.5',
    memory_limit: '64',
    infile: '""',
    outfile: '""',
    n_input: '50',
    score_type: 'Sum',
    score_type_parameters: '2',
    score_precision: '2',
  });
  expect([read('cms/input/input0.txt'), read('cms/output/output49.txt')]).toEqual([
    bundled('s1-01.in'),
    bundled('s5-10.ans'),
  ]);
  expect(read('cms/check/checker')).toMatch(/^#!\/usr\/bin\/python3\n/);
  expect(read('cms/statement/statement.pdf')).toMatch(/^%PDF-/);
});

test('with over 1000 tests, the weights follow the order in which CMS sorts its names', () => {
  const sample = { id: 'a', input: '', answer: '' };
  const groups = [1000, 1].map((length, at) => ({
    subtask: at + 1,
    points: 20,
    tests: Array.from({ length }, () => sample),
  }));
  const yaml = cms.files({ sample, groups, timeLimitSeconds: 1, memoryLimitMb: 128, percent: false })['task.yaml'];
  const parameters = JSON.parse(/score_type_parameters: (.*)/.exec(yaml)[1]);
  // 000 to 100 come before 1000.
  expect(parameters.findIndex(([points]) => points === 20)).toBe(101);
});

test('a coach is told which DOMjudge scores the Kattis package rightly', async () => {
  const { blackout, read } = workspace();
  const { stderr } = await blackout(['export', 'kattis', 'out', '--tests', 'one']);
  expect(stderr).toMatch(/DOMjudge 8 and 9 .* wrong scores; use DOMjudge 10/);
  expect(read('out/README.md')).toMatch(/\| 8 and older \| Wrong.*\n\| 9 \| Wrong.*\n\| 10 \| Right/);
  expect(read('out/problem.yaml')).toContain('  time_multiplier: 1\n');
  expect(read('out/submissions/accepted/anneal.cpp')).toMatch(/^#define STOP_SECONDS 0.8\n/);
  expect(read('out/problem_statement/problem.pdf')).toMatch(/^%PDF-/);
  expect(read('out/problem_statement/problem.en.tex')).toMatch(
    /^\\problemname{Blackout}\n[ -~\n]*\\section\*{Input}[ -~\n]*$/,
  );
});

test("a PDF's index points at its objects, on any number of pages", () => {
  const pdf = formatPdf(Array.from({ length: 100 }, () => ({ style: 'text', text: 'a (b \\ ×' })));
  expect(pdf).toContain('/Count 3 ');
  expect(pdf).toContain('(a \\050b \\134 \\327)');
  const index = pdf.slice(Number(/startxref\n(\d+)/.exec(pdf)[1]));
  const starts = [...index.matchAll(/(\d{10}) 00000 n/g)].map((match) => pdf.slice(Number(match[1])).split('\n')[0]);
  expect(starts).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((number) => `${number} 0 obj`));
});

test.for([
  ['cms out --percent', '--percent goes with the format testlib'],
  ['cms out --time-limit 86401', 'the time limit in seconds must be above 0 and at most 86400'],
  ['cms out --memory-limit 1048577', 'the memory limit in MB must be above 0 and at most 1048576'],
  ['cms file', 'not a folder'],
  ['cms file/out', 'not a folder'],
  ['cms taken', 'README.md already exists'],
  ['cms blocked --force', 'not a folder'],
])('export %s is refused before any park is solved', async ([line, words]) => {
  const { blackout, path, read } = workspace({
    'new/a.in': NEW_PARK,
    file: '',
    'taken/README.md': 'mine',
    'blocked/tests': '',
  });
  const env = { BLACKOUT_CACHE_DIR: path('cache') };
  expect(await blackout(['export', ...line.split(' '), '--tests', 'new'], { env })).toMatchObject(refused(words));
  expect(['cache', 'out', 'taken/check', 'blocked/check'].filter((name) => existsSync(path(name)))).toEqual([]);
  expect(read('taken/README.md')).toBe('mine');
});

test('a park with no answer is exported with its reference', async () => {
  const { blackout, path, read } = workspace({ 'new/a.in': NEW_PARK });
  await blackout(['export', 'cms', 'out', '--tests', 'new'], { env: { BLACKOUT_CACHE_DIR: path('cache') } });
  expect(judge(parsePark(NEW_PARK), read('out/output/output0.txt'), 1).verdict).toBe('accepted');
  expect(existsSync(path('cache'))).toBe(true);
});

test('--force replaces an export, and tells of the tests that it leaves', async () => {
  const { blackout, read } = workspace(UNEVEN);
  const args = ['export', 'kattis', 'out', '--tests', 'set', '--force'];
  await blackout(args);
  expect((await blackout(args)).stderr).not.toContain('other test');
  const { code, stderr } = await blackout([...args, '--subtask', '1']);
  expect({ code, stderr }).toEqual({
    code: 0,
    stderr: expect.stringContaining('1 other test, such as data/secret/subtask2/3-s2-01.in'),
  });
  expect(read('out/data/testdata.yaml')).toContain('range: 0 20');
});
