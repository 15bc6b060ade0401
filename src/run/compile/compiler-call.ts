import { copyFileSync, existsSync, mkdirSync, readFileSync, statfsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, join } from 'node:path';
import { removeFile } from '../../system/remove.js';
import { withFileError, SystemError } from '../../system/system-error.js';
import { packagePath } from '../../system/package.js';
import { readText } from '../../system/read.js';
import { explainCompilerOutput } from '../causes.js';
import { textOf, type Limits } from '../execute/job.js';
import type { Runner } from '../execute/runner.js';
import { listCsharpProgram } from '../languages/csharp.js';
import { stageGoFiles, stageGoFolder } from '../languages/go.js';
import { parseDepfile } from '../languages/imports.js';
import { findJavaClasses } from '../languages/java.js';
import { requireSpace } from '../../system/write/disk-space.js';
import { findFailure } from '../execute/outcome.js';
import {
  commonPlaceholders,
  fillIn,
  fromMainFolder,
  headerFoldersOf,
  fillInVariables,
  type Project,
} from '../languages/placeholders.js';
import type { PrecompiledHeader } from './precompiled-header.js';
import { sourceFolderOf, restoreOriginalPaths } from '../snapshot.js';

/** A failed compile, with the compiler's output. toolchain-check.ts decides whether the program is to blame. */
export interface CompileError {
  readonly compileError: string;
  /** The precompiled header that was in use, if any. */
  readonly header?: PrecompiledHeader;
  /** Whether the command failed with no output, as a build tool does for a program that is not one of its projects. */
  readonly isSilent?: boolean;
}

/** The compiler's private cache for one program, and in `warm` the shared cache that its links lead to. */
export interface CompilerCache {
  readonly folder: string;
  readonly warm?: string;
}

/** One call of a compiler. */
export interface Compilation {
  readonly template: readonly string[];
  readonly linked: readonly string[];
  /** Whether to compile the .c files of a C++ program as C. */
  readonly compilesCAsC?: boolean;
  /** Whether the command finds the linked sources by itself, and so is given only the main file. */
  readonly findsOwnSources?: boolean;
  readonly cache?: CompilerCache;
  /** An empty folder for the compiler's results. */
  readonly build: string;
  /** The folder of a precompiled header, if one is to be used. */
  readonly precompiled?: string;
}

const DEFAULT_COMPILE_SECONDS = 30;
const SCRATCH_BYTES = 2 ** 29;
const MAX_EXCERPT_CHARS = 4000;
const CHARS_BEFORE_ERROR = 600;

export const bundlerScript = (): string => packagePath('dist', 'bundle-program.mjs');
export const writesDepfile = (template: readonly string[]): boolean =>
  template.some((arg) => arg.includes('{depfile}'));

/** The files that the bundler itself needs. */
function bundlerPaths(): string[] {
  const esbuild = createRequire(packagePath('package.json')).resolve('esbuild/package.json');
  const native = createRequire(esbuild).resolve(`@esbuild/${process.platform}-${process.arch}/package.json`);
  // The folders that Node searches may be links to the real ones, or lie behind one.
  const searched = ['esbuild', '@esbuild'].map((name) => packagePath('node_modules', name));
  return [bundlerScript(), ...searched, dirname(esbuild), dirname(native)];
}

/** Returns the path of a Java source, or of a copy that is named after its public class, as javac demands. */
function stageJavaSource(source: string, build: string): string {
  const name = `${findJavaClasses(readText(source)).publicClass?.slice(0, 60) ?? basename(source, extname(source))}.java`;
  if (name === basename(source)) return source;
  const staged = join(build, 'source', name);
  withFileError('copy the source to the temporary folder', () => {
    mkdirSync(dirname(staged), { recursive: true });
    copyFileSync(source, staged);
  });
  return staged;
}

/** Returns the start of a compiler's output or, if warnings fill the start, the stretch around its first error. */
function excerptOf(output: string): string {
  const firstError = output.search(/\berror\b/i);
  const start = firstError < MAX_EXCERPT_CHARS / 2 ? 0 : output.lastIndexOf('\n', firstError - CHARS_BEFORE_ERROR) + 1;
  const from = firstError - start < MAX_EXCERPT_CHARS / 2 ? start : firstError - CHARS_BEFORE_ERROR;
  return `${from > 0 ? '…\n' : ''}${output.slice(from, from + MAX_EXCERPT_CHARS)}${output.length > from + MAX_EXCERPT_CHARS ? '…' : ''}`;
}

/** A compiler that fails removes what it wrote, so a disk that was full may by now be only nearly full. */
function throwIfDiskFull(build: string, output: string): void {
  requireSpace(build);
  if (!/No space left on device|Disk quota exceeded|ENOSPC|not enough space/i.test(output)) return;
  const { bavail, bsize } = statfsSync(build);
  if (bavail * bsize < SCRATCH_BYTES)
    throw new SystemError(`cannot compile in ${dirname(dirname(build))}: the disk is full`);
}

/** Runs the compiler. On success, returns the files that it reports having read, with the paths as it wrote them. */
export async function runCompiler(
  project: Project,
  { template, linked, compilesCAsC, findsOwnSources, cache, build, precompiled }: Compilation,
  runner: Runner,
): Promise<readonly string[] | CompileError> {
  const { snapshot, language, toolchain } = project;
  const include = packagePath('judge', 'include');
  const scripts = packagePath('judge', 'scripts');
  const depfile = join(build, 'files-read.d');
  const originals = [snapshot.main, ...(findsOwnSources ? [] : linked)];
  const sources = originals.map((source) => {
    if (language.javaClasses) return stageJavaSource(source, build);
    return writesDepfile(template) ? fromMainFolder(snapshot, source) : source;
  });
  const values = {
    ...commonPlaceholders(project, build),
    source: sources[0],
    sources: [...new Set(sources)].flatMap((source) =>
      compilesCAsC ? ['-x', extname(source) === '.c' ? 'c' : 'c++', source] : source,
    ),
    goFolder: () => stageGoFolder(project, build),
    goPackage: () => stageGoFiles(project, originals, build),
    compilerCache: cache?.folder ?? `${snapshot.main}.cache`,
    scripts,
    csharpProgram: () => listCsharpProgram(project, originals),
    include,
    bundler: bundlerScript(),
    depfile,
    headerFolders: headerFoldersOf(snapshot),
    precompiled: precompiled === undefined ? [] : [precompiled],
  };
  const argv = fillIn(
    template.map((arg) => (arg === '{source}' ? '{sources}' : arg)),
    values,
  );
  const limits: Limits = {
    cpuSeconds: (project.isToolchainCheck ? undefined : language.compileSeconds) ?? DEFAULT_COMPILE_SECONDS,
    memoryMb: 2048,
    outputBytes: 2 ** 20,
    scratchBytes: SCRATCH_BYTES,
  };
  const bundler = template.includes('{bundler}') && runner.sandboxed ? bundlerPaths() : [];
  const readable = [
    ...toolchain.paths,
    include,
    scripts,
    ...values.precompiled,
    ...bundler,
    ...(cache?.warm ? [cache.warm] : []),
  ];
  const job = {
    argv,
    limits,
    cwd: dirname(snapshot.main),
    env: fillInVariables({ env: language.compileEnv }, values),
    readable,
    // Some compilers write beside the source, which is a private copy.
    writable: [sourceFolderOf(snapshot.folder), build, ...(cache ? [cache.folder] : [])],
  };
  const run = await runner.withExecutor(job, (execute) => execute(new Uint8Array()));

  const failure = findFailure(run, limits);
  if (failure) {
    const rawOutput = textOf(run.stdout) + textOf(run.stderr);
    throwIfDiskFull(build, rawOutput);
    const unstaged = language.javaClasses
      ? sources.reduce((text, source, at) => text.replaceAll(source, () => originals[at]), rawOutput)
      : rawOutput;
    const output = excerptOf(restoreOriginalPaths(unstaged, snapshot).trim());
    const isOrdinaryError = failure.verdict === 'runtime-error' && output !== '';
    const fullOutput = isOrdinaryError ? output : `${output}\nthe compiler was stopped: ${failure.message}`.trim();
    const compileError = project.isToolchainCheck
      ? fullOutput
      : explainCompilerOutput(fullOutput, project, runner.sandboxed);
    return { compileError, isSilent: output === '' };
  }
  // Free Pascal compiles a unit without an error, but makes no executable. If the compile command is at fault instead,
  // the toolchain check will show that.
  if (language.emptyProgram && language.run[0] === '{binary}' && !existsSync(fillIn(['{binary}'], values)[0]))
    return { compileError: `${basename(snapshot.main)} compiles, but is not a program` };
  const read = existsSync(depfile) ? parseDepfile(readFileSync(depfile, 'utf8')) : [];
  removeFile(depfile);
  return read;
}
