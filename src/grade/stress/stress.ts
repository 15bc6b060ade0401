import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { FaultCode } from '../../problem/fault.js';
import { generatePark, MAX_SEED } from '../../problem/generate/generate.js';
import { formatPark, formatPlan, inlandStarts, type Park, type Plan } from '../../problem/park.js';
import { isValid, type Verdict } from '../../problem/score.js';
import { SUBTASKS } from '../../problem/task.js';
import { SCHEMA_VERSION, type TestReport } from '../../results/reports.js';
import type { ExplainedRun } from '../../run/last-words.js';
import { solutionOf } from '../../solve/solution.js';
import { solve, solveUntil } from '../../solve/solve.js';
import { requireWritableFolder, saveFile } from '../../system/write/write.js';
import type { SubmissionSource } from '../options.js';
import { nameSource, readOwnProgram } from '../own-work.js';
import { Session } from '../session.js';
import { shrink } from './shrink.js';
import { judgeRun } from '../verdicts.js';

interface StressOptions {
  readonly seed: number;
  /** Parks for each subtask. */
  readonly count: number;
  /** The folder for a park that is found. */
  readonly save: string;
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
  readonly run: ExplainedRun;
  /** Two shortfalls of one kind are failures in the same way. */
  readonly kind: string;
}

/** Nearly every better plan is found in a small share of the full search, and most parks have none. */
const SEARCH_EFFORT = 0.1;
const SHRINK_TRIES = 400;
/** Each try of a program that times out takes seconds. */
const SLOW_SHRINK_TRIES = 12;

function resultOf(park: Park, run: ExplainedRun, best: Plan, strict: boolean | undefined): TestReport {
  return judgeRun({ name: 'a generated park', subtask: null, park, reference: solutionOf(park, best) }, run, strict)
    .result;
}

function findShortfall(park: Park, run: ExplainedRun, strict?: boolean): Shortfall | undefined {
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
  save: string,
  strict: boolean,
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
export async function stress(
  session: Session,
  source: SubmissionSource,
  { seed, count, save }: StressOptions,
): Promise<StressReport> {
  const { jobs, settings, observer } = session;
  const subtasks = settings.subtasks.length > 0 ? settings.subtasks : SUBTASKS.map(({ subtask }) => subtask);
  requireWritableFolder(save);
  const work = await readOwnProgram(session, source);
  const program = await session.prepare(work.program);
  const report: StressReport = {
    schemaVersion: SCHEMA_VERSION,
    submission: nameSource(source),
    tried: 0,
    compileError: null,
    found: null,
  };
  if ('compileError' in program) return { ...report, compileError: program.compileError };

  const runOn = async (parks: readonly Park[]): Promise<ExplainedRun[]> => {
    const runs: ExplainedRun[] = [];
    await session.run(work.program, program, parks.map(formatPark), (at, run) => (runs[at] = run));
    return runs;
  };
  const shrinkShortfall = (shortfall: Shortfall): Promise<Shortfall> => {
    const failsAlike = async (park: Park): Promise<Shortfall | undefined> => {
      const [run] = await runOn([park]);
      const again = findShortfall(park, run, settings.strict);
      return again?.kind === shortfall.kind ? again : undefined;
    };
    const isSlow = shortfall.run.failure?.verdict === 'time-limit';
    return shrink(shortfall, failsAlike, isSlow ? SLOW_SHRINK_TRIES : SHRINK_TRIES);
  };

  let tried = 0;
  for (const subtask of subtasks) {
    for (let first = 0; first < count; first += jobs) {
      const seeds = Array.from(
        { length: Math.min(jobs, count - first) },
        (_, at) => (seed + first + at) % (MAX_SEED + 1),
      );
      const parks = seeds.map((each) => generatePark({ subtask, seed: each }));
      for (const [at, run] of (await runOn(parks)).entries()) {
        observer.onProgress?.({ activity: `trying subtask ${subtask}`, done: ++tried, total: subtasks.length * count });
        const shortfall = findShortfall(parks[at], run, settings.strict);
        if (!shortfall) continue;
        observer.onProgress?.({ activity: `shrinking the park of subtask ${subtask}, seed ${seeds[at]}` });
        const smallest = await shrinkShortfall(shortfall);
        return { ...report, tried, found: saveShortfall(smallest, subtask, seeds[at], save, settings.strict) };
      }
    }
  }
  return { ...report, tried };
}
