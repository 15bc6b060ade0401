import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { namePages } from '../../../src/publish/feedback-names.js';
import { testWith } from '../../support/tools.js';
import { SAMPLE_PLAN, workspace } from '../../support/workspace.js';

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

test("Canvas's pages have its ids in their own names, and are known as ours", async () => {
  const { blackout, json, path } = workspace({
    'class/leeann_LATE_101_5001_a.out': SAMPLE_PLAN,
    'class/anon_Ab3dE_5002_a-1.out': SAMPLE_PLAN,
    'class/wucat_103_text.html': 'hello',
  });
  const run = () => blackout([...BATCH, '--feedback', 'class/out']);
  expect((await run()).stderr).toContain('by hand: wucat\n');
  const page = 'leeann_LATE_101_5001_feedback.html';
  expect(readdirSync(path('class/out'))).toEqual(['anon_Ab3dE_5002_feedback.html', page, 'wucat']);
  const { submissions, skipped } = await json(BATCH);
  expect([...submissions, ...skipped]).toHaveLength(3);
  appendFileSync(path(`class/out/${page}`), 'Well done!');
  expect(await run()).toMatchObject({ code: 2, stderr: expect.stringContaining('--force') });
});

test.each([
  ['mail/bob.py', false, 'Bob Ng_2_assignsubmission_file_'],
  ['old/Cat_3_assignsubmission_file', false, 'Bob Ng_2_assignsubmission_file_'],
  ['old/cat_3_77_main.py', false, 'Bob Ng_2_assignsubmission_file_'],
  ['mail/bob.py', true, 'Bob Ng'],
])("work picked from %s never gets another's id (group work: %s)", (path, isGroupWork, folder) => {
  const ann = { name: 'Ann', path: 'class/Ann_1_assignsubmission_file', student: { name: 'Ann', id: '1' } };
  const bob = { name: 'Bob Ng', path, student: { name: 'Bob Ng', id: '2' } };
  expect(namePages([ann, bob], isGroupWork)[1].file).toBe(`${folder}/feedback.html`);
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
  const folders = namePages(
    names.map((name) => ({ name, path: name })),
    false,
  ).map(({ file }) => file.replace('/feedback.html', ''));
  expect(new Set(folders.map((folder) => folder.normalize().toLowerCase())).size).toBe(names.length);
  expect(folders.filter((folder) => /[/\\]|^\.|^con$|.{256}/i.test(folder))).toEqual([]);
});
