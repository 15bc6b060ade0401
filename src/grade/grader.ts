import { sep } from 'node:path';
import { SubmissionReader } from '../intake/submission/reader.js';
import type { Work } from '../intake/submission/work.js';
import type { ReadyTest } from '../jury/reference.js';
import { loadTestSet, type Test, type TestSet } from '../jury/test-set.js';
import { CLUES, cluesOf, type JudgedOutput } from '../problem/clues.js';
import { diagnose, type Diagnosis } from '../problem/diagnose.js';
import { totalScores } from '../problem/score.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import { printable, printableLines } from '../problem/text.js';
import { SCHEMA_VERSION, type GradeReport, type RunFacts, type Shard, type TestReport } from '../results/reports.js';
import { showOutput, type ShownOutput } from '../results/shown-output.js';
import type { ProgramSource } from '../run/snapshot.js';
import { readableName } from '../system/listing.js';
import { readUpTo } from '../system/read.js';
import type { GradeOptions } from './options.js';
import { RunSetup, type SetupOptions } from './run-setup.js';
import { chooseTests, withNamedParks } from './selection.js';
import { judgeCompileError, judgeFault, judgeOutput, judgeRun, type Judged } from './verdicts.js';

/** What the commands need beyond the library's options. */
export interface GraderOptions extends GradeOptions, SetupOptions {
  /** Use only the tests with these names, or that match these globs. */
  readonly testNames?: readonly string[];
  readonly shard?: Shard;
  /** What the command writes to, which is no part of any submission. */
  readonly written?: readonly string[];
  /** Other files that the command names. A sandbox hides them, as it hides those. */
  readonly named?: readonly string[];
  /** Called before any work is done, so that a fault in the request can still be refused. */
  readonly onTestSet?: (fingerprint: string, selected: readonly Test[]) => void;
  /** Called with a submission's files, before it is run. */
  readonly onFiles?: (paths: readonly string[]) => void;
}

/** What a submission gave for one test. */
export interface Evidence extends Judged {
  readonly test: ReadyTest;
  /** Works out what a page shows of the output. */
  shown(): ShownOutput;
  /** Only a program has this. */
  readonly stderr?: Uint8Array;
  /** Only a folder of outputs has this. */
  readonly outputPath?: string;
}

/** What grading a submission found, whoever's it is. */
export interface Findings extends Pick<GradeReport, 'kind' | 'main' | 'hash' | 'compileError' | 'diagnoses' | 'notes'> {
  /** By test; undefined for one that was not finished. */
  readonly results: readonly (TestReport | undefined)[];
}

type Built = Pick<Findings, 'hash' | 'compileError' | 'notes'>;
type OnTest = (at: number, judged: Judged, stderr?: Uint8Array, outputPath?: string) => void;

/** Enough of an invalid output to diagnose it. */
const DIAGNOSED_BYTES = 16_384;

/** Grades submissions on one test set. */
export class Grader {
  readonly testSet: TestSet;
  readonly selected: readonly Test[];
  readonly setup: RunSetup;
  readonly settings: RunFacts['settings'];
  private readonly options: GraderOptions;

  /** `hidden` names folders that a sandbox must not show. */
  constructor(options: GraderOptions, hidden: readonly string[] = []) {
    const { subtasks = [], testNames, strict = false, sanitize, written = [], named = [] } = options;
    this.options = options;
    this.testSet = withNamedParks(loadTestSet(options.tests, options), testNames);
    this.selected = chooseTests(this.testSet, subtasks, testNames);
    this.setup = new RunSetup(options, [this.testSet.folder, ...hidden, ...written, ...named]);
    this.settings = {
      subtasks: [...new Set(subtasks)].toSorted((a, b) => a - b),
      strict,
      timeLimitSeconds: this.setup.limits.cpuSeconds,
      memoryLimitMb: this.setup.limits.memoryMb,
      ...(testNames && { testNames: testNames.toSorted() }),
      ...(sanitize && { sanitize }),
    };
    options.onTestSet?.(this.testSet.fingerprint, this.selected);
  }

  /** The caller closes it. */
  newReader(): SubmissionReader {
    const { languages, sandboxed } = this.setup;
    const { folder: testFolder, tests } = this.testSet;
    // Tests that fit no subtask count only where none of the chosen ones does.
    const allCount = this.selected.every(({ subtask }) => subtask === null);
    const scoring = new Set(tests.filter(({ subtask }) => allCount || subtask !== null).map(({ name }) => name));
    const testNames = tests.map(({ name }) => name);
    return new SubmissionReader({
      languages,
      sandboxed,
      testFolder,
      testNames,
      scoring,
      written: this.options.written,
    });
  }

  facts(incomplete: boolean, shard?: Shard): RunFacts {
    const { fingerprint } = this.testSet;
    return { schemaVersion: SCHEMA_VERSION, fingerprint, settings: this.settings, shard: shard ?? null, incomplete };
  }

  /** After an abort, it gives the tests that were finished. A shard's tests keep their clues, for `merge`. */
  async grade(
    work: Work,
    tests: readonly ReadyTest[],
    onEvidence: (evidence: Evidence) => void,
    shard?: Shard,
  ): Promise<Findings> {
    const results: (TestReport | undefined)[] = tests.map(() => undefined);
    const outputs: (JudgedOutput | undefined)[] = tests.map(() => undefined);
    const record: OnTest = (at, { result, output, assessed }, stderr, outputPath) => {
      const test = tests[at];
      const kept = assessed?.plan ? '' : Uint8Array.from(output.subarray(0, DIAGNOSED_BYTES));
      const forClues = assessed && { park: test.park, plan: assessed.plan, captured: result.captured, output: kept };
      outputs[at] = forClues;
      results[at] = shard && forClues ? { ...result, clues: cluesOf(forClues) } : result;
      onEvidence({ test, result, output, assessed, stderr, outputPath, shown: () => showOutput(output, assessed) });
    };
    let built: Built = { hash: null, compileError: null, notes: [] };
    try {
      if (work.kind === 'program') built = await this.runProgram(work.program, tests, record);
      else this.judgeFiles(work.folder, work.outputs, tests, record);
    } catch (error) {
      if (!this.options.signal?.aborted) throw error;
    }
    const main = work.kind === 'program' ? work.main : null;
    return {
      kind: work.kind,
      main,
      ...built,
      diagnoses: diagnosesOf(results, outputs),
      notes: [...work.notes, ...built.notes],
      results,
    };
  }

  /** Tests that were not finished count as 0. */
  report(
    { name, path }: { readonly name: string; readonly path: string | null },
    tests: readonly ReadyTest[],
    { results, kind, notes, ...findings }: Findings,
    shard?: Shard,
  ): GradeReport {
    const finished = results.filter((result) => result !== undefined);
    const totals = totalScores(tests.map(({ subtask }, at) => results[at] ?? { subtask, score: 0 }));
    const { schemaVersion, ...facts } = this.facts(finished.length < tests.length, shard);
    return {
      schemaVersion,
      submission: name,
      path,
      kind,
      ...totals,
      ...facts,
      ...findings,
      notes: notes.map(printable),
      tests: finished,
    };
  }

  private judgeFiles(
    folder: string,
    files: ReadonlyMap<string, string>,
    tests: readonly ReadyTest[],
    record: OnTest,
  ): void {
    const { strict } = this.settings;
    tests.forEach((test, at) => {
      const file = files.get(test.name);
      if (file === undefined)
        return record(at, judgeFault(test, 'missing', 'no-output-file', `there is no ${printable(test.name)}.out`));
      const path = folder + sep + file;
      record(
        at,
        judgeOutput(test, readUpTo(path, MAX_FILE_BYTES, true), { strict, file: readableName(file) }),
        undefined,
        path,
      );
    });
  }

  private async runProgram(source: ProgramSource, tests: readonly ReadyTest[], record: OnTest): Promise<Built> {
    const program = await this.setup.prepare(source);
    if ('compileError' in program) {
      const compileError = printableLines(program.compileError);
      tests.forEach((test, at) => record(at, judgeCompileError(test, compileError)));
      return { hash: 'hash' in source ? source.hash : null, compileError, notes: program.notes ?? [] };
    }
    const unchecked = await this.setup.run(
      source,
      program,
      tests.map(({ input }) => input),
      (at, run) => record(at, judgeRun(tests[at], run, this.settings.strict), run.stderr),
    );
    return { hash: program.hash, compileError: null, notes: [...(program.notes ?? []), ...unchecked] };
  }
}

function diagnosesOf(results: Findings['results'], outputs: readonly (JudgedOutput | undefined)[]): Diagnosis[] {
  const tests = results.flatMap((result, at) =>
    result ? [{ verdict: result.verdict, code: result.code, judged: outputs[at] }] : [],
  );
  return diagnose(tests, ({ judged }, mistake) => (judged ? CLUES[mistake](judged) : 0));
}
