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
  /** The snapshot's hash, with that of any file around it that the compiler read. */
  readonly hash: string;
  /** The sources that were linked with the main file, by their paths with / inside the submission. */
  readonly linked: readonly string[];
}

function compileCommand({ language }: Project, sanitize: boolean): string[] {
  const { compile: words = [], compileOn, sanitize: checks = [] } = language;
  return words.length === 0 ? [] : [...words, ...(compileOn?.[process.platform] ?? []), ...(sanitize ? checks : [])];
}

/** The files that a compiler read, outside the snapshot and the system; or undefined if one was saved while it ran. */
function readAround(
  { snapshot, toolchain }: Project,
  named: readonly string[],
  startedMs: number,
): FilesRead | undefined {
  const read: [string, string][] = [];
  const isSystems = (name: string): boolean =>
    isAbsolute(name) && toolchain.paths.some((path) => name.startsWith(path + sep));
  for (const name of new Set(named)) {
    const path = resolve(dirname(snapshot.main), name);
    const stats =
      isSystems(name) || snapshot.files.includes(path) ? undefined : statSync(path, { throwIfNoEntry: false });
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
  way: Omit<Compilation, 'build'>,
  runner: Runner,
): Promise<Built | CompileError> {
  const header = project.withoutHeader ? undefined : precompiledHeaderFor(project, way);
  const folder = newBuildFolder(project.snapshot.folder);
  // By the file system's clock, which may differ from the process's.
  const startedMs = statSync(folder).ctimeMs;
  const named = await runCompiler(project, { ...way, build: folder, precompiled: header?.folder }, runner).catch(
    (error: unknown) => {
      if (header && !header.isIntact()) return { compileError: '' };
      throw error;
    },
  );
  if ('compileError' in named) return { ...named, header };
  const linked = way.linked.map((file) => fromMainFolder(project.snapshot, file));
  const read = [...linked, ...named].filter((path) => !(header && isWithin(header.folder, path)));
  return { folder, linked, read: readAround(project, read, startedMs) };
}

/** A C++ program's .c files are tried as C++, and then as C. */
async function compileWith(
  project: Project,
  way: Omit<Compilation, 'build'>,
  runner: Runner,
): Promise<Built | CompileError> {
  const { template, linked } = way;
  const built = await compileOnce(project, way, runner);
  const mixes = extname(project.snapshot.main) !== '.c' && linked.some((file) => extname(file) === '.c');
  if (!('compileError' in built && mixes && template.includes('-x'))) return built;
  const asC = await compileOnce(project, { ...way, keepsC: true }, runner);
  return 'compileError' in asC ? built : asC;
}

/** Tries the likely sources together, then the main file alone, and then each spare set, less the files with errors. */
async function compileSources(
  project: Project,
  { template, cache }: Pick<Compilation, 'template' | 'cache'>,
  runner: Runner,
): Promise<Built | CompileError> {
  const { snapshot, language } = project;
  const tried = new Map<string, Built | CompileError>();
  const tryWith = async (linked: readonly string[]): Promise<Built | CompileError> => {
    const key = linked.toSorted().join('\0');
    const built = tried.get(key) ?? (await compileWith(project, { template, linked, cache }, runner));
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
  const mayLackParts =
    language.javaClasses || template.includes('{csharpProgram}') || !hasErrorIn(alone, snapshot.main);
  for (let sources of mayLackParts ? snapshot.spare() : []) {
    while (sources.length > 0) {
      const built = await tryWith(sources);
      if (!('compileError' in built)) return built;
      const sound = sources.filter((file) => !hasErrorIn(built, file));
      sources = sound.length < sources.length ? sound : [];
    }
  }
  return { ...first, header: first.header ?? alone.header };
}

/** The command of the language's own build tool, if the snapshot is a project for it. */
function findProjectCommand({ snapshot, language: { project } }: Project): readonly string[] | undefined {
  return project && (project.isOptional || findProjectFile(snapshot, project.file)) ? project.compile : undefined;
}

/** Lets the language's build tool choose the files. Where it fails, the compiler may still build the program by itself. */
async function compileAfresh(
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
  const byTool = await compileOnce(project, { template: command, linked: offered, cache, isWhole: true }, runner);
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
    const own = read.filter(([name]) => !isAbsolute(name) || isWithin(snapshot.folder, name)).map(([, hash]) => hash);
    return {
      folder,
      linked: linked.map((file) => relativePosixPath(snapshot.top, resolve(dirname(snapshot.main), file))),
      hash: own.length === 0 ? snapshot.hash : sha256(JSON.stringify([snapshot.hash, ...own.toSorted()])),
    };
  };
  const empty = newBuildFolder(snapshot.folder);
  if (template.length === 0) return buildOf(empty);

  // Where files around it are within reach, only the compiler knows what went into a build. Given several
  // sources, it reports on the last alone.
  const isKnown =
    !snapshot.isOpen || (writesDepfile(template) && snapshot.linked.length === 0 && !findProjectCommand(project));
  const isReusable = isKnown && !project.isToolchainCheck;
  const bundler = template.includes('{bundler}') ? sha256(readFileSync(bundlerScript())) : null;
  const layout = [
    snapshot.isOpen,
    snapshot.linked.map((file) => fromMainFolder(snapshot, file)),
    headerFoldersOf(snapshot),
  ];
  // Another release of the judge may link other sources.
  const tools = [packageVersion(), template, language.project, language.compileEnv, toolchain, bundler];
  const key = sha256(JSON.stringify([snapshot.hash, layout, tools, runner.sandboxed]));
  const cached = isReusable ? restoreBuild(key, empty, dirname(snapshot.main)) : undefined;
  if (cached) return buildOf(empty, cached);

  const built = await compileAfresh(project, template, runner);
  if ('compileError' in built) return built;
  if (isReusable && built.read && !(snapshot.isOpen && built.linked.length > 0))
    storeBuild(key, built.folder, { ...built, read: built.read }, snapshot.folder);
  return buildOf(built.folder, built);
}
