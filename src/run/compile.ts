import { mkdirSync, mkdtempSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { folderForPrograms } from '../system/cache.js';
import { attempt, SystemError } from '../system/error.js';
import { sha256 } from '../system/hash.js';
import { isWithin } from '../system/paths.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { restoreBuild, storeBuild, type FilesRead } from './build-cache.js';
import { bundlerScript, reportsWhatItReads, runCompiler, type Compilation, type CompileError } from './compiler.js';
import type { Host } from './host.js';
import { fromMainFolder, headerFoldersOf, type Project } from './placeholders.js';
import { precompiledHeaderFor } from './precompiled-header.js';
import { sourceFolderOf } from './snapshot.js';

export interface Build {
  readonly folder: string;
  /** The snapshot's hash, with that of any file around it that the compiler read. */
  readonly hash: string;
}

const newBuildFolder = (parent: string): string =>
  attempt(`make a folder in ${dirname(parent)}`, () => mkdtempSync(join(parent, 'build-')));

function compileCommand({ language }: Project, sanitize: boolean): string[] {
  const { compile: words = [], compileOn, sanitize: checks = [] } = language;
  return words.length === 0 ? [] : [...words, ...(compileOn?.[process.platform] ?? []), ...(sanitize ? checks : [])];
}

/** A compile error is only the program's fault if the same command compiles an empty program. */
async function requireWorkingCompiler(project: Project, template: readonly string[], host: Host): Promise<void> {
  const { name, emptyProgram, extensions, tool } = project.language;
  if (emptyProgram === undefined) return;
  const folder = createTemporaryFolder(folderForPrograms());
  try {
    const top = sourceFolderOf(folder);
    const main = join(top, `Empty${extensions[0]}`);
    attempt(`write in ${folder}`, () => {
      mkdirSync(top);
      writeFileSync(main, `${emptyProgram}\n`);
    });
    const snapshot = { ...project.snapshot, folder, top, main, files: [main] };
    const language = { ...project.language, compileSeconds: undefined };
    const built = await runCompiler(
      { ...project, snapshot, language },
      { template, linked: [], build: newBuildFolder(folder) },
      host,
    );
    if (!('compileError' in built)) return;
    const advice = tool?.install ? `; ${tool.install}` : '';
    throw new SystemError(
      `cannot compile even an empty ${name} program (${built.compileError.split('\n')[0]})${advice}`,
    );
  } finally {
    removeTemporaryFolder(folder);
  }
}

/** All of a folder's sources together, first. Failing that, a project may mix C with C++, or have a stray file in it. */
function waysToCompile(
  { snapshot: { main, linked } }: Project,
  template: readonly string[],
): Omit<Compilation, 'build'>[] {
  const mixes = extname(main) !== '.c' && linked.some((file) => extname(file) === '.c') && template.includes('-x');
  return [
    { template, linked },
    ...(mixes ? [{ template, linked, keepsC: true }] : []),
    ...(linked.length > 0 ? [{ template, linked: [] }] : []),
  ];
}

/** The files around the snapshot that a compiler read, or undefined if one was saved while it ran. */
function readAround({ snapshot }: Project, named: readonly string[], startedMs: number): FilesRead | undefined {
  const read: [string, string][] = [];
  for (const name of new Set(named)) {
    const path = resolve(dirname(snapshot.main), name);
    const stats = snapshot.files.includes(path) ? undefined : statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) continue;
    read.push([name, sha256(readFileSync(path))]);
    if (statSync(path).ctimeMs > startedMs) return undefined;
  }
  return read;
}

async function compileAfresh(
  project: Project,
  template: readonly string[],
  host: Host,
): Promise<{ folder: string; read: FilesRead | undefined } | CompileError> {
  let firstError: CompileError | undefined;
  for (const way of waysToCompile(project, template)) {
    const header = precompiledHeaderFor(project, way);
    let folder = newBuildFolder(project.snapshot.folder);
    // By the file system's clock, which may differ from the process's.
    const startedMs = statSync(folder).ctimeMs;
    let named = await runCompiler(project, { ...way, build: folder, precompiled: header?.folder }, host).catch(
      (error: unknown) => {
        if (header && !header.isIntact()) return { compileError: '' };
        throw error;
      },
    );
    if ('compileError' in named && header && !header.isIntact()) {
      folder = newBuildFolder(project.snapshot.folder);
      named = await runCompiler(project, { ...way, build: folder }, host);
    }
    if ('compileError' in named) firstError ??= named;
    else
      return {
        folder,
        read: readAround(
          project,
          named.filter((path) => !(header && isWithin(header.folder, path))),
          startedMs,
        ),
      };
  }
  await requireWorkingCompiler(project, template, host);
  return firstError as CompileError;
}

/** Compiles a snapshot, or copies its build from the cache, into a folder inside the snapshot's own. */
export async function compile(project: Project, sanitize: boolean, host: Host): Promise<Build | CompileError> {
  const { snapshot, toolchain } = project;
  const template = compileCommand(project, sanitize);
  const buildOf = (folder: string, read: FilesRead = []): Build => ({
    folder,
    hash:
      read.length === 0
        ? snapshot.hash
        : sha256(JSON.stringify([snapshot.hash, ...read.map(([, hash]) => hash).toSorted()])),
  });
  const empty = newBuildFolder(snapshot.folder);
  if (template.length === 0) return buildOf(empty);

  // Where files around it are within reach, only the compiler knows what went into a build. Given several
  // sources, it reports on the last alone.
  const isReusable = !snapshot.isOpen || (reportsWhatItReads(template) && snapshot.linked.length === 0);
  const bundler = template.includes('{bundler}') ? sha256(readFileSync(bundlerScript())) : null;
  const layout = [
    snapshot.isOpen,
    snapshot.linked.map((file) => fromMainFolder(snapshot, file)),
    headerFoldersOf(snapshot),
  ];
  const key = sha256(JSON.stringify([snapshot.hash, layout, template, toolchain, bundler, host.sandboxed]));
  const cached = isReusable ? restoreBuild(key, empty, dirname(snapshot.main)) : undefined;
  if (cached) return buildOf(empty, cached);

  const built = await compileAfresh(project, template, host);
  if ('compileError' in built) return built;
  if (isReusable && built.read) storeBuild(key, built.folder, built.read, snapshot.folder);
  return buildOf(built.folder, built.read);
}
