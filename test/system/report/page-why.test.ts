import { expect } from 'vitest';
import { formatReportPage } from '../../../src/report/html/html.js';
import { workspace } from '../../support/workspace.js';
import { dataOf, gradeOf, inChromium, OPTIONS, testOf, withPage } from '../../support/page-support.js';

const open = (...rexes) => `5 1 ${rexes.length}\n${'0 0 0 0 0\n'.repeat(5)}${rexes.join('\n')}`;
const bundle = (rex, weights) => ({
  routes: Object.entries(weights).map(([steps, weight]) => ({ rex, weight, steps })),
});
const proving = (upperBound, ...cases) => ({ formatVersion: 1, upperBound, cases });
const MIDDLE = bundle(0, { UU: 2, DD: 2, LL: 2, RR: 1 });

/** Opens "Why not all?" where the reference is the empty plan. */
function asking(input, certificate, use, optimal = true) {
  const one = testOf('a', input, '0');
  one.reference.optimal = optimal;
  const options = { ...OPTIONS, findCertificate: () => certificate };
  const markup = formatReportPage(gradeOf('mine', [one]), [one], () => ({ text: '0\n' }), options);
  const ask = async (tools) => {
    await tools.press('Why not all?');
    await tools.page.locator('.why').waitFor();
    await use(tools);
  };
  return withPage(markup, ask, { hash: '#test=a' });
}

inChromium('the routes are drawn thick by weight, with one sentence', () =>
  asking(open('2 2'), proving(0, MIDDLE), async ({ page, text, press }) => {
    expect(await text('.sentence')).toBe('No plan captures T-Rex 1: it has too many ways out for 1 drop an hour.');
    expect(await text('.why')).not.toContain('1.7');
    await page.getByText('Show the proof').click();
    expect(await text('.arithmetic')).toBe('Holding T-Rex 1 takes at least 1.7 drops an hour, and there is 1.');
    const widths = await page
      .locator('.bundle')
      .evaluateAll((all) => all.map((one) => one.getAttribute('stroke-width')));
    expect(widths.map(Number)).toEqual([...Array(3).fill(0.33), ...Array(9).fill(0.62)]);
    await press('Back to the reference');
    expect(await page.locator('.panel').count()).toBe(2);
  }),
);

inChromium('each of several groups can be seen, and a T-Rex on the border is explained too', () => {
  const certificate = proving(0, bundle(0, { U: 1, L: 1 }), bundle(1, { D: 3, R: 1 }));
  return asking(open('1 1', '3 3', '0 2'), certificate, async ({ page, text }) => {
    await page.getByText('Show the proof').click();
    expect(await text('.why')).toMatch(
      /T-Rex 3 starts on the border.*T-Rex 1 takes at least 2 drops.*one of 2 groups/s,
    );
    await page.getByLabel('Group').selectOption('T-Rex 2');
    expect(await text('.why')).toMatch(/No plan captures T-Rex 2.*Holding T-Rex 2 takes at least 1.3 drops/s);
  });
});

inChromium('under a split, each sentence says what it rests on', () => {
  const split = (wet, dry) => ({ square: [2, 1], hour: 1, wet, dry });
  return asking(open('2 2'), proving(0, split(split(MIDDLE, { routes: [] }), MIDDLE)), async ({ page, text }) => {
    const sentence = async (index) => {
      await page.getByLabel('Branch').selectOption({ index });
      return text('.arithmetic');
    };
    await page.getByText('Show the proof').click();
    expect(await text('.why')).toContain('Every plan fits one of 3 branches');
    expect(await sentence(1)).toMatch(
      /^If column 2, row 1 is wet by hour 1, and .* dry in hour 1: no plan can do both/,
    );
    expect(await sentence(2)).toMatch(/^If column 2, row 1 is still dry in hour 1, holding T-Rex 1 takes at least 1.7/);
  });
});

for (const [what, input, certificate, optimal, words] of [
  ['is too light', open('2 2'), proving(0, bundle(0, { UU: 1, DD: 1 })), true, 'the certificate does not hold'],
  ['shows a weaker bound', open('2 2'), proving(1), true, 'shows only that no plan captures more than 1'],
  ['is missing', open('2 2'), undefined, true, 'has no certificate'],
  ['was never found', open('2 2'), undefined, false, 'A better plan may exist'],
  ['is not needed', open('0 2', '4 4'), undefined, true, 'T-Rexes 1 and 2 start on the border'],
])
  inChromium(`where a certificate ${what}, the page says so and draws no route`, () => {
    const check = async ({ page, text }) => {
      expect(await text('.sentence')).toContain(words);
      expect(await page.locator('.bundle').count()).toBe(0);
      expect(await text('.why')).not.toContain('✓');
    };
    return asking(input, certificate, check, optimal);
  });

inChromium("a page has room for every bundled certificate, and opens at the chosen T-Rex's group", async () => {
  const place = workspace({ 'mine/sample.out': '0' });
  await place.blackout(['grade', 'mine', '--html', 'page.html']);
  const markup = place.read('page.html');
  const held = dataOf(markup).tests.flatMap(({ certificate }) => certificate ?? []);
  expect(held.length).toBeGreaterThan(10);
  expect(held).not.toContain('too-large');
  const use = async ({ page, text, press }) => {
    const givenUp = page.locator('.side .wide button').last();
    const rex = await givenUp.locator('.badge').innerText();
    await givenUp.click();
    await press('Why not all?');
    expect(await text('.sentence')).toMatch(/^No plan captures these \d+ together: .* for 5 drops an hour.$/);
    expect(await text('.checked')).toContain('has checked the whole proof');
    expect(await page.locator('.why .rex:not(.faded)').allTextContents()).toContain(rex);
  };
  await withPage(markup, use, { hash: '#test=s5-05' });
});
