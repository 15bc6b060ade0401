// Grades one piece of work, whoever's it is.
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

/** What a submission gave for one test. */
export interface TestOutcome extends JudgedRun {
  readonly test: TestWithReference;
  /** Only a program has this. */
  readonly stderr?: Uint8Array;
  /** Only a folder of outputs has this. */
  readonly outputPath?: string;
}

/** What grading a submission found, whoever's it is. */
export interface GradingResult extends Pick<
  GradeReport,
  'kind' | 'main' | 'hash' | 'compileError' | 'diagnoses' | 'notes' | 'isStandIn' | 'bailed'
> {
  /** By test; undefined for one that was not finished. */
  readonly results: readonly (TestReport | undefined)[];
}

/** A report, with what a page needs beside it. */
export interface Graded<Kind extends Report> {
  readonly report: Kind;
  readonly tests: readonly TestWithReference[];
  /** By submission, and then by test. Only a session that `keepsOutputs` is sure to have them. */
  readonly shown: ReadonlyMap<string, ReadonlyMap<string, OutputPreview>>;
}

type Built = Pick<GradingResult, 'hash' | 'compileError' | 'notes'>;
type OnTest = (at: number, evidence: TestOutcome) => void;

const NOT_BUILT: Built = { hash: null, compileError: null, notes: [] };

/** Enough of an invalid output to diagnose it. */
const DIAGNOSED_BYTES = 16_384;

function judgeFiles(
  { settings: { strict } }: Session,
  work: GradableOutputs,
  tests: readonly TestWithReference[],
  record: OnTest,
): Built {
  for (const [at, test] of tests.entries()) {
    const file = work.outputs.get(test.name);
    if (file === undefined) {
      record(at, { test, ...judgeFault(test, 'missing', 'no-output-file', `there is no ${printable(test.name)}.out`) });
      continue;
    }
    const outputPath = work.folder + sep + file;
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
): Promise<Built> {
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

/** Judges a few tests at a time, and records them in their order up to the first that has no valid plan. */
async function judgeUntilFailure(
  { jobs }: Session,
  tests: readonly TestWithReference[],
  judge: (some: readonly TestWithReference[], record: OnTest) => Promise<Built>,
  record: OnTest,
): Promise<Built & Pick<GradingResult, 'bailed'>> {
  let built: Built | undefined;
  for (let first = 0; first < tests.length; first += jobs) {
    const found: TestOutcome[] = [];
    const latest = await judge(tests.slice(first, first + jobs), (at, evidence) => (found[at] = evidence));
    // A note that every run failed is true of the whole program only if no run came before.
    built ??= latest;
    for (const [at, evidence] of found.entries()) {
      record(first + at, evidence);
      if (!isValid(evidence.result.verdict)) return first + at + 1 < tests.length ? { ...built, bailed: true } : built;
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
  /** Store what `merge` needs to make the diagnoses again. */
  readonly keepsClues?: boolean;
  /** Stop at the first test that has no valid plan. */
  readonly bail?: boolean;
}

/** After an abort, it gives the tests that were finished. */
export async function gradeOnTests(
  session: Session,
  work: Gradable,
  tests: readonly TestWithReference[],
  onEvidence: (evidence: TestOutcome) => void,
  { keepsClues, bail }: GradingOptions = {},
): Promise<GradingResult> {
  const results: (TestReport | undefined)[] = tests.map(() => undefined);
  const outputs: (DiagnosedOutput | undefined)[] = tests.map(() => undefined);
  const record: OnTest = (at, evidence) => {
    const { test, result, output, assessed, opensFile } = evidence;
    const kept = !assessed || assessed.plan ? '' : Uint8Array.from(output.subarray(0, DIAGNOSED_BYTES));
    const judged = { park: test.park, plan: assessed?.plan, captured: result.captured, output: kept, opensFile };
    const forClues = assessed || opensFile ? judged : undefined;
    outputs[at] = forClues;
    results[at] = keepsClues && forClues ? { ...result, clues: cluesOf(forClues) } : result;
    onEvidence(evidence);
  };
  const judge = async (some: readonly TestWithReference[], onTest: OnTest): Promise<Built> =>
    work.kind === 'program' ? runProgram(session, work.program, some, onTest) : judgeFiles(session, work, some, onTest);
  let built = NOT_BUILT;
  try {
    built = await (bail ? judgeUntilFailure(session, tests, judge, record) : judge(tests, record));
  } catch (error) {
    if (!session.observer.signal?.aborted) throw error;
  }
  return {
    kind: work.kind,
    main: work.kind === 'program' ? work.main : null,
    ...(work.isStandIn && { isStandIn: true }),
    ...built,
    diagnoses: diagnoseRun(results, outputs),
    notes: [...work.notes, ...built.notes],
    results,
  };
}

/** Tests that were not finished count as 0. */
export function buildReport(
  { testSet: { fingerprint }, settings }: Session,
  { name, path }: { readonly name: string; readonly path: string | null },
  tests: readonly TestWithReference[],
  { results, kind, notes, ...findings }: GradingResult,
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
    ...findings,
    notes: notes.map(printable),
    tests: finished,
  };
}
