// Grades one gradable on a list of tests. The user's own submission and a class's submissions both come here.
import { sep } from 'node:path';
import type { GradableOutputs, Gradable } from '../intake/submission/submission.js';
import type { TestWithReference } from '../jury/references/reference.js';
import { CLUES, cluesOf, type DiagnosedOutput } from '../problem/hints/clues.js';
import { diagnose, type Diagnosis } from '../problem/hints/diagnose.js';
import { isValid, totalScores } from '../problem/score.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import { printable } from '../problem/text.js';
import { SCHEMA_VERSION, type GradeReport, type Report, type TestReport } from '../results/reports.js';
import type { OutputPreview } from '../results/output-preview.js';
import type { ProgramSource } from '../run/snapshot.js';
import { readableName } from '../system/file-names.js';
import { readUpTo } from '../system/read.js';
import { Session } from './session.js';
import { judgeCompileError, judgeFault, judgeOutput, judgeRun, type JudgedRun } from './verdicts.js';

/** A submission's output and result for one test. */
export interface TestOutcome extends JudgedRun {
  readonly test: TestWithReference;
  /** The program's stderr. Undefined for a folder of outputs. */
  readonly stderr?: Uint8Array;
  /** The path of the output file. Undefined for a program. */
  readonly outputPath?: string;
}

/** The results of grading one gradable, without the name of the submission or the student. */
export interface GradingResult extends Pick<
  GradeReport,
  'kind' | 'main' | 'hash' | 'compileError' | 'diagnoses' | 'notes' | 'isStandIn' | 'bailed'
> {
  /** The results in the order of the tests, with undefined for a test that was not finished. */
  readonly results: readonly (TestReport | undefined)[];
}

/** A report, with the tests and the output previews that an HTML page also needs. */
export interface Graded<Kind extends Report> {
  readonly report: Kind;
  readonly tests: readonly TestWithReference[];
  /** The output previews, by submission and then by test. They may be missing unless the session `keepsOutputs`. */
  readonly previews: ReadonlyMap<string, ReadonlyMap<string, OutputPreview>>;
}

type BuildResult = Pick<GradingResult, 'hash' | 'compileError' | 'notes'>;
type OnTest = (at: number, outcome: TestOutcome) => void;

const NOT_BUILT: BuildResult = { hash: null, compileError: null, notes: [] };

/** A diagnosis needs only this many bytes from the start of an invalid output. */
const MAX_DIAGNOSED_BYTES = 16_384;

function judgeFiles(
  { settings: { strict } }: Session,
  gradable: GradableOutputs,
  tests: readonly TestWithReference[],
  record: OnTest,
): BuildResult {
  for (const [at, test] of tests.entries()) {
    const file = gradable.outputs.get(test.name);
    if (file === undefined) {
      record(at, { test, ...judgeFault(test, 'missing', 'no-output-file', `there is no ${printable(test.name)}.out`) });
      continue;
    }
    const outputPath = gradable.folder + sep + file;
    const content = readUpTo(outputPath, MAX_FILE_BYTES, true);
    const { result, output, assessed } = judgeOutput(test, content, { strict, file: readableName(file) });
    record(at, { test, result, output, assessed, outputPath });
  }
  return NOT_BUILT;
}

async function runProgram(
  session: Session,
  source: ProgramSource,
  tests: readonly TestWithReference[],
  record: OnTest,
): Promise<BuildResult> {
  const program = await session.prepare(source);
  const { notes = [] } = program;
  if ('compileError' in program) {
    const { compileError } = program;
    for (const [at, test] of tests.entries()) record(at, { test, ...judgeCompileError(test, compileError) });
    return { hash: 'hash' in source ? source.hash : null, compileError, notes };
  }
  const inputs = tests.map(({ input }) => input);
  const unchecked = await session.run(source, program, inputs, (at, run) =>
    record(at, { test: tests[at], ...judgeRun(tests[at], run, session.settings.strict), stderr: run.stderr }),
  );
  return { hash: program.hash, compileError: null, notes: [...notes, ...unchecked] };
}

/** Judges `jobs` tests at a time, and records them in order, up to the first test that has no valid plan. */
async function judgeUntilFailure(
  { jobs }: Session,
  tests: readonly TestWithReference[],
  judge: (some: readonly TestWithReference[], record: OnTest) => Promise<BuildResult>,
  record: OnTest,
): Promise<BuildResult & Pick<GradingResult, 'bailed'>> {
  let built: BuildResult | undefined;
  for (let first = 0; first < tests.length; first += jobs) {
    const found: TestOutcome[] = [];
    const latest = await judge(tests.slice(first, first + jobs), (at, outcome) => (found[at] = outcome));
    // Only the first group's notes are kept: a later note that every run failed would be false of the earlier runs.
    built ??= latest;
    for (const [at, outcome] of found.entries()) {
      record(first + at, outcome);
      if (!isValid(outcome.result.verdict)) return first + at + 1 < tests.length ? { ...built, bailed: true } : built;
    }
  }
  return built ?? NOT_BUILT;
}

function diagnoseRun(
  results: GradingResult['results'],
  outputs: readonly (DiagnosedOutput | undefined)[],
): Diagnosis[] {
  const tests = results.flatMap((result, at) =>
    result ? [{ verdict: result.verdict, code: result.code, hints: result.hints, judged: outputs[at] }] : [],
  );
  return diagnose(tests, ({ judged }, mistake) => (judged ? CLUES[mistake](judged) : 0));
}

interface GradingOptions {
  /** Store the clues that `merge` needs to recompute the diagnoses. */
  readonly keepsClues?: boolean;
  /** Stop at the first test that has no valid plan. */
  readonly bail?: boolean;
}

/** Grades a gradable on the tests. After an abort, it returns the results of the tests that were finished. */
export async function gradeOnTests(
  session: Session,
  gradable: Gradable,
  tests: readonly TestWithReference[],
  onOutcome: (outcome: TestOutcome) => void,
  { keepsClues, bail }: GradingOptions = {},
): Promise<GradingResult> {
  const results: (TestReport | undefined)[] = tests.map(() => undefined);
  const outputs: (DiagnosedOutput | undefined)[] = tests.map(() => undefined);
  const record: OnTest = (at, outcome) => {
    const { test, result, output, assessed, opensFile } = outcome;
    const kept = !assessed || assessed.plan ? '' : Uint8Array.from(output.subarray(0, MAX_DIAGNOSED_BYTES));
    const judged = { park: test.park, plan: assessed?.plan, captured: result.captured, output: kept, opensFile };
    const forClues = assessed || opensFile ? judged : undefined;
    outputs[at] = forClues;
    results[at] = keepsClues && forClues ? { ...result, clues: cluesOf(forClues) } : result;
    onOutcome(outcome);
  };
  const judge = async (some: readonly TestWithReference[], onTest: OnTest): Promise<BuildResult> =>
    gradable.kind === 'program'
      ? runProgram(session, gradable.program, some, onTest)
      : judgeFiles(session, gradable, some, onTest);
  let built = NOT_BUILT;
  try {
    built = await (bail ? judgeUntilFailure(session, tests, judge, record) : judge(tests, record));
  } catch (error) {
    if (!session.observer.signal?.aborted) throw error;
  }
  return {
    kind: gradable.kind,
    main: gradable.kind === 'program' ? gradable.main : null,
    ...(gradable.isStandIn && { isStandIn: true }),
    ...built,
    diagnoses: diagnoseRun(results, outputs),
    notes: [...gradable.notes, ...built.notes],
    results,
  };
}

/** Tests that were not finished count as 0. */
export function buildReport(
  { testSet: { fingerprint }, settings }: Session,
  { name, path }: { readonly name: string; readonly path: string | null },
  tests: readonly TestWithReference[],
  { results, kind, notes, ...grading }: GradingResult,
): GradeReport {
  const finished = results.filter((result) => result !== undefined);
  return {
    schemaVersion: SCHEMA_VERSION,
    submission: name,
    path,
    kind,
    ...totalScores(tests.map(({ subtask }, at) => results[at] ?? { subtask, score: 0 })),
    fingerprint,
    settings,
    shard: null,
    incomplete: finished.length < tests.length,
    ...grading,
    notes: notes.map(printable),
    tests: finished,
  };
}
