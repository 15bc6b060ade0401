import { readFileSync, statSync } from 'node:fs';
import { dirname, extname, isAbsolute, resolve, sep } from 'node:path';
import { sha256 } from '../../system/hash.js';
import { packageVersion } from '../../system/package.js';
import { isWithin, relativePosixPath } from '../../system/paths.js';
import { newBuildFolder, restoreBuild, storeBuild, type FilesRead, type BuildInputs } from './build-cache.js';
import { bundlerScript, writesDepfile, runCompiler, type Compilation, type CompileError } from './compiler-call.js';
import { openCompilerCache } from './compiler-cache.js';
import type { Runner } from '../execute/runner.js';
import { hasExtension } from '../languages/languages.js';
import { fromMainFolder, headerFoldersOf, type Project } from '../languages/placeholders.js';
import { precompiledHeaderFor } from './precompiled-header.js';
import { findProjectFile, restoreOriginalPaths } from '../snapshot.js';

export interface Build {
  readonly folder: string;
  /** The snapshot's hash, combined with the hashes of any nearby files that the compiler also read. */
  readonly hash: string;
  /** The sources that were linked with the main file, as POSIX paths relative to the submission's folder. */
  readonly linked: readonly string[];
}

function compileCommand({ language }: Project, sanitize: boolean): string[] {
  const { compile: args = [], compileOn, sanitize: sanitizerArgs = [] } = language;
  return args.length === 0
    ? []
    : [...args, ...(compileOn?.[process.platform] ?? []), ...(sanitize ? sanitizerArgs : [])];
}

/**
 * Hashes the files that a compiler read, except those of the snapshot and the toolchain. Returns undefined if any of
 * them was changed during the compile.
 */
function hashExtraInputs(
  { snapshot, toolchain }: Project,
  filesRead: readonly string[],
  startedMs: number,
): FilesRead | undefined {
  const read: [string, string][] = [];
  const isToolchainFile = (name: string): boolean =>
    isAbsolute(name) && toolchain.paths.some((path) => name.startsWith(path + sep));
  for (const name of new Set(filesRead)) {
    const path = resolve(dirname(snapshot.main), name);
    const stats =
      isToolchainFile(name) || snapshot.files.includes(path) ? undefined : statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) continue;
    read.push([name, sha256(readFileSync(path))]);
    if (statSync(path).ctimeMs > startedMs) return undefined;
  }
  return read;
}

interface Built {
  readonly folder: string;
  readonly linked: readonly string[];
  readonly read: FilesRead | undefined;
}

async function compileOnce(
  project: Project,
  compilation: Omit<Compilation, 'build'>,
  runner: Runner,
): Promise<Built | CompileError> {
  const header = project.withoutHeader ? undefined : precompiledHeaderFor(project, compilation);
  const folder = newBuildFolder(project.snapshot.folder);
  // The start is taken from the file system's clock, which may differ from the process's.
  const startedMs = statSync(folder).ctimeMs;
  const filesRead = await runCompiler(
    project,
    { ...compilation, build: folder, precompiled: header?.folder },
    runner,
  ).catch((error: unknown) => {
    if (header && !header.isIntact()) return { compileError: '' };
    throw error;
  });
  if ('compileError' in filesRead) return { ...filesRead, header };
  const linked = compilation.linked.map((file) => fromMainFolder(project.snapshot, file));
  const read = [...linked, ...filesRead].filter((path) => !(header && isWithin(header.folder, path)));
  return { folder, linked, read: hashExtraInputs(project, read, startedMs) };
}

/** Compiles a program. The .c files of a C++ program are tried as C++, and then as C. */
async function compileWithCFallback(
  project: Project,
  compilation: Omit<Compilation, 'build'>,
  runner: Runner,
): Promise<Built | CompileError> {
  const { template, linked } = compilation;
  const built = await compileOnce(project, compilation, runner);
  const mixesCAndCpp = extname(project.snapshot.main) !== '.c' && linked.some((file) => extname(file) === '.c');
  if (!('compileError' in built && mixesCAndCpp && template.includes('-x'))) return built;
  const asC = await compileOnce(project, { ...compilation, compilesCAsC: true }, runner);
  return 'compileError' in asC ? built : asC;
}

/**
 * Compiles the main file with its likely sources, then alone, and then with each fallback set of sources. A fallback
 * set that fails is tried again without its files that have errors.
 */
async function compileSources(
  project: Project,
  { template, cache }: Pick<Compilation, 'template' | 'cache'>,
  runner: Runner,
): Promise<Built | CompileError> {
  const { snapshot, language } = project;
  const tried = new Map<string, Built | CompileError>();
  const tryWith = async (linked: readonly string[]): Promise<Built | CompileError> => {
    const key = linked.toSorted().join('\0');
    const built = tried.get(key) ?? (await compileWithCFallback(project, { template, linked, cache }, runner));
    tried.set(key, built);
    return built;
  };
  const hasErrorIn = ({ compileError }: CompileError, file: string): boolean => {
    const start = restoreOriginalPaths(file, snapshot);
    return compileError
      .split('\n')
      .some((line) => line.startsWith(start) && /^(:[\d:]+|\([\d,]+\):) (fatal )?error/.test(line.slice(start.length)));
  };

  const first = await tryWith(snapshot.linked);
  if (!('compileError' in first)) return first;
  const alone = await tryWith([]);
  if (!('compileError' in alone)) return alone;
  // In Java and C#, a class that is not linked shows as an error in the main file.
  const mayLackSources =
    language.javaClasses || template.includes('{csharpProgram}') || !hasErrorIn(alone, snapshot.main);
  for (let sources of mayLackSources ? snapshot.fallbackLinkSets() : []) {
    while (sources.length > 0) {
      const built = await tryWith(sources);
      if (!('compileError' in built)) return built;
      const withoutErrors = sources.filter((file) => !hasErrorIn(built, file));
      sources = withoutErrors.length < sources.length ? withoutErrors : [];
    }
  }
  return { ...first, header: first.header ?? alone.header };
}

/** Returns the command of the language's own build tool, such as cargo, if the snapshot is a project for that tool. */
function findProjectCommand({ snapshot, language: { project } }: Project): readonly string[] | undefined {
  return project && (project.isOptional || findProjectFile(snapshot, project.file)) ? project.compile : undefined;
}

/** Tries the language's build tool first, which chooses the files itself. If that fails, tries the plain compiler. */
async function compileUncached(
  project: Project,
  template: readonly string[],
  runner: Runner,
): Promise<Built | CompileError> {
  const { snapshot, language } = project;
  const cache = await openCompilerCache(project, runner);
  const command = findProjectCommand(project);
  if (!command) return compileSources(project, { template, cache }, runner);
  const offered = [...snapshot.files, ...snapshot.beside].filter(
    (path) => path !== snapshot.main && hasExtension(path, language.extensions),
  );
  const byTool = await compileOnce(
    project,
    { template: command, linked: offered, cache, findsOwnSources: true },
    runner,
  );
  if (!('compileError' in byTool)) return byTool;
  const plain = await compileSources(project, { template, cache }, runner);
  return 'compileError' in plain && !byTool.isSilent ? byTool : plain;
}

/** Compiles a snapshot, or copies its build from the cache, into a folder inside the snapshot's own. */
export async function compile(project: Project, sanitize: boolean, runner: Runner): Promise<Build | CompileError> {
  const { snapshot, language, toolchain } = project;
  const template = compileCommand(project, sanitize);
  const buildOf = (folder: string, { read = [], linked = [] }: Partial<BuildInputs> = {}): Build => {
    // A library that is installed on this machine is no part of the program.
    const ownHashes = read
      .filter(([name]) => !isAbsolute(name) || isWithin(snapshot.folder, name))
      .map(([, hash]) => hash);
    return {
      folder,
      linked: linked.map((file) => relativePosixPath(snapshot.top, resolve(dirname(snapshot.main), file))),
      hash: ownHashes.length === 0 ? snapshot.hash : sha256(JSON.stringify([snapshot.hash, ...ownHashes.toSorted()])),
    };
  };
  const emptyFolder = newBuildFolder(snapshot.folder);
  if (template.length === 0) return buildOf(emptyFolder);

  // If a program can reach files outside its snapshot, only the compiler's depfile tells what went into the build.
  // Given several sources, the compiler's depfile covers only the last.
  const areInputsKnown =
    !snapshot.reachesNearbyFiles ||
    (writesDepfile(template) && snapshot.linked.length === 0 && !findProjectCommand(project));
  const isReusable = areInputsKnown && !project.isToolchainCheck;
  const bundler = template.includes('{bundler}') ? sha256(readFileSync(bundlerScript())) : null;
  const layout = [
    snapshot.reachesNearbyFiles,
    snapshot.linked.map((file) => fromMainFolder(snapshot, file)),
    headerFoldersOf(snapshot),
  ];
  // Another release of the judge may link other sources.
  const tools = [packageVersion(), template, language.project, language.compileEnv, toolchain, bundler];
  const key = sha256(JSON.stringify([snapshot.hash, layout, tools, runner.sandboxed]));
  const cached = isReusable ? restoreBuild(key, emptyFolder, dirname(snapshot.main)) : undefined;
  if (cached) return buildOf(emptyFolder, cached);

  const built = await compileUncached(project, template, runner);
  if ('compileError' in built) return built;
  if (isReusable && built.read && !(snapshot.reachesNearbyFiles && built.linked.length > 0))
    storeBuild(key, built.folder, { ...built, read: built.read }, snapshot.folder);
  return buildOf(built.folder, built);
}
