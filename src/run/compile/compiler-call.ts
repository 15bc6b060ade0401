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

/** A compiler's words. toolchain-check.ts finds out whose fault they are. */
export interface CompileError {
  readonly compileError: string;
  /** The precompiled header that was in use, if any. */
  readonly header?: PrecompiledHeader;
  /** The command failed and said nothing. A build tool does that for a program which is not its to build. */
  readonly isSilent?: boolean;
}

/** The compiler's own cache for one program, and the shared one that its links lead to. */
export interface CompilerCache {
  readonly folder: string;
  readonly warm?: string;
}

/** One call of a compiler. */
export interface Compilation {
  readonly template: readonly string[];
  readonly linked: readonly string[];
  /** Compile the .c files of a C++ program as C. */
  readonly keepsC?: boolean;
  /** The command finds the linked sources by itself, so it is given the main file alone. */
  readonly isWhole?: boolean;
  readonly cache?: CompilerCache;
  /** An empty folder. */
  readonly build: string;
  /** The folder of a precompiled header, if one is to be used. */
  readonly precompiled?: string;
}

const COMPILE_SECONDS = 30;
const SCRATCH_BYTES = 2 ** 29;
const COMPILER_WORDS = 4000;
const WORDS_BEFORE_THE_ERROR = 600;

export const bundlerScript = (): string => packagePath('dist', 'bundle-program.mjs');
export const writesDepfile = (template: readonly string[]): boolean =>
  template.some((word) => word.includes('{depfile}'));

/** The files that the bundler itself needs. */
function bundlerPaths(): string[] {
  const esbuild = createRequire(packagePath('package.json')).resolve('esbuild/package.json');
  const native = createRequire(esbuild).resolve(`@esbuild/${process.platform}-${process.arch}/package.json`);
  // The folders that Node searches may be links to the real ones, or lie behind one.
  const searched = ['esbuild', '@esbuild'].map((name) => packagePath('node_modules', name));
  return [bundlerScript(), ...searched, dirname(esbuild), dirname(native)];
}

/** A Java source under the name of its public class, as javac demands. */
function properlyNamed(source: string, build: string): string {
  const name = `${findJavaClasses(readText(source)).publicClass?.slice(0, 60) ?? basename(source, extname(source))}.java`;
  if (name === basename(source)) return source;
  const staged = join(build, 'source', name);
  withFileError('copy the source to the temporary folder', () => {
    mkdirSync(dirname(staged), { recursive: true });
    copyFileSync(source, staged);
  });
  return staged;
}

/** The start of what a compiler said; or, where warnings fill that, the part with its first error. */
function excerptOf(words: string): string {
  const firstError = words.search(/\berror\b/i);
  const start = firstError < COMPILER_WORDS / 2 ? 0 : words.lastIndexOf('\n', firstError - WORDS_BEFORE_THE_ERROR) + 1;
  const from = firstError - start < COMPILER_WORDS / 2 ? start : firstError - WORDS_BEFORE_THE_ERROR;
  return `${from > 0 ? '…\n' : ''}${words.slice(from, from + COMPILER_WORDS)}${words.length > from + COMPILER_WORDS ? '…' : ''}`;
}

/** A compiler removes what it wrote when it fails, so the disk may only be nearly full by now. */
function requireRoom(build: string, words: string): void {
  requireSpace(build);
  if (!/No space left on device|Disk quota exceeded|ENOSPC|not enough space/i.test(words)) return;
  const { bavail, bsize } = statfsSync(build);
  if (bavail * bsize < SCRATCH_BYTES)
    throw new SystemError(`cannot compile in ${dirname(dirname(build))}: the disk is full`);
}

/** Runs the compiler, and gives the files that it says it read, as it names them. */
export async function runCompiler(
  project: Project,
  { template, linked, keepsC, isWhole, cache, build, precompiled }: Compilation,
  runner: Runner,
): Promise<readonly string[] | CompileError> {
  const { snapshot, language, toolchain } = project;
  const include = packagePath('judge', 'include');
  const scripts = packagePath('judge', 'scripts');
  const depfile = join(build, 'files-read.d');
  const originals = [snapshot.main, ...(isWhole ? [] : linked)];
  const sources = originals.map((source) => {
    if (language.javaClasses) return properlyNamed(source, build);
    return writesDepfile(template) ? fromMainFolder(snapshot, source) : source;
  });
  const values = {
    ...commonPlaceholders(project, build),
    source: sources[0],
    sources: [...new Set(sources)].flatMap((source) =>
      keepsC ? ['-x', extname(source) === '.c' ? 'c' : 'c++', source] : source,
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
    template.map((word) => (word === '{source}' ? '{sources}' : word)),
    values,
  );
  const limits: Limits = {
    cpuSeconds: (project.isToolchainCheck ? undefined : language.compileSeconds) ?? COMPILE_SECONDS,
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
    const said = textOf(run.stdout) + textOf(run.stderr);
    requireRoom(build, said);
    const unstaged = language.javaClasses
      ? sources.reduce((text, source, at) => text.replaceAll(source, () => originals[at]), said)
      : said;
    const words = excerptOf(restoreOriginalPaths(unstaged, snapshot).trim());
    const isOrdinary = failure.verdict === 'runtime-error' && words !== '';
    const all = isOrdinary ? words : `${words}\nthe compiler was stopped: ${failure.message}`.trim();
    const compileError = project.isToolchainCheck ? all : explainCompilerOutput(all, project, runner.sandboxed);
    return { compileError, isSilent: words === '' };
  }
  // Free Pascal compiles a unit without complaint. The empty program will show whether the command is at fault instead.
  if (language.emptyProgram && language.run[0] === '{binary}' && !existsSync(fillIn(['{binary}'], values)[0]))
    return { compileError: `${basename(snapshot.main)} compiles, but is not a program` };
  const read = existsSync(depfile) ? parseDepfile(readFileSync(depfile, 'utf8')) : [];
  removeFile(depfile);
  return read;
}
