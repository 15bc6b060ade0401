// npm run bench:proofs -- FOLDER: how many parks `solve --prove` closes in its default time.
import { loadTestSet } from '../src/jury/test-set.js';
import { textOf } from '../src/run/execution.js';
import type { Solution } from '../src/solve/solution.js';
import { BLACKOUT, measured, report } from './measure.js';

const { tests } = loadTestSet(process.argv[2]);
let proven = 0;
let slowest = 0;
for (const { name, input, answer } of tests) {
  const started = performance.now();
  const { stdout } = await measured([...BLACKOUT, 'solve', '--prove', '--json'], input);
  const seconds = (performance.now() - started) / 1000;
  const { captured, upperBound, optimal } = JSON.parse(textOf(stdout)) as Solution;
  if (upperBound < (answer?.captured ?? 0))
    throw new Error(`${name}: the bound ${upperBound} is below the stored plan`);
  report(name, `${captured} of at most ${upperBound}, ${seconds.toFixed(1)} s`);
  if (optimal && seconds <= 120) [proven, slowest] = [proven + 1, Math.max(slowest, seconds)];
}
report('proven optimal within 120 s', `${proven}/${tests.length}, the slowest in ${slowest.toFixed(0)} s`, '85%');
