// How often `grade` names a mistake that was built into a solver, and how often it names one in a correct program.
// Also, how often `stress` finds a park for a solver that loses points on the bundled tests.
import { searchParks } from '../src/grade/stress/search.js';
import { loadTestSet } from '../src/jury/sets/test-set.js';
import { generatePark } from '../src/problem/generate/generate.js';
import { formatPlan, type Park } from '../src/problem/park.js';
import { countCaptured } from '../src/problem/simulate/capture.js';
import { SUBTASKS } from '../src/problem/task.js';
import { solve } from '../src/solve/solve.js';
import { AIMING, diagnosesOf, MISTAKES, WEAK } from './mistakes.js';

interface Test {
  readonly park: Park;
  readonly subtask: number | null;
  readonly best: number;
}

function measure(title: string, tests: readonly Test[]): void {
  const outputsOf = (print: (park: Park) => string): (Test & { output: string })[] =>
    tests.map((test) => ({ ...test, output: print(test.park) }));
  const misses: string[] = [];
  let built = 0;
  for (const [mistake, { code, says = /./, programs }] of Object.entries(MISTAKES)) {
    for (const [solver, print] of Object.entries(programs)) {
      const found = diagnosesOf(outputsOf(print));
      built++;
      if (found.length !== 1 || found[0].code !== code || !says.test(found[0].message))
        misses.push(`missed: ${solver}, ${mistake} (${found[0]?.message ?? 'nothing said'})`);
    }
  }
  const alarms: string[] = [];
  let correct = 0;
  for (const [name, solver] of Object.entries({ ...AIMING, ...WEAK })) {
    const outputs = outputsOf((park) => formatPlan(solver(park)));
    // Each subtask by itself too, since luck counts for more in a short run.
    for (const only of [undefined, ...SUBTASKS.map(({ subtask }) => subtask)]) {
      correct++;
      for (const { code } of diagnosesOf(outputs.filter(({ subtask }) => subtask === (only ?? subtask))))
        alarms.push(`false alarm: ${name}, ${only ? `subtask ${only}` : 'all tests'}: ${code}`);
    }
  }
  console.log(
    `${title}: found ${built - misses.length} of ${built} (target: 90%); ${alarms.length} false alarms in ${correct} runs (target: 0)`,
  );
  for (const line of [...misses, ...alarms]) console.log(`  ${line}`);
}

async function measureStress(tests: readonly Test[]): Promise<void> {
  const misses: string[] = [];
  let losing = 0;
  for (const [name, solver] of Object.entries({ ...AIMING, ...WEAK })) {
    const capturedIn = (park: Park): number => countCaptured(park, solver(park));
    for (const subtask of [1, 2, 3]) {
      if (!tests.some((test) => test.subtask === subtask && capturedIn(test.park) < test.best)) continue;
      losing++;
      const options = { subtasks: [subtask], seed: 1, jobs: 1 };
      const { found } = await searchParks(options, async ([park]) => [{ park, captured: capturedIn(park) }]);
      if (!found) misses.push(`missed: ${name}, subtask ${subtask}`);
    }
  }
  console.log(`stress: found a park in the subtask for ${losing - misses.length} of ${losing} losses (target: all)`);
  for (const line of misses) console.log(`  ${line}`);
}

const bundled = loadTestSet().tests.map((test) => ({ ...test, best: test.answer?.captured ?? 0 }));
await measureStress(bundled);
measure('The bundled set', bundled);
for (const first of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [8000]) {
  const generated = SUBTASKS.flatMap(({ subtask }) =>
    Array.from({ length: 10 }, (_, at) => ({ subtask, park: generatePark({ subtask, seed: first + at }) })),
  );
  measure(
    `50 parks from seed ${first}`,
    generated.map((test) => ({ ...test, best: solve(test.park, { effort: 0.02 }).captured })),
  );
}
