import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatFeedbackPage, formatUngradedPage } from '../../../src/report/html/feedback-page.js';
import { dataOf, gradeOf, OPTIONS, testOf } from '../../support/page-support.js';

const tests = [testOf('s1-02'), testOf('s3-02')];
const path = 'exams/year-11/Ann_1001';
const ann = (more) =>
  gradeOf(path, tests, {}, { path, student: { name: 'Ann', id: '1001' }, shard: { index: 2, count: 3 }, ...more });
const pageOf = (report, options) =>
  formatFeedbackPage(report, tests, () => ({ text: '0\n' }), { ...OPTIONS, ...options });

/** All that a student could dig out of a page's data. */
function contentsOf(markup) {
  const data = dataOf(markup);
  return JSON.stringify(data) + data.submissions.map(({ attempts }) => gunzipSync(Buffer.from(attempts, 'base64')));
}

test('it holds no rank, shard, gate or path of the class', () => {
  const report = ann({ notes: [`not read: ${path}/notes.txt`] });
  report.tests[0] = { ...report.tests[0], stderr: `File "${resolve(path, 'main.py')}", line 3` };
  const gates = [{ name: 'min-score', minScore: 50, violations: [{ kind: 'no-tests', submission: 'Bob' }] }];
  const contents = contentsOf(pageOf(report, { gates }));
  expect(contents).toContain('main.py');
  expect(contents).not.toMatch(/exams|year-11|rank|standings|shard|Bob/i);
  expect(contents).not.toContain(process.cwd());
});

test("it names the student's files, and holds nothing that is meant for the coach", () => {
  const contents = contentsOf(pageOf(ann({ main: 'src/mine.py', doubt: 'suspect' })));
  expect([contents.includes('src/mine.py'), contents.includes('suspect')]).toEqual([true, false]);
  const unclear = {
    path,
    cause: 'submission',
    reason: 'no plan',
    programs: [{ file: '<b>.py', cause: 'it crashed', pick: '<b>.py' }],
  };
  const markup = formatUngradedPage(unclear, OPTIONS);
  expect(markup).toContain('&lt;b&gt;.py: it crashed');
  expect(markup).not.toContain('--pick');
});

test('with the reference hidden, it holds neither its plans nor their certificates', () => {
  const findCertificate = () => ({ formatVersion: 1 });
  const held = (hideReference) => dataOf(pageOf(ann(), { hideReference, findCertificate })).tests[1];
  expect(held(false)).toMatchObject({ reference: tests[1].answer, certificate: expect.any(String) });
  expect([held(true).reference, held(true).certificate]).toEqual([null, undefined]);
});
