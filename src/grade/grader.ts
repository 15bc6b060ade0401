import { sep } from 'node:path';
import type { FaultCode } from '../problem/fault.js';
import { stderrTail } from '../run/outcome.js';
import { showOutput, type ShownOutput } from '../results/shown-output.js';
import { assess, type Assessed } from '../problem/judge.js';
import { totalScores, type Verdict } from '../problem/score.js';
import { printable, printableLines, shorten } from '../problem/text.js';
import type { CompileError } from '../run/compile.js';
import type { Program, ProgramSource } from '../run/program.js';
import type { Run } from '../run/run-all.js';
import { readLimited } from '../jury/test-files.js';
import { requireWithinBound, type ReadyTest, type ReferenceOptions } from '../jury/reference.js';
import {
  SCHEMA_VERSION,
  testReportOf,
  type GradeReport,
  type RunFacts,
  type Shard,
  type TestReport,
} from '../results/reports.js';
import { RunSetup, type RunOptions } from './run-setup.js';
import type { Work } from '../intake/submission.js';
import { loadTestSet, selectTests, type Test, type TestSet } from '../jury/test-set.js';

export interface GradeOptions extends RunOptions, ReferenceOptions {
  /** The folder of the test set. The default is the bundled one. */
  readonly tests?: string;
  /** Use only the tests of these subtasks. */
  readonly subtasks?: readonly number[];
  /** Every warning makes a plan invalid. */
  readonly strict?: boolean;
}

/** What a submission gave for one test. */
export interface Evidence {
  readonly submission: string;
  readonly test: ReadyTest;
  readonly result: TestReport;
  readonly output: Uint8Array;
  /** Works out what a page shows of the output. */
  shown(): ShownOutput;
  /** Only a program has this. */
  readonly stderr?: Uint8Array;
  /** Only a folder of outputs has this. */
  readonly outputPath?: string;
}

/** What the commands need beyond the library's options. */
export interface GraderOptions extends GradeOptions {
  readonly shard?: Shard;
  /** Called before any work is done, so that a fault in the request can still be refused. */
  readonly onTestSet?: (testSet: TestSet) => void;
  readonly onEvidence?: (evidence: Evidence) => void;
}

export interface Submission {
  readonly name: string;
  readonly path: string | null;
  readonly work: Work;
}

const NONE: readonly string[] = [];
const COMPILER_EXCERPT = 300;

function failed(
  { name, subtask, reference }: ReadyTest,
  verdict: Verdict,
  code: FaultCode,
  message: string,
): TestReport {
  const { captured: best, optimal } = reference;
  return {
    name,
    subtask,
    verdict,
    code,
    score: 0,
    captured: 0,
    best,
    optimal,
    message,
    warnings: NONE,
    hints: NONE,
    timeMs: null,
    memoryKb: null,
  };
}

/** Grades submissions on one test set, whose references it finds once. */
export class Grader {
  readonly testSet: TestSet;
  readonly selected: readonly Test[];
  readonly setup: RunSetup;
  private readonly options: GraderOptions;
  private readonly programs: WeakMap<ProgramSource, Promise<Program | CompileError>> = new WeakMap();

  constructor(options: GraderOptions, hidden: readonly string[] = []) {
    this.options = options;
    this.testSet = loadTestSet(options.tests);
    this.selected = selectTests(this.testSet, options.subtasks);
    this.setup = new RunSetup(options, [this.testSet.folder, ...hidden]);
    options.onTestSet?.(this.testSet);
  }

  facts(incomplete: boolean, shard?: Shard): RunFacts {
    const { subtasks = [], strict = false } = this.options;
    const { cpuSeconds: timeLimitSeconds, memoryMb: memoryLimitMb } = this.setup.limits;
    const settings = {
      subtasks: [...new Set(subtasks)].toSorted((a, b) => a - b),
      strict,
      timeLimitSeconds,
      memoryLimitMb,
    };
    return {
      schemaVersion: SCHEMA_VERSION,
      fingerprint: this.testSet.fingerprint,
      settings,
      shard: shard ?? null,
      incomplete,
    };
  }

  /** Compiles a program, once however often it is asked for. */
  prepare(source: ProgramSource): Promise<Program | CompileError> {
    const prepare = async (): Promise<Program | CompileError> => {
      const { prepareProgram } = await import('../run/program.js');
      return prepareProgram(source, this.setup.limits, await this.setup.host());
    };
    const program = this.programs.get(source) ?? prepare();
    this.programs.set(source, program);
    return program;
  }

  /** After an abort, the report has the tests that were finished, and counts the others as 0. */
  async grade(
    { name, path, work }: Submission,
    tests: readonly ReadyTest[],
    onTest: () => void,
    shard?: Shard,
  ): Promise<GradeReport> {
    const results: (TestReport | undefined)[] = tests.map(() => undefined);
    const record = (at: number, result: TestReport): void => {
      results[at] = result;
      onTest();
    };
    let compileError: string | null = null;
    try {
      if ('program' in work) compileError = await this.runProgram(name, work.program, tests, record);
      else
        tests.forEach((test, at) => record(at, this.judgeFile(name, test, work.folder, work.outputs.get(test.name))));
    } catch (error) {
      if (!this.options.signal?.aborted) throw error;
    }
    const finished = results.filter((result) => result !== undefined);
    const totals = totalScores(tests.map(({ subtask }, at) => results[at] ?? { subtask, score: 0 }));
    const { schemaVersion, ...facts } = this.facts(finished.length < tests.length, shard);
    return {
      schemaVersion,
      submission: name,
      path,
      kind: 'program' in work ? 'program' : 'outputs',
      ...totals,
      ...facts,
      compileError,
      notes: work.notes.map(printable),
      tests: finished,
    };
  }

  private assess({ name, park, reference }: ReadyTest, output: Uint8Array, file?: string): Assessed {
    const assessed = assess(park, output, reference.captured, { strict: this.options.strict, file });
    requireWithinBound(name, assessed.assessment.captured, reference);
    return assessed;
  }

  private judgeFile(submission: string, test: ReadyTest, folder: string, file: string | undefined): TestReport {
    if (file === undefined) return failed(test, 'missing', 'no-output-file', `there is no ${printable(test.name)}.out`);
    const outputPath = folder + sep + file;
    const output = readLimited(outputPath);
    const assessed = this.assess(test, output, file);
    const result = testReportOf(test.name, test.subtask, assessed.assessment, test.reference.optimal);
    this.options.onEvidence?.({
      submission,
      test,
      result,
      output,
      outputPath,
      shown: () => showOutput(output, assessed),
    });
    return result;
  }

  private judgeRun(submission: string, test: ReadyTest, run: Run): TestReport {
    const { failure, stdout: output, stderr, timeMs, memoryKb } = run;
    let assessed: Assessed | undefined;
    const judged = failure
      ? failed(test, failure.verdict, failure.code, failure.message)
      : testReportOf(
          test.name,
          test.subtask,
          (assessed = this.assess(test, output)).assessment,
          test.reference.optimal,
        );
    const result = { ...judged, stderr: printableLines(stderrTail(run)), timeMs, memoryKb };
    this.options.onEvidence?.({ submission, test, result, output, stderr, shown: () => showOutput(output, assessed) });
    return result;
  }

  /** Gives the compiler's words if the program does not compile. */
  private async runProgram(
    submission: string,
    source: ProgramSource,
    tests: readonly ReadyTest[],
    record: (at: number, result: TestReport) => void,
  ): Promise<string | null> {
    const program = await this.prepare(source);
    if ('compileError' in program) {
      const words = printableLines(program.compileError);
      const firstError = words.split('\n').find((line) => /error/i.test(line)) ?? words;
      tests.forEach((test, at) =>
        record(at, failed(test, 'compile-error', 'does-not-compile', shorten(firstError, COMPILER_EXCERPT))),
      );
      return words;
    }
    const { runAll } = await import('../run/run-all.js');
    const inputs = tests.map(({ input }) => Buffer.from(input));
    await runAll(program, inputs, this.setup.jobs, await this.setup.host(), (at, run) =>
      record(at, this.judgeRun(submission, tests[at], run)),
    );
    return null;
  }
}
