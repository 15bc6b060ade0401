import { pathToFileURL } from 'node:url';
import { afterAll, expect } from 'vitest';
import { assess } from '../../src/problem/judge.js';
import { parsePark } from '../../src/problem/parse-park.js';
import { parsePlan } from '../../src/problem/parse/parse-plan.js';
import { totalScores } from '../../src/problem/score.js';
import { subtaskOf } from '../../src/problem/task.js';
import { testReportOf } from '../../src/results/reports.js';
import { findOnPath } from '../../src/run/languages/toolchain.js';
import { packagePath } from '../../src/system/package.js';
import { testWith } from './tools.js';
import { bundled, workspace } from './workspace.js';

export const inChromium = testWith('chromium');
export const MARKUP = '<img src=x onerror=alert(1)><!--<script>';
export const OPTIONS = { assets: packagePath('dist'), hideReference: false, strict: false };
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
export const FACTS = {
  schemaVersion: 1,
  fingerprint: 'f',
  settings: { subtasks: [], strict: false, timeLimitSeconds: 1, memoryLimitMb: 128 },
  shard: null,
  incomplete: false,
};

let browser;
afterAll(() => browser?.close());

/** A test as a page takes it. It is a bundled one, unless its park and answer are given. */
export function testOf(name, input = bundled(`${name}.in`), answer = bundled(`${name}.ans`)) {
  const park = parsePark(input);
  const { captured } = assess(park, answer, 0).assessment;
  return { name, park, answer, reference: { drops: parsePlan(park, answer).plan, captured, optimal: true } };
}

/** The report of a submission that gives `outputs[test's name]`, and the empty plan elsewhere. */
export function gradeOf(submission, tests, outputs = {}, more = {}) {
  const results = tests.map(({ name, park, reference }) =>
    testReportOf(name, subtaskOf(park), assess(park, outputs[name] ?? '0', reference.captured).assessment, true),
  );
  const rest = { path: `class/${submission}`, compileError: null, notes: [], tests: results };
  return { ...FACTS, submission, ...totalScores(results), ...rest, ...more };
}

/** Opens a page from disk, and checks that nothing was fetched, raised or alerted while it was used. */
export async function withPage(markup, use, { hash = '', ...options } = {}) {
  const place = workspace({ 'page.html': markup });
  // The unit tests use this file too, and Playwright is slow to load.
  const { chromium } = await import('playwright-core');
  browser ??= await chromium.launch({ executablePath: findOnPath('chromium') });
  const page = await browser.newPage(options);
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error));
  page.on('dialog', (dialog) => trouble.push(dialog.dismiss()));
  page.on('request', (request) => /^(file:.*page\.html|blob:)/.test(request.url()) || trouble.push(request.url()));
  const url = pathToFileURL(place.path('page.html')).href;
  await page.goto(url + hash);
  await page.locator('h1').waitFor();
  const text = (selector) => page.locator(selector).first().innerText();
  await use({
    page,
    text,
    texts: (selector) => page.locator(selector).filter({ visible: true }).allInnerTexts(),
    /** Waits for the text, since a new view is unpacked before it is shown. */
    sees: (selector, words) => expect.poll(() => text(selector), { timeout: 60_000 }).toContain(words),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    follow: (name) => page.getByRole('link', { name }).first().click(),
    go: (to) => page.goto(url + to),
    address: () => new URL(page.url()).hash,
  });
  expect(trouble).toEqual([]);
  await page.close();
}

/** Where a square of the first board is in the window. */
export async function pointAt(page, column, row) {
  const ground = page.locator('.panel .ground').first();
  await ground.scrollIntoViewIfNeeded();
  const { x, y, width } = await ground.boundingBox();
  const size = Number(await ground.getAttribute('width'));
  return [x + ((column + 0.5) * width) / size, y + ((row + 0.5) * width) / size];
}

/** The data that a page was given. */
export function dataOf(markup) {
  return JSON.parse(/id="data">(.*?)<\/script>/s.exec(markup)[1]);
}
