// `batch` on folders of outputs, against one run of the C++ checker for each file; and the size of its page.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { formatPlan } from '../src/problem/park.js';
import { Random } from '../src/problem/random.js';
import { packagePath } from '../src/system/package.js';
import { findOnPath } from '../src/run/toolchain.js';
import { BLACKOUT, compileCpp, measured, medianTimes, megabytes, report, scratch, timeOnce } from './measure.js';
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
compileCpp(packagePath('judge', 'checker.cpp'), 'checker');
const loop =
  'for f in class/*/*.out; do t=${f##*/}; t=tests/${t%.out}; ./checker $t.in $f $t.ans 2>/dev/null; done; true';
const batch = (folder: string): string[] => [...BLACKOUT, 'batch', folder, '--tests', 'tests', '--json'];
const [shell, small, large] = medianTimes([['bash', '-c', loop], batch('class'), batch('school')], 3);
report('checker on each of 10,000 files', `${shell.toFixed(0)} ms`);
report('batch, 200 folders of 50', `${small.toFixed(0)} ms, ${(shell / small).toFixed(1)} × faster`, '30 ×');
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
