import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { feedbackPages } from '../../src/report/feedback.js';
import { testWith } from '../support/tools.js';
import { SAMPLE_PLAN, workspace } from '../support/workspace.js';

const CLASS = {
  'class/Ann Lee_1_assignsubmission_file_/a.out': SAMPLE_PLAN,
  'class/Ann Lee_2_assignsubmission_file_a.out': 'nonsense',
  'class/Zoë Ng_3_assignsubmission_onlinetext/onlinetext.html': 'hello',
};
const FOLDERS = [
  'Ann Lee_1_assignsubmission_file_',
  'Ann Lee_2_assignsubmission_file_',
  'Zoë Ng_3_assignsubmission_onlinetext',
];
const BATCH = ['batch', 'class', '--tests', 'one'];

test("a zip has each student's own page, in the download's own folder", async () => {
  const { blackout, path } = workspace(CLASS);
  expect((await blackout([...BATCH, '--feedback', 'out.zip'])).code).toBe(0);
  const files = unzipSync(readFileSync(path('out.zip')));
  expect(Object.keys(files)).toEqual(FOLDERS.map((folder) => `${folder}/feedback.html`));
  const pages = Object.values(files).map((page) => Buffer.from(page).toString());
  expect(pages.map((page) => ['Ann Lee', 'Zoë', 'only online text'].filter((text) => page.includes(text)))).toEqual([
    ['Ann Lee'],
    ['Ann Lee'],
    ['Zoë', 'only online text'],
  ]);
});

test.each(['class/out', 'class/old/out.zip', 'class/out.zip'])('%s is no submission next time', async (out) => {
  const { blackout, json } = workspace(CLASS);
  await blackout([...BATCH, '--feedback', out]);
  const { submissions, skipped } = await json(BATCH);
  expect([...submissions, ...skipped].map(({ student }) => student.id)).toEqual(['1', '2', '3']);
});

test('a student who hands in their feedback page too is still graded', async () => {
  const { blackout, json, read, write } = workspace({ 'class/ann/a.out': SAMPLE_PLAN, 'class/bob/a.out': '0' });
  await blackout([...BATCH, '--feedback', 'out']);
  write({ 'class/ann/feedback.html': read('out/ann/feedback.html') });
  expect((await json(BATCH)).submissions).toHaveLength(2);
});

test.each([
  ['out', `out/${FOLDERS[0]}/feedback.html`],
  ['out.zip', 'out.zip'],
])('%s replaces only what it wrote, unless forced, and says so before the run', async (out, file) => {
  const { blackout, path, read } = workspace(CLASS);
  const run = (...more) => blackout([...BATCH, '--feedback', out, ...more]);
  expect([(await run()).code, (await run()).code]).toEqual([0, 0]);
  appendFileSync(path(file), 'Well done!');
  expect(await run()).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('--force') });
  expect(read(file)).toContain('Well done!');
  expect((await run('--force')).code).toBe(0);
  expect(read(file)).not.toContain('Well done!');
});

testWith('linux')('a link in the folder is not written through', async () => {
  const { blackout, path } = workspace(CLASS);
  mkdirSync(path('out'));
  symlinkSync(path('one'), path(`out/${FOLDERS[1]}`));
  expect((await blackout([...BATCH, '--feedback', 'out'])).code).toBe(2);
  expect([existsSync(path('one/feedback.html')), readdirSync(path('out'))]).toEqual([false, [FOLDERS[1]]]);
});

test('no name leaves the folder, hides, or meets another', () => {
  const names = [
    '..',
    '../x',
    '/etc/x',
    'a/b',
    'a\\b',
    'Ann',
    'ann',
    'Zoë',
    'Zoe\u0308',
    'CON',
    '.git',
    'x'.repeat(300),
  ];
  const skipped = names.map((name) => ({ submission: name, path: name, cause: 'submission' }));
  const folders = feedbackPages({ submissions: [], skipped }, {}, () => undefined).map(({ folder }) => folder);
  expect(new Set(folders.map((folder) => folder.normalize().toLowerCase())).size).toBe(names.length);
  expect(folders.filter((folder) => /[/\\]|^\.|^con$|.{256}/i.test(folder))).toEqual([]);
});
