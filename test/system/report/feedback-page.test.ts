import { expect } from 'vitest';
import { formatFeedbackPage, formatUngradedPage } from '../../../src/report/html/feedback-page.js';
import { dataOf, gradeOf, inChromium, MARKUP, OPTIONS, testOf, withPage } from '../../support/page-support.js';

const tests = [testOf('s1-02'), testOf('s3-02')];
const path = 'exams/year-11/Ann_1001';
const ann = (more) =>
  gradeOf(path, tests, {}, { path, student: { name: 'Ann', id: '1001' }, shard: { index: 2, count: 3 }, ...more });
const pageOf = (report, options) =>
  formatFeedbackPage(report, tests, () => ({ text: '0\n' }), { ...OPTIONS, ...options });

inChromium("a student's page has their verdicts, diagnoses and replays", () => {
  const markup = pageOf(ann({ diagnoses: [{ code: 'no-output', message: 'Print a plan' }] }));
  return withPage(markup, async ({ page, text, follow, sees }) => {
    expect([await page.title(), await text('nav')]).toEqual(['Ann · Blackout', 'BLACKOUT']);
    expect(await text('.diagnosis')).toContain('Print a plan');
    await follow('s3-02');
    await sees('.fates', 'gets out');
    expect(await page.getByRole('button', { name: 'Why not all?' }).count()).toBe(1);
  });
});

inChromium("after a failed compile it has the compiler's words, and reveals no park", () => {
  const markup = pageOf(ann({ compileError: `${path}/main.cpp:1: error: ${MARKUP}` }));
  expect(dataOf(markup).tests).toEqual([]);
  return withPage(markup, async ({ text }) => expect(await text('pre')).toBe(`Ann_1001/main.cpp:1: error: ${MARKUP}`));
});

inChromium("one who was not graded is told why, and whether it is the judge's fault", async () => {
  const skipped = { student: { name: MARKUP, id: null }, path, reason: `cannot read ${path}: ${MARKUP}` };
  await withPage(formatUngradedPage({ ...skipped, cause: 'judge' }, OPTIONS), async ({ text }) => {
    expect(await text('h1')).toBe(MARKUP);
    expect(await text('main')).toMatch(/not a fault in your work.*cannot read Ann_1001: <img/s);
  });
  expect(formatUngradedPage({ ...skipped, cause: 'submission' }, OPTIONS)).not.toMatch(/not a fault|year-11/);
});
