import { copyFileSync, existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { removeFile } from '../system/remove.js';
import { withFileError, SystemError } from '../system/system-error.js';
import { isWithin } from '../system/paths.js';
import { readJson } from '../system/read.js';
import { compile } from './compile/compile.js';
import type { CompileError } from './compile/compiler-call.js';
import type { Job, Limits } from './execute/job.js';
import type { Runner } from './execute/runner.js';
import type { FailurePatterns } from './execute/outcome.js';
import { firstWord, requireSyntax, shellCommand, splitCommandLine } from './execute/shell.js';
import { confirmLanguage } from './compile/confirm-language.js';
import { findKnownCause } from './languages/known-causes.js';
import { chooseLanguage } from './languages/choose-language.js';
import { MAX_SOURCE_BYTES } from './languages/imports.js';
import { findInterpreter, interpreterNamed } from './languages/interpreter.js';
import type { Language } from './languages/languages.js';
import { commonPlaceholders, fillIn, fillInVariables } from './languages/placeholders.js';
import { listPythonProgram } from './languages/python.js';
import { isExecutable } from './languages/toolchain.js';
import { relaxLimits, SANITIZER_VARIABLES } from './sanitizer.js';
import { sourceFolderOf, type ProgramSource, type Snapshot } from './snapshot.js';
import { UnrunnableProgram } from './unrunnable-program.js';

/** A program that is ready to run. */
export interface Program extends Job, FailurePatterns {
  /** The hash of all the files that the program was made from; null for a command. */
  readonly hash: string | null;
  /** The sources that were linked with the main file, as in `Build`. */
  readonly linked?: readonly string[];
  readonly notes?: readonly string[];
  /** The language of a source file. A script has `interpreter` instead, and an executable has neither. */
  readonly language?: Language;
  readonly interpreter?: string;
}

export interface FailedBuild extends CompileError {
  readonly language: Language;
  readonly notes: readonly string[];
}

export interface ProgramOptions {
  readonly limits: Limits;
  readonly sanitize?: boolean;
  /** Whether to compile without the precompiled header. */
  readonly withoutHeader?: boolean;
  /** Whether this is the judge's own toolchain check, which skips the build cache and ignores `compileSeconds`. */
  readonly isToolchainCheck?: boolean;
}

const MAX_STACK_KB = 2 ** 20;

/** Combines the failure patterns of several languages, since an executable may have been written in any of them. */
function gatherFailurePatterns(languages: readonly Language[]): FailurePatterns {
  const anyOf = (key: 'outOfMemory' | 'threadCrash'): RegExp | undefined => {
    const patterns = languages.flatMap((language) => language[key] ?? []);
    return patterns.length > 0 ? new RegExp(patterns.join('|'), 'm') : undefined;
  };
  return { outOfMemory: anyOf('outOfMemory'), threadCrash: anyOf('threadCrash') };
}

/**
 * The stack size to give a runtime. A runtime guards its own stack, and must stop a little before the system's limit,
 * which is 8 MB on Windows.
 */
function stackKb(memoryMb: number): number {
  const byPlatform: Record<string, number> = { win32: 8, darwin: Math.min(memoryMb, 63) };
  const systemMb = byPlatform[process.platform] ?? memoryMb;
  return Math.min(Math.floor(systemMb * 1000), MAX_STACK_KB);
}

/** A runtime's own memory is not charged to the program. */
function withRuntimeMemory(limits: Limits, language: Language | undefined): Limits {
  return { ...limits, memoryMb: limits.memoryMb + (language?.memoryAllowanceMb ?? 0) };
}

/** Throws if the program is on a disk that is mounted noexec, where it can be written but not started. */
function requireStartable(argv: readonly string[], { folder }: Snapshot): readonly string[] {
  if (!isWithin(folder, argv[0]) || !existsSync(argv[0]) || isExecutable(argv[0])) return argv;
  throw new SystemError(
    `programs cannot be run from ${dirname(folder)}; set TMPDIR to a folder on a disk that is not mounted noexec`,
  );
}

/** Puts bundled JavaScript beside its main file, where it looks for its data. */
function placeBundle({ main }: Snapshot, build: string): string {
  const { type } = readJson(join(build, 'package.json')) as { type: string };
  const bundle = join(dirname(main), `.bundle.${type === 'module' ? 'mjs' : 'cjs'}`);
  withFileError('copy the build to the temporary folder', () => {
    // A file of that name could be a link to one of the user's own files, which the copy would overwrite.
    removeFile(bundle);
    copyFileSync(join(build, 'main.js'), bundle);
  });
  return bundle;
}

export async function prepareSource(
  snapshot: Snapshot,
  language: Language,
  { limits, sanitize = false, withoutHeader, isToolchainCheck }: ProgramOptions,
  runner: Runner,
): Promise<Program | CompileError> {
  const toolchain = runner.toolchains.find(language);
  if (statSync(snapshot.main).size > MAX_SOURCE_BYTES)
    return { compileError: `the source is larger than ${MAX_SOURCE_BYTES / 2 ** 20} MiB` };
  const project = { snapshot, language, toolchain, withoutHeader, isToolchainCheck };
  const build = await compile(project, sanitize, runner);
  if ('compileError' in build) return build;
  const memoryMb = Math.max(Math.floor(limits.memoryMb), 8);
  const isBundled = language.compile?.includes('{bundler}');
  const values = {
    ...commonPlaceholders(project, build.folder),
    memoryMb,
    youngMb: Math.ceil(memoryMb / 8),
    stackKb: stackKb(memoryMb),
    pythonProgram: () => listPythonProgram(project),
    bundle: () => (isBundled ? placeBundle(snapshot, build.folder) : join(build.folder, 'main.js')),
  };
  return {
    argv: requireStartable(fillIn(language.run, values), snapshot),
    limits: sanitize ? relaxLimits(limits) : withRuntimeMemory(limits, language),
    env: { ...fillInVariables(language, values), ...(sanitize && SANITIZER_VARIABLES) },
    files: snapshot.dataFolder,
    readable: [...toolchain.paths, sourceFolderOf(snapshot.folder), build.folder],
    tool: toolchain.located,
    ...gatherFailurePatterns([language]),
    hash: build.hash,
    linked: build.linked,
  };
}

function prepareExecutable(snapshot: Snapshot, limits: Limits, runner: Runner): Program {
  const interpreter = findInterpreter(snapshot.main, runner);
  return {
    argv: interpreter
      ? [interpreter.path, ...interpreter.args, snapshot.main]
      : requireStartable([snapshot.main], snapshot),
    limits: withRuntimeMemory(limits, interpreter?.language),
    env: fillInVariables({}, {}),
    files: snapshot.dataFolder,
    readable: [sourceFolderOf(snapshot.folder), ...(interpreter?.paths ?? [])],
    interpreter: interpreter && basename(interpreter.path),
    tool: interpreter?.isProbed ? interpreter.path : undefined,
    ...gatherFailurePatterns(runner.toolchains.languages),
    hash: snapshot.hash,
  };
}

/** The existing files that the arguments of a shell command name. */
export function filesNamedIn(command: string): string[] {
  return splitCommandLine(command)
    .map((arg) => resolve(arg))
    .filter((path) => existsSync(path) && statSync(path).isFile());
}

async function prepareCommand(command: string, limits: Limits, runner: Runner): Promise<Program> {
  await requireSyntax(command, runner);
  const name = firstWord(command);
  const interpreter = name === undefined ? undefined : interpreterNamed(name, runner.toolchains);
  // Other names are left to the shell, whose built-ins may differ from the programs on PATH.
  const isReplaced = interpreter && (interpreter.language || runner.sandboxed);
  return {
    ...shellCommand(command, isReplaced ? interpreter.path : undefined),
    limits: withRuntimeMemory(limits, interpreter?.language),
    env: fillInVariables({}, {}),
    readable: [...(interpreter?.paths ?? []), ...filesNamedIn(command)],
    ...gatherFailurePatterns(runner.toolchains.languages),
    hash: null,
  };
}

/** Makes a program ready to run, compiling it if needed. A compile error is returned, and other faults are thrown. */
export async function prepareProgram(
  source: ProgramSource,
  options: ProgramOptions,
  runner: Runner,
): Promise<Program | FailedBuild> {
  const { language, notes = [] } = 'command' in source ? {} : await confirmLanguage(source, runner);
  if (options.sanitize && !language?.sanitize)
    throw new UnrunnableProgram('--sanitize needs the source of a C or C++ program');
  if ('command' in source) return prepareCommand(source.command, options.limits, runner);
  if (!language) return prepareExecutable(source, options.limits, runner);
  const program = await prepareSource(source, language, options, runner);
  const knownCause = 'compileError' in program ? undefined : findKnownCause([language], 'built', '', source);
  return { ...program, language, notes: knownCause ? [...notes, knownCause.message] : notes };
}

/** Returns a value that identifies the tools on which the results of the program at `main` depend. */
export function identifyTools(main: string, runner: Runner): unknown {
  const { language } = chooseLanguage(runner.toolchains, main);
  if (language) return [language, runner.toolchains.find(language)];
  const interpreter = findInterpreter(main, runner);
  return interpreter && [interpreter.path, statSync(interpreter.path).mtimeMs];
}
