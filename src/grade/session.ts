import { availableParallelism } from 'node:os';
import { SubmissionReader } from '../intake/submission/reader.js';
import { withReferences, type TestWithReference, type ReferenceOptions } from '../jury/references/reference.js';
import { bundledTests } from '../jury/sets/test-files.js';
import { listTests, loadTestSet, type Test, type TestSet } from '../jury/sets/test-set.js';
import { limitsOf, requirePositiveAtMost } from '../problem/limits.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import { printableLines } from '../problem/text.js';
import type { RunMetadata, Shard } from '../results/reports.js';
import type { Limits } from '../run/execute/job.js';
import type { Runner } from '../run/execute/runner.js';
import type { ToolchainCheck } from '../run/toolchain-check.js';
import { loadLanguages, type Language } from '../run/languages/languages.js';
import type { FailedBuild, Program } from '../run/program.js';
import type { ExplainedRun } from '../run/stderr-summary.js';
import type { ProgramSource } from '../run/snapshot.js';
import type { Observer } from '../system/progress.js';
import type { GradeOptions } from './options.js';
import { chooseTests, withNamedParks } from './selection.js';

/** What the commands need beyond the library's options. */
export interface SessionOptions extends GradeOptions {
  /** Build C and C++ with sanitisers, and relax the limits. */
  readonly sanitize?: boolean;
  /** Use only the tests with these names, or that match these globs. */
  readonly testNames?: readonly string[];
  readonly shard?: Shard;
  /** Stop at the first test that has no valid plan. */
  readonly bail?: boolean;
  /** The paths that the command writes to, which are never part of a submission. */
  readonly outputPaths?: readonly string[];
  /** Other files that the command's flags name. The sandbox hides them, as it hides `outputPaths`. */
  readonly otherNamedFiles?: readonly string[];
  /** Keep a preview of each output, for the HTML pages. */
  readonly keepsOutputs?: boolean;
}

interface Machine {
  readonly runner: Runner;
  readonly toolchainCheck: ToolchainCheck;
}

interface RememberedRuns {
  readonly runs: Map<string, ExplainedRun>;
  notes: string[];
}

/** A run that printed more is repeated rather than remembered, so that a flood of output cannot fill the memory. */
const MAX_REMEMBERED_BYTES = 2 ** 18;
const SCRATCH_BYTES = 64 * 2 ** 20;
const MAX_JOBS = 1024;

/** One run of a command: its options with their defaults, and its tests and runner, which load on first use. */
export class Session {
  readonly settings: RunMetadata['settings'];
  readonly jobs: number;
  readonly languages: readonly Language[];
  readonly sandboxed: boolean;
  readonly shard: Shard | undefined;
  readonly bail: boolean;
  readonly keepsOutputs: boolean;
  readonly observer: Observer;
  readonly referenceOptions: ReferenceOptions;
  private readonly limits: Limits;
  private readonly testFolder: string;
  private readonly outputPaths: readonly string[];
  private readonly hidden: string[];
  private readonly readers: SubmissionReader[] = [];
  private readonly programs: WeakMap<ProgramSource, Promise<Program | FailedBuild>> = new WeakMap();
  private readonly remembered: WeakMap<ProgramSource, RememberedRuns> = new WeakMap();
  private readonly readyTests: Map<Test, Promise<TestWithReference>> = new Map();
  private loadedSet: TestSet | undefined;
  private extendedSet: TestSet | undefined;
  private chosenTests: readonly Test[] | undefined;
  private machine: Promise<Machine> | undefined;

  constructor(options: SessionOptions) {
    const { subtasks = [], testNames, strict = false, sanitize, outputPaths = [], otherNamedFiles = [] } = options;
    const { jobs = availableParallelism(), signal, onProgress, onNotice, prove, proofSeconds } = options;
    const { timeLimitSeconds, memoryLimitMb } = limitsOf(options);
    this.settings = {
      subtasks: [...new Set(subtasks)].toSorted((a, b) => a - b),
      strict,
      timeLimitSeconds,
      memoryLimitMb,
      ...(testNames && { testNames: testNames.toSorted() }),
      ...(sanitize && { sanitize }),
    };
    this.limits = {
      cpuSeconds: timeLimitSeconds,
      memoryMb: memoryLimitMb,
      outputBytes: MAX_FILE_BYTES,
      scratchBytes: SCRATCH_BYTES,
    };
    this.jobs = Math.ceil(requirePositiveAtMost('the number of jobs', jobs, MAX_JOBS));
    this.languages = loadLanguages(options.languages);
    this.sandboxed = options.sandbox ?? false;
    this.shard = options.shard;
    this.bail = options.bail ?? false;
    this.keepsOutputs = options.keepsOutputs ?? false;
    this.observer = { signal, onProgress, onNotice };
    this.referenceOptions = { ...this.observer, prove, proofSeconds };
    this.testFolder = options.tests ?? bundledTests();
    this.outputPaths = outputPaths;
    this.hidden = [this.testFolder, ...outputPaths, ...otherNamedFiles];
  }

  get wholeSet(): TestSet {
    return (this.loadedSet ??= loadTestSet(this.testFolder, this.observer));
  }

  /** The whole set, with any park that `--test` names by its path. */
  get testSet(): TestSet {
    return (this.extendedSet ??= withNamedParks(this.wholeSet, this.settings.testNames));
  }

  /** The tests that the options ask for, in all shards together. */
  get selected(): readonly Test[] {
    return (this.chosenTests ??= chooseTests(this.testSet, this.settings.subtasks, this.settings.testNames));
  }

  /** Finds each test's reference once, however often it is asked for. */
  withReferences(tests: readonly Test[]): Promise<TestWithReference[]> {
    const missing = tests.filter((test) => !this.readyTests.has(test));
    const found = withReferences(missing, this.referenceOptions);
    for (const [at, test] of missing.entries())
      this.readyTests.set(
        test,
        found.then((ready) => ready[at]),
      );
    return Promise.all(tests.flatMap((test) => this.readyTests.get(test) ?? []));
  }

  /** Returns a reader, which the session closes at its end. A reader for programs alone does not load the tests. */
  newReader(looksFor: 'programs' | 'programs and outputs'): SubmissionReader {
    const { languages, sandboxed, testFolder, outputPaths } = this;
    const { tests } = looksFor === 'programs' ? listTests(testFolder) : this.testSet;
    const testNames = tests.map(({ name }) => name);
    const scoringTests = looksFor === 'programs' ? undefined : this.listScoringTests();
    const { signal } = this.observer;
    const reader = new SubmissionReader({
      languages,
      sandboxed,
      testFolder,
      outputPaths,
      testNames,
      scoringTests,
      signal,
    });
    this.readers.push(reader);
    return reader;
  }

  /** Adds paths for the sandbox to hide. Call it before the first program is prepared. */
  hide(paths: readonly string[]): void {
    this.hidden.push(...paths);
  }

  /** Opens the runner on first use. Throws if this machine cannot run programs as the options ask. */
  openMachine(): Promise<Machine> {
    return (this.machine ??= this.findMachine());
  }

  /** Compiles a program if necessary, at most once. The compiler output in a failed build is safe to print. */
  prepare(source: ProgramSource): Promise<Program | FailedBuild> {
    const program = this.programs.get(source) ?? this.prepareAfresh(source);
    this.programs.set(source, program);
    return program;
  }

  /** Caches this program's runs by input, so that grading the chosen candidate does not repeat its scoring runs. */
  rememberRuns(source: ProgramSource): void {
    this.remembered.set(source, { runs: new Map(), notes: [] });
  }

  /**
   * Runs a program on each input, and passes each run to `onRun` with its stderr explained. If every run fails, the
   * toolchain is checked: a broken toolchain throws, and an inconclusive check returns a note.
   */
  async run(
    source: ProgramSource,
    program: Program,
    inputs: readonly string[],
    onRun: (at: number, run: ExplainedRun) => void,
  ): Promise<string[]> {
    const { explainRun } = await import('../run/stderr-summary.js');
    const { toolchainCheck } = await this.openMachine();
    const runCache = this.remembered.get(source);
    const unknown: number[] = [];
    for (const [at, input] of inputs.entries()) {
      const known = runCache?.runs.get(input);
      if (known) onRun(at, known);
      else unknown.push(at);
    }
    if (runCache && unknown.length === 0) return runCache.notes;
    // An executable or a command may have been written in any language.
    const languages = program.language ? [program.language] : this.languages;
    const bytes = unknown.map((at) => Buffer.from(inputs[at]));
    const notes = await toolchainCheck.run(program, bytes, this.jobs, (index, plain) => {
      const run = explainRun(plain, source, languages, this.settings.sanitize ?? false);
      if (run.stdout.length + run.stderr.length <= MAX_REMEMBERED_BYTES)
        runCache?.runs.set(inputs[unknown[index]], run);
      onRun(unknown[index], run);
    });
    if (runCache) runCache.notes = notes;
    return notes;
  }

  close(): void {
    for (const reader of this.readers) reader.close();
  }

  private listScoringTests(): Set<string> {
    const { tests } = this.testSet;
    // Tests that fit no subtask are worth points only if no selected test fits a subtask.
    const allCount = this.selected.every(({ subtask }) => subtask === null);
    const scoringTests = tests.filter(({ subtask }) => allCount || subtask !== null);
    return new Set(scoringTests.map(({ name }) => name));
  }

  private async prepareAfresh(source: ProgramSource): Promise<Program | FailedBuild> {
    const program = await (await this.openMachine()).toolchainCheck.prepare(source);
    return 'compileError' in program ? { ...program, compileError: printableLines(program.compileError) } : program;
  }

  private async findMachine(): Promise<Machine> {
    const [{ openRunner }, { ToolchainCheck }] = await Promise.all([
      import('../run/execute/runner.js'),
      import('../run/toolchain-check.js'),
    ]);
    const { languages, jobs, limits, hidden, sandboxed, observer, settings } = this;
    const runner = openRunner({ ...observer, languages, limits, jobs, sandbox: sandboxed ? { hidden } : undefined });
    return { runner, toolchainCheck: new ToolchainCheck({ limits, sanitize: settings.sanitize }, runner) };
  }
}

export async function withSession<Result>(
  options: SessionOptions,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const session = new Session(options);
  try {
    return await use(session);
  } finally {
    session.close();
  }
}
