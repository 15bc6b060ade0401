// A program's failure to build, or to run at all, is a verdict only if its language's empty program works.
// That program is the languages table's own text, and holds nothing of any submission.
import { folderForPrograms } from '../system/cache/cache-folder.js';
import { SystemError } from '../system/system-error.js';
import { findCompilerErrorLine } from '../system/error-line.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { StartError } from './execute/job.js';
import { stderrTail } from './execute/outcome.js';
import { runAll, type Run } from './execute/run-all.js';
import type { Runner } from './execute/runner.js';
import { writeFixedProgram } from './fixed-program.js';
import type { Language } from './languages/languages.js';
import { prepareProgram, prepareSource, type FailedBuild, type Program, type ProgramOptions } from './program.js';
import type { ProgramSource } from './snapshot.js';
import { UnrunnableProgram } from './unrunnable-program.js';

type Stage = 'compile' | 'run';

interface ToolchainProblem {
  readonly cause: string;
  readonly remedy?: string;
}

/**
 * The empty program gets extra time: a runtime's start-up may take nearly all of a short limit, and machine load must
 * not then fail the check.
 */
const TIME_LIMIT_FACTOR = 2;
const REMEDIES: Record<string, string> = { 'time-limit': 'raise --time-limit', 'memory-limit': 'raise --memory-limit' };
const SANDBOX_REMEDY =
  'if it works outside the sandbox, name the folders that it needs with "tool.locate" in --languages';

/** Prepares and runs programs, and checks the toolchain when a program fails. Each check is made at most once. */
export class ToolchainCheck {
  private readonly options: ProgramOptions;
  private readonly runner: Runner;
  private readonly tried: Map<string, Promise<ToolchainProblem | undefined>> = new Map();

  constructor(options: ProgramOptions, runner: Runner) {
    this.options = options;
    this.runner = runner;
  }

  /** Compiles a program. Throws if a compile error is the toolchain's fault rather than the program's. */
  async prepare(source: ProgramSource, withoutHeader: boolean = false): Promise<Program | FailedBuild> {
    const program = await prepareProgram(source, { ...this.options, withoutHeader }, this.runner);
    if (!('compileError' in program)) return program;
    const { header, language, notes } = program;
    if (!header) return { ...program, notes: [...notes, ...(await this.check(language, 'compile'))] };
    if (header.isIntact()) {
      if (!(await this.tryOnce(language, 'compile', '#include <bits/stdc++.h>\n'))) return program;
      await this.check(language, 'compile');
      header.retire();
    }
    return this.prepare(source, true);
  }

  /**
   * Runs a program on each input. If every run fails, the toolchain is checked: this throws if the toolchain is at
   * fault, and returns a note if it cannot be checked.
   */
  async run(
    program: Program,
    inputs: readonly Uint8Array[],
    jobs: number,
    onRun: (index: number, run: Run) => void,
  ): Promise<string[]> {
    const { language, interpreter } = program;
    let hasRun = inputs.length === 0;
    try {
      await runAll(program, inputs, jobs, this.runner, (index, run) => {
        hasRun ||= !run.failure;
        onRun(index, run);
      });
    } catch (error) {
      if (!(error instanceof StartError)) throw error;
      const unchecked = language ? await this.check(language, 'run') : [];
      throw unchecked.length > 0 ? error : new UnrunnableProgram(error.message);
    }
    if (hasRun) return [];
    if (language) return this.check(language, 'run');
    return interpreter
      ? [`the judge could not check that ${interpreter} works here, as only its #! line names it`]
      : [];
  }

  /** Throws unless the empty program gets through this stage. Returns a note if there is no such program. */
  private async check(language: Language, stage: Stage): Promise<string[]> {
    const { name, emptyProgram, shebang } = language;
    if (emptyProgram === undefined)
      return [`the judge could not check that ${name} works here, as the language has no "emptyProgram"`];
    const problem = await this.tryOnce(language, stage);
    if (!problem) return [];
    const remedy = problem.remedy ?? this.findRemedy(language);
    const message = `cannot ${stage} even an empty ${name} program (${problem.cause})${remedy ? `; ${remedy}` : ''}`;
    throw shebang === undefined ? new SystemError(message) : new UnrunnableProgram(message);
  }

  private findRemedy({ tool }: Language): string | undefined {
    const { lowLimits, sandboxed } = this.runner;
    if (lowLimits.length > 0) return `raise your shell's ${lowLimits.join(' and ')}`;
    return [tool?.install, sandboxed && SANDBOX_REMEDY].filter(Boolean).join('; or ');
  }

  private async tryOnce(
    language: Language,
    stage: Stage,
    preamble: string = '',
  ): Promise<ToolchainProblem | undefined> {
    if (language.emptyProgram === undefined) return undefined;
    const key = JSON.stringify([language, stage, preamble]);
    const problem = this.tried.get(key) ?? this.try(language, stage, preamble + language.emptyProgram);
    this.tried.set(key, problem);
    return problem;
  }

  private async try(language: Language, stage: Stage, text: string): Promise<ToolchainProblem | undefined> {
    const { limits } = this.options;
    const options = {
      ...this.options,
      limits: { ...limits, cpuSeconds: TIME_LIMIT_FACTOR * limits.cpuSeconds },
      isToolchainCheck: true,
    };
    const folder = createTemporaryFolder(folderForPrograms());
    try {
      const program = await prepareSource(writeFixedProgram(folder, language, text), language, options, this.runner);
      if ('compileError' in program) return { cause: findCompilerErrorLine(program.compileError) };
      const runs: Run[] = [];
      if (stage === 'run') await runAll(program, [new Uint8Array()], 1, this.runner, (_, run) => runs.push(run));
      const failure = runs[0]?.failure;
      if (!failure) return undefined;
      return {
        cause: [failure.message, findCompilerErrorLine(stderrTail(runs[0]))].filter(Boolean).join(': '),
        remedy: REMEDIES[failure.verdict],
      };
    } catch (error) {
      if (error instanceof StartError) return { cause: error.message };
      throw error;
    } finally {
      removeTemporaryFolder(folder);
    }
  }
}
