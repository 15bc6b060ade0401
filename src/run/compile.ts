import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, join, resolve, sep } from 'node:path';
import { findBuild, hashFiles, publishBuild, startBuild } from './build-cache.js';
import { RunError } from './error.js';
import { textOf, type Limits } from './execution.js';
import type { Host } from './host.js';
import { parseDepfile } from './imports.js';
import { findJavaClasses } from './java.js';
import type { Language } from './languages.js';
import { failureOf } from './outcome.js';
import { packagePath, removeTemporaryFolder } from './places.js';
import { sha256 } from './store.js';
import type { Toolchain } from './toolchain.js';

/** A program's own fault: its compiler's words. */
export interface CompileError {
  readonly compileError: string;
}

export interface Sources {
  readonly language: Language;
  readonly toolchain: Toolchain;
  /** The main file, then those that it imports. */
  readonly files: readonly string[];
}

type Placeholders = Readonly<Record<string, string | number>>;

const COMPILE_SECONDS = 30;
const COMPILER_WORDS = 4000;

export function fillIn(words: readonly string[], values: Placeholders): string[] {
  return words.map((word) =>
    word.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
      if (!Object.hasOwn(values, name))
        throw new RunError(`the language's command has the unknown placeholder ${placeholder}`);
      return String(values[name]);
    }),
  );
}

/** The placeholders that both the compile and the run command may use. */
export function commonPlaceholders({ language, toolchain, files: [source] }: Sources, build: string): Placeholders {
  const binary = join(build, process.platform === 'win32' ? 'program.exe' : 'program');
  const values = { tool: toolchain.tool, located: toolchain.located, node: process.execPath, source, build, binary };
  if (!language.javaClasses) return values;
  return {
    ...values,
    mainClass: findJavaClasses(readFileSync(source, 'utf8')).mainClass ?? basename(source, extname(source)),
  };
}

/** Copies a Java source to a file named after its public class, as javac demands. */
function stageJava(source: string, build: string): Placeholders {
  const text = new TextDecoder().decode(readFileSync(source));
  const { publicClass, packageName } = findJavaClasses(text);
  const staged = join(
    build,
    'source',
    publicClass ? `${publicClass.slice(0, 60)}.java` : `${basename(source, extname(source))}.java`,
  );
  mkdirSync(dirname(staged));
  writeFileSync(staged, text);
  const packageFolders = packageName ? sep + packageName.replaceAll('.', sep) : '';
  const folder = dirname(source);
  return {
    source: staged,
    sourceRoot: folder.endsWith(packageFolders) ? folder.slice(0, folder.length - packageFolders.length) : folder,
  };
}

/** The files that the bundler itself needs. */
function bundlerPaths(): string[] {
  const esbuild = createRequire(packagePath('package.json')).resolve('esbuild/package.json');
  const native = createRequire(esbuild).resolve(`@esbuild/${process.platform}-${process.arch}/package.json`);
  // The folder that Node searches may be a link to the real one.
  const searched = packagePath('node_modules', 'esbuild');
  return [packagePath('dist', 'bundle-program.mjs'), searched, dirname(esbuild), dirname(native)];
}

/** Compiles a program, or finds it in the cache, and gives the folder of the build. */
export async function compile(sources: Sources, host: Host): Promise<string | CompileError> {
  const { language, toolchain, files } = sources;
  const template = [...(language.compile ?? []), ...(language.compileOn?.[process.platform] ?? [])];
  const include = packagePath('judge', 'include');
  const bundler = packagePath('dist', 'bundle-program.mjs');
  const bundles = template.includes('{bundler}');
  const recipe = sha256(
    JSON.stringify([template, toolchain, host.sandboxed, hashFiles(bundles ? [...files, bundler] : files)]),
  );
  const cached = findBuild(recipe);
  if (cached) return cached;

  const draft = startBuild();
  if (!language.compile) return publishBuild(recipe, files, draft);
  const depfile = join(draft.folder, 'files-read.d');
  const staged = language.javaClasses ? stageJava(files[0], draft.folder) : {};
  const argv = fillIn(template, { ...commonPlaceholders(sources, draft.folder), include, bundler, depfile, ...staged });
  const cpuSeconds = language.compileSeconds ?? COMPILE_SECONDS;
  const limits: Limits = { cpuSeconds, memoryMb: 2048, outputBytes: 2 ** 20, scratchBytes: 2 ** 29 };
  const readable = [...toolchain.paths, ...files, include, ...(bundles && host.sandboxed ? bundlerPaths() : [])];
  const cwd = dirname(files[0]);
  const job = { argv, limits, cwd, sandbox: host.view(readable, [draft.folder]) };
  const run = await host.withExecutor(job, (execute) => execute(new Uint8Array()));

  const failure = failureOf(run, limits);
  if (failure) {
    removeTemporaryFolder(draft.folder);
    const said = textOf(run.stdout) + textOf(run.stderr);
    const words = said.replaceAll(String(staged.source ?? files[0]), basename(files[0])).trim();
    if (failure.verdict !== 'runtime-error' || words === '')
      return { compileError: `the compiler was stopped: ${failure.message}` };
    return { compileError: words.length > COMPILER_WORDS ? `${words.slice(0, COMPILER_WORDS)}…` : words };
  }
  const reported = existsSync(depfile)
    ? parseDepfile(readFileSync(depfile, 'utf8')).map((file) => resolve(cwd, file))
    : [];
  rmSync(depfile, { force: true });
  const regular = reported.filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  return publishBuild(recipe, [...new Set([...files, ...regular])], draft);
}
