import { expect } from 'vitest';
import { formatReportPage } from '../../../src/report/html/html.js';
import { compareReports } from '../../../src/results/compare.js';
import { bestFirst } from '../../../src/results/reports.js';
import { FACTS, gradeOf, inChromium, MARKUP, OPTIONS, PHONE, testOf, withPage } from '../../support/page-support.js';

const tests = ['s1-02', 's1-03', 's2-02'].map((name) => testOf(name));
const solving = (...names) => Object.fromEntries(names.map((name) => [name, testOf(name).answer]));
const student = (name, id, outputs, more) =>
  gradeOf(`${name} ${id}`, tests, outputs, { student: { name, id }, ...more });
const uncompiled = student('Bob', '4', {}, { compileError: 'main.cpp:1: error: no' });
uncompiled.tests = uncompiled.tests.map((one) => ({ ...one, verdict: 'compile-error' }));
const batchOf = (submissions, more) => ({
  ...FACTS,
  roster: 'r',
  submissions: bestFirst(submissions),
  skipped: [],
  ...more,
});
const others = [student('Ann', '2', solving('s2-02')), student('Ann', '3', { ...solving('s1-02'), 's2-02': 'x' })];
const report = batchOf([student('Zoé', '1', solving('s1-02', 's1-03', 's2-02')), ...others, uncompiled], {
  skipped: [{ student: { name: 'Bob', id: '5' }, path: 'class/Bob_5', reason: 'it is a PDF', cause: 'submission' }],
  duplicates: [{ submissions: ['Ann 2', 'Zoé 1'], reason: 'the same source' }],
});
const pageOf = (one, comparison) => formatReportPage(one, tests, () => ({ text: '0\n' }), OPTIONS, comparison);
const NAMES = 'td.name a';

inChromium('a class shows the ids of namesakes, and who is alike', () =>
  withPage(pageOf(report), async ({ texts }) => {
    expect(await texts(NAMES)).toEqual(['Zoé', 'Ann (2)', 'Ann (3)', 'Bob (4)']);
    expect(await texts('.list li')).toContain('Ann (2), Zoé: the same source');
  }),
);

inChromium('"To check" heads the page, as text, and leads to the file that ran', () => {
  const doubted = student('Cy', '6', {}, { main: MARKUP, doubt: MARKUP });
  const ignored = [{ path: MARKUP, reason: 'the test set' }];
  const skipped = [{ ...report.skipped[0], submission: 'Bob  B' }];
  return withPage(
    pageOf(batchOf([doubted, uncompiled], { skipped, ignored })),
    async ({ page, text, texts, follow, sees }) => {
      expect(await text('h1 + .ignored')).toBe(`Ignored: ${MARKUP}: the test set`);
      expect(await texts('.ignored + .to-check li')).toEqual([
        expect.stringMatching(/^Bob \(5\): not graded: it is a PDF\nclass\/Bob_5\n.*\n--pick .Bob  B=FILE.$/),
        'Bob (4): 0, with no valid plan\nits work: compile-error: main.cpp:1: error: no',
        `Cy: ${MARKUP}`,
      ]);
      const style = (selector) =>
        page
          .locator(selector)
          .first()
          .evaluate((one) => ({ ...getComputedStyle(one) }));
      expect((await style('.choice code')).userSelect).toBe('all');
      for (const links of ['.to-check a', NAMES]) expect((await style(links)).textDecorationLine).toBe('underline');
      await follow('Cy');
      await sees('.program', `Program: ${MARKUP}`);
    },
  );
});

inChromium('a class is sorted and searched, and is still so on the way back', () =>
  withPage(pageOf(report), async ({ page, texts, press, follow, sees }) => {
    await press('Sub 1');
    expect(await texts(NAMES)).toEqual(['Zoé', 'Ann (3)', 'Ann (2)', 'Bob (4)']);
    await press('Submission');
    expect(await texts(NAMES)).toEqual(['Ann (2)', 'Ann (3)', 'Bob (4)', 'Zoé']);
    await press('Submission');
    expect((await texts(NAMES))[0]).toBe('Zoé');
    await page.getByRole('searchbox').fill('ann 3');
    expect(await texts(NAMES)).toEqual(['Ann (3)']);
    await page.getByRole('searchbox').fill('ZOE');
    await follow('Zoé');
    await sees('h1', 'Zoé');
    await follow('Ranking');
    await sees('h1', 'Ranking');
    await press('By test');
    expect(await texts(NAMES)).toEqual(['Zoé']);
  }),
);

inChromium('the grid leads to each replay, and one failed compile reads as one', () =>
  withPage(
    pageOf(report),
    async ({ page, text, texts, press, go, sees }) => {
      expect(await texts('.name small')).toEqual(['1 invalid', 'compile-error']);
      await press('By test');
      expect(await texts('td .heat')).toEqual([...'111', ...'001', ...'10✗', 'did not compile']);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      await page.getByTitle('s2-02: invalid').click();
      await sees('nav', 'Ann (3)');
      await go('#submission=Bob+4');
      await sees('main pre', 'main.cpp:1: error: no');
      expect((await text('main')).match(/compile-error/g)).toHaveLength(1);
    },
    PHONE,
  ),
);

inChromium('a hard test leads to its park, and to who captured how many', () =>
  withPage(pageOf(report), async ({ texts, follow, sees, address }) => {
    await follow('s1-03');
    await sees('h1', 's1-03');
    expect((await texts('.groups section')).map((words) => words.split('\n'))).toEqual([
      ['1 captured, 100%', '1 submission', 'Zoé'],
      ['0 captured, 0%', '2 submissions', 'Ann (2)', 'Ann (3)'],
      ['compile-error', '1 submission', 'Bob (4)'],
    ]);
    await follow('Ann (2)');
    await sees('.verdict', 'none captured');
    expect(address()).toContain('submission=Ann+2&test=s1-03');
  }),
);

inChromium('a class in which nobody could be graded still opens', () =>
  withPage(pageOf({ ...report, submissions: [], duplicates: [] }), async ({ text }) =>
    expect(await text('main')).toContain('Bob: not graded: it is a PDF'),
  ),
);

inChromium('a comparison gives the change in total with its interval, and leads to each change', () => {
  const [before, after] = [solving('s1-02', 's2-02'), solving('s1-03')].map((outputs) =>
    gradeOf('a.py', tests, outputs),
  );
  return withPage(pageOf(after, compareReports(before, after)), async ({ text, follow, sees }) => {
    expect(await text('.comparison')).toMatch(
      /1 better, 2 worse, 0 the same\s+Total: 30 → 10 of 40, -20 \(95% interval/,
    );
    await follow('s2-02: 1 captured → 0 captured');
    await sees('h1', 's2-02');
  });
});

inChromium("in a class, a comparison names who was lost, and a student's view has only their changes", () => {
  const before = batchOf([student('Zoé', '1', {}), student('Ann', '2', {}), student('Gone', '9', solving('s1-02'))]);
  return withPage(pageOf(report, compareReports(before, report)), async ({ text, texts, go, sees }) => {
    expect(await text('.comparison')).toMatch(/Gone 9 is in the baseline.*not compared/s);
    await go('#submission=Ann+2');
    await sees('h1', 'Ann');
    expect(await texts('.comparison li')).toEqual(['Ann 2, s2-02: 0 captured → 1 captured']);
  });
});
