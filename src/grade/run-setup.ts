import { availableParallelism } from 'node:os';
import { limitsOf, within } from '../problem/limits.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import type { Limits } from '../run/execute/execution.js';
import type { CompileError } from '../run/compile/compiler.js';
import type { Program } from '../run/program.js';
import type { ToldRun } from '../run/retell.js';
import type { ProgramSource } from '../run/snapshot.js';
import type { Host } from '../run/execute/host.js';
import { loadLanguages, type Language } from '../run/languages/languages.js';
import type { RunOptions } from './options.js';

export interface SetupOptions extends RunOptions {
  /** Build C and C++ with sanitisers, and relax the limits. */
  readonly sanitize?: boolean;
}

const SCRATCH_BYTES = 64 * 2 ** 20;
const MOST_JOBS = 1024;

/** The limits and the machine for a run. Nothing that starts programs is loaded until one is to be run. */
export class RunSetup {
  readonly limits: Limits;
  readonly jobs: number;
  readonly languages: readonly Language[];
  readonly sandboxed: boolean;
  private readonly options: SetupOptions;
  private readonly hidden: readonly string[];
  private readonly programs: WeakMap<ProgramSource, Promise<Program | CompileError>> = new WeakMap();
  private opened: Promise<Host> | undefined;

  /** `hidden` names folders that a sandbox must not show. */
  constructor(options: SetupOptions, hidden: readonly string[]) {
    const { timeLimitSeconds: cpuSeconds, memoryLimitMb: memoryMb } = limitsOf(options);
    const { jobs = availableParallelism() } = options;
    this.limits = { cpuSeconds, memoryMb, outputBytes: MAX_FILE_BYTES, scratchBytes: SCRATCH_BYTES };
    this.jobs = Math.ceil(within('the number of jobs', jobs, MOST_JOBS));
    this.languages = loadLanguages(options.languages);
    this.sandboxed = options.sandbox ?? false;
    this.options = options;
    this.hidden = hidden;
  }

  /** Compiles a program if it needs that, once however often it is asked for. */
  prepare(source: ProgramSource): Promise<Program | CompileError> {
    const compile = async (): Promise<Program | CompileError> => {
      const { prepareProgram } = await import('../run/program.js');
      return prepareProgram(source, { limits: this.limits, sanitize: this.options.sanitize }, await this.host());
    };
    const program = this.programs.get(source) ?? compile();
    this.programs.set(source, program);
    return program;
  }

  /** Runs a program on each input, and reports each run with what its messages say in the user's own terms. */
  async run(
    source: ProgramSource,
    program: Program,
    inputs: readonly string[],
    onRun: (at: number, run: ToldRun) => void,
  ): Promise<void> {
    const [{ runAll }, { retold }] = await Promise.all([
      import('../run/execute/run-all.js'),
      import('../run/retell.js'),
    ]);
    const bytes = inputs.map((input) => Buffer.from(input));
    await runAll(program, bytes, this.jobs, await this.host(), (at, run) =>
      onRun(at, retold(run, source, this.options.sanitize ?? false)),
    );
  }

  /** Throws if programs cannot be run here as asked. */
  host(): Promise<Host> {
    const { sandbox, signal, onNotice } = this.options;
    return (this.opened ??= import('../run/execute/host.js').then(({ Host }) => {
      const host = new Host({
        languages: this.languages,
        jobs: this.jobs,
        sandbox: sandbox ? { hidden: this.hidden } : undefined,
        signal,
        onNotice,
      });
      host.open();
      return host;
    }));
  }
}
