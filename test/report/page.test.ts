import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { findOnPath } from '../../src/run/toolchain.js';
import { testWith } from '../support/tools.js';
import { bundled, SAMPLE_PLAN, setOf, workspace } from '../support/workspace.js';

const inChromium = testWith('chromium');
const MARKUP = '<img src=x onerror=alert(1)><!--<script>';
const place = workspace({
  ...setOf('one', ['s4-02']),
  [`class/${MARKUP}/a.out`]: '2\n1 3\n</script><b>x\n',
  'class/late/a.out': '4\n1 3\n0 0\n2 2\n4 3\n',
  'class/late/s4-02.out': bundled('s4-02.ans'),
});
let browser;
afterAll(() => browser?.close());

/** Writes a page, opens it from disk, and checks that nothing was fetched, raised or alerted while it was used. */
async function withPage(args, use, options) {
  await place.blackout([...args, '--html', 'page.html']);
  browser ??= await chromium.launch({ executablePath: findOnPath('chromium') });
  const page = await browser.newPage(options);
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error));
  page.on('dialog', (dialog) => trouble.push(dialog.dismiss()));
  page.on('request', (request) => /^(file:.*page\.html|blob:)/.test(request.url()) || trouble.push(request.url()));
  await page.goto(pathToFileURL(place.path('page.html')).href);
  await use(page, (selector) => page.locator(selector).first().innerText());
  expect(trouble).toEqual([]);
  await page.close();
}

async function pointAt(page, column, row) {
  const ground = page.locator('.panel .ground').first();
  await ground.scrollIntoViewIfNeeded();
  const { x, y, width } = await ground.boundingBox();
  return [x + ((column + 0.5) * width) / 5, y + ((row + 0.5) * width) / 5];
}

const BATCH = ['batch', 'class', '--tests', 'one'];
const REPLAY = ['replay', 'one/a.in', 'class/late/a.out'];

inChromium('the ranking leads to a heat map and to the bad line, with markup as text', () =>
  withPage(BATCH, async (page, text) => {
    await page.getByRole('link', { name: MARKUP }).click();
    await page.locator('.tiles a.failed', { hasText: 'invalid' }).click();
    expect(await text('.excerpt mark')).toContain('3 │ </script><b>x');
    expect(await page.locator('img, b').count()).toBe(0);
    await page.goBack();
    await page.locator('.tiles').first().waitFor();
    expect(await text('h1')).toContain(MARKUP);
  }),
);

inChromium('a replay has keys, a slider, play, marks and hover', () =>
  withPage(REPLAY, async (page, text) => {
    expect(await text('.fates')).toContain('1 hour too late');
    expect(await page.locator('.panel').count()).toBe(2);
    await page.keyboard.press('Home');
    await page.keyboard.press('ArrowRight');
    expect(await text('output')).toBe('Hour 1 of 4');
    await page.getByRole('slider').fill('3');
    expect(await text('output')).toBe('Hour 3 of 4');
    await page.getByRole('button', { name: 'Play' }).click();
    await page.getByText('Hour 4 of 4').waitFor();
    expect(await page.locator('.panel path.late').count()).toBe(1);
    await page.mouse.move(...(await pointAt(page, 2, 2)));
    expect(await text('.tip')).toBe('column 2, row 2\nwatered in hour 2: too late\nT-Rex 1 can arrive in hour 1');
  }),
);

inChromium('a pasted or clicked plan is judged at once', () =>
  withPage(REPLAY, async (page, text) => {
    await page.getByRole('textbox').fill(SAMPLE_PLAN);
    expect(await text('.verdict')).toContain('accepted 100%');
    await page.getByRole('textbox').fill('1\n9 9');
    expect(await text('.verdict')).toContain('line 2: expected the column');
    await page.getByRole('button', { name: 'Start empty' }).click();
    for (const square of [
      [1, 3],
      [0, 0],
      [2, 2],
      [0, 0],
      [4, 3],
    ])
      await page.mouse.click(...(await pointAt(page, ...square)));
    expect([await page.getByRole('textbox').inputValue(), await text('.verdict')]).toEqual([
      SAMPLE_PLAN,
      expect.stringContaining('accepted'),
    ]);
  }),
);

inChromium('one T-Rex can be singled out, and the page fits a phone in the dark', () =>
  withPage(
    ['grade', 'class/late', '--tests', 'one'],
    async (page) => {
      await page.getByRole('link', { name: 's4-02' }).click();
      await page.getByTitle('Single out T-Rex 2').first().click();
      expect(await page.locator('.panel').first().locator('.rex.faded').count()).toBe(4);
      expect(
        await page.evaluate(() => [
          document.documentElement.scrollWidth,
          getComputedStyle(document.body).backgroundColor,
        ]),
      ).toEqual([360, 'rgb(15, 19, 26)']);
    },
    { viewport: { width: 360, height: 740 }, colorScheme: 'dark' },
  ),
);

inChromium('a page for students shows one board', () =>
  withPage([...REPLAY, '--hide-reference'], async (page, text) => {
    expect(await text('.verdict')).toContain('partial');
    expect(await page.locator('.panel').count()).toBe(1);
  }),
);

test('a page for students does not contain the reference plans', async () => {
  const holdsPlan = async (...flags) => {
    await place.blackout([...BATCH, '--html', 'plain.html', ...flags]);
    return place.read('plain.html').includes(JSON.stringify(SAMPLE_PLAN));
  };
  expect([await holdsPlan(), await holdsPlan('--hide-reference')]).toEqual([true, false]);
});
