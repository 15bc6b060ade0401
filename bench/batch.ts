// `batch` on folders of outputs, against a script that only reads the files; and the size of its page.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { formatPlan } from '../src/problem/park.js';
import { Random } from '../src/problem/generate/random.js';
import { findOnPath } from '../src/run/languages/toolchain.js';
import { BLACKOUT, compareWithClone, measured, medianTimes, megabytes, report, scratch, timeOnce } from './measure.js';
import { writeQuickSet } from './sets.js';

const tests = writeQuickSet(50);
const random = new Random(1);

/** Each output is the answer with up to two pairs of drops exchanged: most differ, and many fall short. */
function writeClass(name: string, students: number): void {
  for (let student = 0; student < students; student++) {
    const folder = join(scratch, name, `student${student}`);
    mkdirSync(folder, { recursive: true });
    for (const { name: test, answer } of tests) {
      const plan = [...answer];
      for (let swaps = plan.length > 0 ? random.below(3) : 0; swaps > 0; swaps--) {
        const [a, b] = [random.below(plan.length), random.below(plan.length)];
        [plan[a], plan[b]] = [plan[b], plan[a]];
      }
      writeFileSync(join(folder, `${test}.out`), formatPlan(plan));
    }
  }
}

writeClass('class', 200);
writeClass('school', 2000);
const READ_ALL = `for (const folder of fs.readdirSync('class'))
  for (const file of fs.readdirSync('class/' + folder)) fs.readFileSync('class/' + folder + '/' + file);`;
const batch = (folder: string): string[] => [...BLACKOUT, 'batch', folder, '--tests', 'tests', '--json'];
const [reading, small] = medianTimes([[process.execPath, '-e', READ_ALL], batch('class')], 15);
const [large] = medianTimes([batch('school')], 3);
report('a Node script that only reads the 10,000 files', `${reading.toFixed(0)} ms`);
report('batch --json, 200 folders of 50', `${small.toFixed(0)} ms, ${(small / reading).toFixed(2)} ×`, '3 ×');
compareWithClone(batch('class').slice(BLACKOUT.length), 21);
report(
  'batch, 2,000 folders of 50',
  `${(large / small).toFixed(1)} × as long, ${megabytes(await measured(batch('school')))} MB`,
  '11 ×, 500 MB',
);

const page = join(scratch, 'class.html');
timeOnce([...batch('class'), '--html', page]);
report('page for 200 submissions', `${(statSync(page).size / 1e6).toFixed(1)} MB`, '10 MB');
const executablePath = findOnPath('chromium');
if (executablePath) {
  const browser = await chromium.launch({ executablePath });
  const tab = await browser.newPage();
  const started = performance.now();
  await tab.goto(pathToFileURL(page).href);
  await tab.locator('tbody tr').nth(199).waitFor();
  report('opening it in Chromium', `${(performance.now() - started).toFixed(0)} ms`, '2 s');
  await browser.close();
}
