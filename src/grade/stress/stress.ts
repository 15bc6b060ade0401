import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { FaultCode } from '../../problem/fault.js';
import { formatPark, formatPlan, type Park, type Plan } from '../../problem/park.js';
import { isValid, type Verdict } from '../../problem/score.js';
import { SUBTASKS } from '../../problem/task.js';
import { SCHEMA_VERSION, type TestReport } from '../../results/reports.js';
import type { ExplainedRun } from '../../run/stderr-summary.js';
import { solutionOf } from '../../solve/solution.js';
import { solve } from '../../solve/solve.js';
import { requireWritableFolder, saveFile } from '../../system/write/write.js';
import type { SubmissionSource } from '../options.js';
import { nameSource, readOwnProgram } from '../own-submission.js';
import { Session } from '../session.js';
import { fallsShort, searchParks, type ParkResult } from './search.js';
import { shrink } from './shrink.js';
import { judgeRun } from '../verdicts.js';

interface StressOptions {
  readonly seed: number;
  /** How many parks where a drop matters to try for each subtask. */
  readonly count?: number;
  /** The folder in which a counterexample is saved. */
  readonly save: string;
}

interface Counterexample {
  readonly subtask: number;
  /** The seed of the park as it was generated, before it was shrunk. */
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
  /** The number of tried parks on which a drop mattered, and the program captured as many T-Rexes as the judge. */
  readonly counted: number;
  readonly compileError: string | null;
  readonly found: Counterexample | null;
}

interface RunAttempt extends ParkResult {
  readonly run: ExplainedRun;
  /** A key for the kind of failure. Shrinking accepts a smaller park only if its run has the same key. */
  readonly kind: string;
}

const SHRINK_TRIES = 400;
/** Each try of a program that times out takes seconds. */
const SLOW_SHRINK_TRIES = 12;

function resultOf(park: Park, run: ExplainedRun, best: Plan, strict: boolean | undefined): TestReport {
  return judgeRun({ name: 'a generated park', subtask: null, park, reference: solutionOf(park, best) }, run, strict)
    .result;
}

function judgeAttempt(park: Park, run: ExplainedRun, strict: boolean): RunAttempt {
  const { verdict, code, captured } = resultOf(park, run, [], strict);
  return isValid(verdict)
    ? { park, run, captured, kind: 'fewer-captured' }
    : { park, run, captured: undefined, kind: `${code} ${run.signal} ${run.exitCode}` };
}

/** Saves a counterexample's park, output and answer, under a name that is not yet taken. */
function saveCounterexample(
  { park, run }: RunAttempt,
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
  const gradable = await readOwnProgram(session, source);
  const program = await session.prepare(gradable.program);
  const report: StressReport = {
    schemaVersion: SCHEMA_VERSION,
    submission: nameSource(source),
    tried: 0,
    counted: 0,
    compileError: null,
    found: null,
  };
  if ('compileError' in program) return { ...report, compileError: program.compileError };

  const tryParks = async (parks: readonly Park[]): Promise<RunAttempt[]> => {
    const attempts: RunAttempt[] = [];
    await session.run(gradable.program, program, parks.map(formatPark), (at, run) => {
      attempts[at] = judgeAttempt(parks[at], run, settings.strict);
    });
    return attempts;
  };
  const { found, ...counts } = await searchParks({ subtasks, seed, count, jobs }, tryParks, observer);
  if (!found) return { ...report, ...counts };

  const { subtask, attempt } = found;
  observer.onProgress?.({ activity: `shrinking the park of subtask ${subtask}, seed ${found.seed}` });
  const failsAlike = async (park: Park): Promise<RunAttempt | undefined> => {
    const [again] = await tryParks([park]);
    return again.kind === attempt.kind && fallsShort(again) ? again : undefined;
  };
  const isSlow = attempt.run.failure?.verdict === 'time-limit';
  const smallest = await shrink(attempt, failsAlike, isSlow ? SLOW_SHRINK_TRIES : SHRINK_TRIES);
  return { ...report, ...counts, found: saveCounterexample(smallest, subtask, found.seed, save, settings.strict) };
}
