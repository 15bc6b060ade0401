import { availableParallelism } from 'node:os';
import { limitsOf, within } from '../problem/limits.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import type { Limits } from '../run/execute/execution.js';
import type { CompileError } from '../run/compile/compiler.js';
import type { Program } from '../run/program.js';
import type { ToldRun } from '../run/retell.js';
import type { ProgramSource } from '../run/snapshot.js';
import type { Host } from '../run/execute/host.js';
import type { KnownGood } from '../run/known-good.js';
import { loadLanguages, type Language } from '../run/languages/languages.js';
import type { RunOptions } from './options.js';

export interface SetupOptions extends RunOptions {
  /** Build C and C++ with sanitisers, and relax the limits. */
  readonly sanitize?: boolean;
}

/** What a program really gets on this machine. */
export interface Grants {
  /** Whether the launcher measures its CPU time and memory. */
  readonly isMeasured: boolean;
  readonly lowLimits: readonly string[];
}

interface Machine {
  readonly host: Host;
  readonly knownGood: KnownGood;
  readonly grants: Grants;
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
  private readonly hidden: string[];
  private readonly programs: WeakMap<ProgramSource, Promise<Program | CompileError>> = new WeakMap();
  private opened: Promise<Machine> | undefined;

  /** `hidden` names files and folders that a sandbox must not show. */
  constructor(options: SetupOptions, hidden: readonly string[]) {
    const { timeLimitSeconds: cpuSeconds, memoryLimitMb: memoryMb } = limitsOf(options);
    const { jobs = availableParallelism() } = options;
    this.limits = { cpuSeconds, memoryMb, outputBytes: MAX_FILE_BYTES, scratchBytes: SCRATCH_BYTES };
    this.jobs = Math.ceil(within('the number of jobs', jobs, MOST_JOBS));
    this.languages = loadLanguages(options.languages);
    this.sandboxed = options.sandbox ?? false;
    this.options = options;
    this.hidden = [...hidden];
  }

  /** More for a sandbox to hide. Call it before the first program is prepared. */
  hide(paths: readonly string[]): void {
    this.hidden.push(...paths);
  }

  /** Compiles a program if it needs that, once however often it is asked for. */
  prepare(source: ProgramSource): Promise<Program | CompileError> {
    const program = this.programs.get(source) ?? this.open().then(({ knownGood }) => knownGood.prepare(source));
    this.programs.set(source, program);
    return program;
  }

  /**
   * Runs a program on each input, and reports each run with what its messages say in the user's own terms.
   * If every run fails, it throws unless that is the program's own fault, and gives a note if that cannot be told.
   */
  async run(
    source: ProgramSource,
    program: Program,
    inputs: readonly string[],
    onRun: (at: number, run: ToldRun) => void,
  ): Promise<string[]> {
    const [{ runAll }, { retold }] = await Promise.all([
      import('../run/execute/run-all.js'),
      import('../run/retell.js'),
    ]);
    const { host, knownGood } = await this.open();
    const bytes = inputs.map((input) => Buffer.from(input));
    let hasRun = inputs.length === 0;
    await runAll(program, bytes, this.jobs, host, (at, run) => {
      hasRun ||= !run.failure;
      onRun(at, retold(run, source, this.options.sanitize ?? false));
    });
    return hasRun ? [] : knownGood.vouchFor(source, 'run');
  }

  /** Throws if programs cannot be run here as asked. */
  open(): Promise<Machine> {
    return (this.opened ??= this.findMachine());
  }

  private async findMachine(): Promise<Machine> {
    const [{ Host }, { findLowLimits }, { KnownGood }] = await Promise.all([
      import('../run/execute/host.js'),
      import('../run/execute/inherited-limits.js'),
      import('../run/known-good.js'),
    ]);
    const { languages, jobs, limits, hidden } = this;
    const { sandbox, sanitize, signal, onNotice } = this.options;
    const lowLimits = findLowLimits(limits);
    const host = new Host({ languages, jobs, sandbox: sandbox ? { hidden } : undefined, lowLimits, signal, onNotice });
    const isMeasured = host.open().path !== undefined;
    return { host, knownGood: new KnownGood({ limits, sanitize }, host), grants: { isMeasured, lowLimits } };
  }
}
