import { describe, expect } from 'vitest';
import { formatReportPage } from '../../../src/report/html/html.js';
import { bundled, SAMPLE, SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';
import { gradeOf, inChromium, MARKUP, OPTIONS, PHONE, pointAt, testOf, withPage } from '../../support/page-support.js';

const LATE = '4\n1 3\n0 0\n2 2\n4 3\n';
const place = workspace({
  ...setOf('one', ['s4-02']),
  [`class/${MARKUP}/a.out`]: '2\n1 3\n</script><b>x\n',
  [`class/${MARKUP}/s4-02.out`]: '0',
  'class/late/a.out': LATE,
  'class/late/s4-02.out': bundled('s4-02.ans'),
});
const BATCH = ['batch', 'class', '--tests', 'one'];
const REPLAY = ['replay', 'one/a.in', 'class/late/a.out'];
const written = new Map();

async function pageOf(args) {
  if (!written.has(`${args}`)) {
    await place.blackout([...args, '--html', 'page.html']);
    written.set(`${args}`, place.read('page.html'));
  }
  return written.get(`${args}`);
}

const using = async (args, use, options) => withPage(await pageOf(args), use, options);
const planIn = (page) => page.getByRole('textbox').inputValue();
const click = async (page, ...square) => page.mouse.click(...(await pointAt(page, ...square)));
async function type(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

inChromium('the ranking leads to a heat map and to the bad line, with markup as text', () =>
  using(BATCH, async ({ page, text, sees, follow }) => {
    await follow(MARKUP);
    await page.locator('.tiles a.failed', { hasText: 'invalid' }).click();
    expect(await text('.excerpt mark')).toContain('3 │ </script><b>x');
    expect(await page.locator('img, b').count()).toBe(0);
    await page.goBack();
    await sees('h1', MARKUP);
  }),
);

describe('a replay', () => {
  inChromium('has keys, a slider, play, marks and hover', () =>
    using(REPLAY, async ({ page, text, press }) => {
      expect(await text('.fates')).toContain('1 hour too late');
      expect(await page.locator('.panel').count()).toBe(2);
      await type(page, 'Home', 'ArrowRight');
      expect(await text('output')).toBe('Hour 1 of 4');
      await page.getByRole('slider').fill('3');
      expect(await text('output')).toBe('Hour 3 of 4');
      await press('Play');
      await page.getByText('Hour 4 of 4').waitFor();
      expect(await page.locator('.panel path.late').count()).toBe(1);
      await page.mouse.move(...(await pointAt(page, 2, 2)));
      expect(await text('.tip')).toBe('column 2, row 2\nwatered in hour 2: too late\nT-Rex 1 can arrive in hour 1');
    }),
  );

  inChromium('plays at the speed that is chosen', () =>
    using(REPLAY, async ({ page, text, press }) => {
      await page.clock.install({ time: 0 });
      await page.clock.pauseAt(600_000);
      const hourAfterPlaying = async (speed) => {
        await page.getByLabel('Speed').selectOption(speed);
        await page.getByRole('slider').fill('0');
        await press('Play');
        await page.clock.runFor(500);
        return text('output');
      };
      expect([await hourAfterPlaying('1×'), await hourAfterPlaying('2×')]).toEqual(['Hour 1 of 4', 'Hour 2 of 4']);
    }),
  );

  inChromium('zooms both boards, and scrolls them together', () =>
    using(
      BATCH,
      async ({ page, press }) => {
        const measure = (name) => page.locator('.viewport').evaluateAll((all, key) => all.map((one) => one[key]), name);
        const [width] = await measure('scrollWidth');
        await press('Zoom in');
        await type(page, '+');
        for (const zoomed of await measure('scrollWidth')) expect(zoomed / width).toBeCloseTo(2, 1);
        await page
          .locator('.viewport')
          .first()
          .evaluate((viewport) => viewport.scrollTo(123, 45));
        await expect.poll(() => measure('scrollLeft'), { timeout: 60_000 }).toEqual([123, 123]);
      },
      { hash: '#submission=late&test=s4-02' },
    ),
  );

  inChromium('copies the park and the plan', () =>
    using(
      REPLAY,
      async ({ page, press }) => {
        const copied = async (name) => {
          await press(name);
          return page.evaluate(() => navigator.clipboard.readText());
        };
        expect([await copied('Copy the park'), await copied('Copy the plan')]).toEqual([SAMPLE, LATE]);
      },
      { permissions: ['clipboard-read', 'clipboard-write'] },
    ),
  );

  inChromium('singles out one T-Rex, and fits a phone in the dark', () =>
    using(
      ['grade', 'class/late', '--tests', 'one'],
      async ({ page, follow, press, address }) => {
        await follow('s4-02');
        await page.getByTitle('Single out T-Rex 2').first().click();
        expect(await page.locator('.panel').first().locator('.rex.faded').count()).toBe(4);
        expect(address()).toContain('&rex=2');
        await press('Edit');
        await press('Zoom in');
        const look = () => [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor];
        expect(await page.evaluate(look)).toEqual([360, 'rgb(15, 19, 26)']);
      },
      { ...PHONE, colorScheme: 'dark' },
    ),
  );

  inChromium('draws the route of any one T-Rex, where they are too long to draw together', async () => {
    const size = 101;
    const isWall = (column, row) =>
      row === 0 ? column !== 1 : column % 100 === 0 || row === 100 || (row % 2 === 0 && column !== (row % 4 ? 99 : 1));
    const lines = Array.from({ length: size }, (_, row) =>
      Array.from({ length: size }, (__, column) => Number(isWall(column, row))).join(' '),
    );
    const rexes = Array.from({ length: 30 }, (_, at) => `${at + 1} 99`);
    place.write({ 'maze.in': [`${size} 1 30`, ...lines, ...rexes].join('\n'), 'maze.out': '0' });
    await using(['replay', 'maze.in', 'maze.out', 'maze.out'], async ({ page, text }) => {
      const runners = page.locator('.panel').first().locator('.runner');
      expect(await runners.count()).toBeLessThan(15);
      expect(await text('.panel')).toContain('too long to draw together');
      await page.getByTitle('Single out T-Rex 20').first().click();
      expect(await runners.count()).toBe(1);
    });
  });
});

describe('editing', () => {
  inChromium('is a mode: outside it, a tap only inspects', () =>
    using(
      REPLAY,
      async ({ page, text, press }) => {
        await page.touchscreen.tap(...(await pointAt(page, 0, 0)));
        expect([await text('.tip'), await planIn(page)]).toEqual([expect.stringContaining('in hour 1'), LATE]);
        await press('Edit');
        const [x, y] = await pointAt(page, 0, 0);
        await page.touchscreen.tap(x, y);
        expect(await planIn(page)).toBe('3\n1 3\n2 2\n4 3\n');
        expect((await pointAt(page, 0, 0))[1], 'the board stays under the finger').toBeCloseTo(y, -1);
      },
      PHONE,
    ),
  );

  inChromium('puts a click in the hour shown, and can be undone', () =>
    using(REPLAY, async ({ page, text, press }) => {
      await press('Edit');
      await page.getByRole('slider').fill('2');
      await click(page, 2, 1);
      const edited = '5\n1 3\n0 0\n2 1\n2 2\n4 3\n';
      expect([await planIn(page), await text('.panel h2')]).toEqual([edited, 'Edited plan\n5 drops']);
      await press('Undo');
      expect([await planIn(page), await text('.panel h2')]).toEqual([LATE, 'This plan\n4 drops']);
      await press('Redo');
      await press('Reset');
      expect(await planIn(page)).toBe(LATE);
      await type(page, 'Control+z');
      expect(await planIn(page)).toBe(edited);
    }),
  );

  inChromium('judges a pasted or clicked plan at once', () =>
    using(REPLAY, async ({ page, text, press }) => {
      await page.getByRole('textbox').fill(SAMPLE_PLAN);
      expect(await text('.verdict')).toMatch(/accepted 100%.*the submitted output scores 0%/);
      await page.getByRole('textbox').fill('1\n9 9');
      expect(await text('.verdict')).toContain('line 2: expected the column');
      await press('Edit');
      await press('Start empty');
      await click(page, 1, 3);
      await click(page, 2, 2);
      await click(page, 4, 3);
      expect([await planIn(page), await text('.verdict')]).toEqual([SAMPLE_PLAN, expect.stringContaining('accepted')]);
    }),
  );

  inChromium('needs only the keyboard', () =>
    using(REPLAY, async ({ page, text }) => {
      await type(page, 'e');
      expect(await text('.tip')).toContain('column 2, row 2');
      await type(page, 'ArrowUp', 'Shift+ArrowLeft', 'Shift+ArrowLeft', 'Enter');
      expect(await planIn(page)).toBe('5\n2 1\n1 3\n0 0\n2 2\n4 3\n');
      await type(page, 'Control+z', 'ArrowUp', 'ArrowUp', 'ArrowLeft', 'ArrowLeft', 'Delete');
      expect(await planIn(page)).toBe(SAMPLE_PLAN);
      await type(page, 'Escape', 'Delete', 'Home', 'ArrowRight');
      expect([await planIn(page), await text('output')]).toEqual([SAMPLE_PLAN, 'Hour 1 of 2']);
    }),
  );

  inChromium('survives navigation and a reload, and stays with its own submission', () =>
    using(
      BATCH,
      async ({ page, sees, follow, go, press }) => {
        await page.getByRole('textbox').fill(SAMPLE_PLAN);
        await follow('late');
        await sees('.tiles a:has(em)', 'edited');
        await go(`#${new URLSearchParams({ submission: MARKUP, test: 'a' })}`);
        await sees('.verdict', 'invalid');
        await go('#submission=late&test=a');
        await sees('.verdict', 'accepted');
        await page.reload();
        await sees('.verdict', 'accepted');
        await press('Edit');
        await press('Undo');
        expect(await planIn(page)).toBe(LATE);
      },
      { hash: '#submission=late&test=a' },
    ),
  );
});

describe('links', () => {
  inChromium('name the submission, test and hour, and the hour adds nothing to the history', () =>
    using(BATCH, async ({ page, sees, follow, go, address }) => {
      await go('#submission=late&test=a&hour=1');
      await sees('output', 'Hour 1 of 4');
      await type(page, 'ArrowRight');
      expect(address()).toBe('#submission=late&test=a&hour=2');
      await follow('Next test');
      await sees('h1', 's4-02');
      await page.goBack();
      await sees('output', 'Hour 2 of 4');
      await page.goBack();
      await sees('h1', 'Ranking');
    }),
  );

  inChromium('of the first release still open', () =>
    using(BATCH, async ({ sees, go, address }) => {
      await go('#0/1');
      await sees('h1', 's4-02');
      expect(address()).toMatch(/^#submission=late&test=s4-02&hour=\d+$/);
      await go('#1');
      await sees('h1', MARKUP);
      await go('#7/7');
      await sees('h1', 'Ranking');
    }),
  );

  inChromium('to what the report lacks say so', () =>
    using(BATCH, async ({ sees, go }) => {
      await go('#submission=gone&hour=x%');
      await sees('.notice', 'This report has no submission "gone".');
      await go('#submission=late&test=gone');
      await sees('.notice', 'This report has no test "gone".');
      await go('#submission=late&test=a&hour=99&rex=99');
      await sees('output', 'Hour 4 of 4');
    }),
  );
});

inChromium('a diagnosis is said once, a hint as a guess, and a sanitised score does not count', () => {
  const tests = [testOf('s1-01'), testOf('s1-02')];
  const report = gradeOf(
    'main.cpp',
    tests,
    {},
    { diagnoses: [{ code: 'row-first', message: 'Print the column first' }] },
  );
  report.tests[0] = { ...report.tests[0], hints: ['swap them'], stderr: MARKUP };
  report.settings = { ...report.settings, sanitize: true };
  const markup = formatReportPage(report, tests, () => ({ text: '0\n' }), OPTIONS);
  return withPage(markup, async ({ page, text, texts, follow }) => {
    expect(await texts('.diagnosis')).toEqual([expect.stringContaining('Print the column first')]);
    expect(await text('main')).not.toContain('swap them');
    await follow('s1-01');
    expect(await text('.hint')).toBe('Only a guess, from this one test: swap them');
    await page.locator('summary').click();
    expect([await text('.run pre'), await text('.notice')]).toEqual([
      MARKUP,
      expect.stringContaining('does not count'),
    ]);
  });
});

inChromium('a plan that captures nothing looks failed, and a tile has no fraction to misread', () => {
  const tests = [testOf('s1-02'), testOf('s5-07')];
  const report = gradeOf('main.cpp', tests);
  report.tests[1] = { ...report.tests[1], captured: 4, score: 400 / 9 };
  const markup = formatReportPage(report, tests, () => ({ text: '0\n' }), OPTIONS);
  return withPage(markup, async ({ texts, follow, sees }) => {
    expect(await texts('.tiles .zero')).toEqual(['s1-02\n✗ 0%\ncaptured 0\nbest 1']);
    expect(await texts('.tiles a:not(.zero)')).toEqual(['s5-07\n◐ 44.44%\ncaptured 4\nbest 9']);
    await follow('s1-02');
    await sees('.verdict.failed', '✗ none captured 0%');
  });
});

inChromium('at 1280 × 800 the reason for an escape needs no scrolling, and large boards fit below the player', () => {
  const one = testOf('s5-07');
  const drops = one.answer.trim().split('\n').slice(1);
  const text = [drops.length, ...drops.slice(1), drops[0]].join('\n');
  const report = gradeOf('main.cpp', [one], { 's5-07': text });
  report.tests[0] = { ...report.tests[0], hints: ['swap them'], warnings: ['a drop on an obstacle'] };
  const use = async ({ page }) => {
    const boxOf = (selector) => page.locator(selector).first().boundingBox();
    expect(await page.locator('.verdict .escape').innerText()).toContain('too late');
    for (const { y, height } of [await boxOf('.escape'), await boxOf('.legend')]) expect(y + height).toBeLessThan(800);
    const [player, board] = [await boxOf('.player'), await boxOf('.stage')];
    expect(board.width).toBeGreaterThan(500);
    expect(player.height + board.height).toBeLessThan(800);
  };
  const markup = formatReportPage(report, [one], () => ({ text }), OPTIONS);
  return withPage(markup, use, { hash: '#test=s5-07', viewport: { width: 1280, height: 800 } });
});

inChromium('with --hide-reference a replay shows one board', () =>
  using([...REPLAY, '--hide-reference'], async ({ page, text }) => {
    expect(await text('.verdict')).toContain('none captured');
    expect(await page.locator('.panel').count()).toBe(1);
  }),
);
