import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadTestSet } from '../jury/test-set.js';
import { BlackoutError } from '../problem/error.js';
import { generatePark, MAX_SEED } from '../problem/generate.js';
import type { FaultCode } from '../problem/fault.js';
import { formatPark, formatPlan, inlandStarts, type Park, type Plan } from '../problem/park.js';
import { isValid, type Verdict } from '../problem/score.js';
import { subtaskNumbered, SUBTASKS } from '../problem/task.js';
import { printableLines } from '../problem/text.js';
import type { ToldRun } from '../run/retell.js';
import { solutionOf } from '../solve/solution.js';
import { solve, solveUntil } from '../solve/solve.js';
import { requireWritableFolder, saveFile } from '../system/write.js';
import { readOwnWork } from './own-work.js';
import type { SubmissionSource } from './options.js';
import { SCHEMA_VERSION, type TestReport } from '../results/reports.js';
import { RunSetup, type SetupOptions } from './run-setup.js';
import { judgeRun } from './verdicts.js';
import { shrink } from './shrink.js';
import { SubmissionReader } from '../intake/submission/reader.js';

interface StressOptions extends SetupOptions {
  readonly subtasks?: readonly number[];
  readonly seed: number;
  /** Parks for each subtask. */
  readonly count: number;
  /** The folder for a park that is found. */
  readonly save: string;
  readonly strict?: boolean;
}

interface Counterexample {
  readonly subtask: number;
  /** Of the park as generated, before it was shrunk. */
  readonly seed: number;
  readonly verdict: Verdict;
  readonly code: FaultCode | null;
  readonly captured: number;
  readonly best: number;
  readonly message: string;
  readonly stderr: string;
  readonly input: string;
  readonly output: string;
  readonly answer: string;
}

export interface StressReport {
  readonly schemaVersion: 1;
  readonly submission: string;
  /** How many generated parks were judged. */
  readonly tried: number;
  readonly compileError: string | null;
  readonly found: Counterexample | null;
}

interface Shortfall {
  readonly park: Park;
  readonly run: ToldRun;
  /** Two shortfalls of one kind are failures in the same way. */
  readonly kind: string;
}

/** Nearly every better plan is found in a small share of the full search, and most parks have none. */
const SEARCH_EFFORT = 0.1;
const SHRINK_TRIES = 400;
/** Each try of a program that times out takes seconds. */
const SLOW_SHRINK_TRIES = 12;

function resultOf(park: Park, run: ToldRun, best: Plan, strict: boolean | undefined): TestReport {
  return judgeRun({ name: 'a generated park', subtask: null, park, reference: solutionOf(park, best) }, run, strict)
    .result;
}

function shortfallOf(park: Park, run: ToldRun, strict?: boolean): Shortfall | undefined {
  const { verdict, code, captured } = resultOf(park, run, [], strict);
  if (!isValid(verdict)) return { park, run, kind: `${code} ${run.signal} ${run.exitCode}` };
  const beaten =
    captured < inlandStarts(park).length && solveUntil(park, captured + 1, SEARCH_EFFORT).captured > captured;
  return beaten ? { park, run, kind: 'fewer-captured' } : undefined;
}

/** Saves a shortfall under a name that is not yet taken. */
function saveShortfall(
  { park, run }: Shortfall,
  subtask: number,
  seed: number,
  { save, strict }: StressOptions,
): Counterexample {
  let stem = join(save, `s${subtask}-seed${seed}`);
  const isTaken = (): boolean => ['.in', '.out', '.ans'].some((extension) => existsSync(stem + extension));
  for (let copy = 2; isTaken(); copy++) stem = join(save, `s${subtask}-seed${seed}-${copy}`);
  const paths = { input: `${stem}.in`, output: `${stem}.out`, answer: `${stem}.ans` };
  const { drops } = solve(park);
  saveFile(paths.answer, formatPlan(drops));
  saveFile(paths.output, run.stdout);
  saveFile(paths.input, formatPark(park));
  const { verdict, code = null, captured, best, message, stderr = '' } = resultOf(park, run, drops, strict);
  return { subtask, seed, verdict, code, captured, best, message, stderr, ...paths };
}

/** Runs a program on generated parks, smallest first, until it falls short; then shrinks and saves that park. */
export async function stress(source: SubmissionSource, options: StressOptions): Promise<StressReport> {
  const { count, strict, onProgress } = options;
  const subtasks = (options.subtasks?.length ? options.subtasks.map(subtaskNumbered) : SUBTASKS)
    .map(({ subtask }) => subtask)
    .toSorted((a, b) => a - b);
  requireWritableFolder(options.save);
  const setup = new RunSetup(options, [options.save]);
  const reader = new SubmissionReader({
    languages: setup.languages,
    sandboxed: setup.sandboxed,
    testFolder: options.save,
  });
  try {
    const name = typeof source === 'string' ? source : source.command;
    const work = await readOwnWork(source, reader, setup, () => loadTestSet().tests);
    if (work.kind !== 'program') throw new BlackoutError(`stress needs a program, and ${name} is a folder of outputs`);
    for (const note of work.notes) options.onNotice?.(note);
    const program = await setup.prepare(work.program);
    const report: StressReport = {
      schemaVersion: SCHEMA_VERSION,
      submission: name,
      tried: 0,
      compileError: null,
      found: null,
    };
    if ('compileError' in program) return { ...report, compileError: printableLines(program.compileError) };

    const runOn = async (parks: readonly Park[]): Promise<ToldRun[]> => {
      const runs: ToldRun[] = [];
      await setup.run(work.program, program, parks.map(formatPark), (at, run) => (runs[at] = run));
      return runs;
    };
    let tried = 0;
    for (const subtask of subtasks) {
      for (let first = 0; first < count; first += setup.jobs) {
        const seeds = Array.from(
          { length: Math.min(setup.jobs, count - first) },
          (_, at) => (options.seed + first + at) % (MAX_SEED + 1),
        );
        const parks = seeds.map((seed) => generatePark({ subtask, seed }));
        for (const [at, run] of (await runOn(parks)).entries()) {
          onProgress?.({ activity: `trying subtask ${subtask}`, done: ++tried, total: subtasks.length * count });
          const shortfall = shortfallOf(parks[at], run, strict);
          if (!shortfall) continue;
          onProgress?.({ activity: `shrinking the park of subtask ${subtask}, seed ${seeds[at]}` });
          const failsAlike = async (park: Park): Promise<Shortfall | undefined> => {
            const again = shortfallOf(park, (await runOn([park]))[0], strict);
            return again?.kind === shortfall.kind ? again : undefined;
          };
          const smallest = await shrink(
            shortfall,
            failsAlike,
            run.failure?.verdict === 'time-limit' ? SLOW_SHRINK_TRIES : SHRINK_TRIES,
          );
          return { ...report, tried, found: saveShortfall(smallest, subtask, seeds[at], options) };
        }
      }
    }
    return { ...report, tried };
  } finally {
    reader.close();
  }
}
