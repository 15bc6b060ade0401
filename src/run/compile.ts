import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, join, resolve, sep } from 'node:path';
import { findBuild, hashFiles, publishBuild, startBuild } from './build-cache.js';
import { SystemError } from '../system/error.js';
import { textOf, type Limits } from './execution.js';
import type { Host } from './host.js';
import { parseDepfile } from './imports.js';
import { findJavaClasses } from './java.js';
import type { Language } from './languages.js';
import { failureOf } from './outcome.js';
import { packagePath } from '../system/package.js';
import { removeTemporaryFolder } from '../system/temporary.js';
import { sha256 } from '../system/hash.js';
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
        throw new SystemError(`the language's command has the unknown placeholder ${placeholder}`);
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

const bundlerScript = (): string => packagePath('dist', 'bundle-program.mjs');

/** The files that the bundler itself needs. */
function bundlerPaths(): string[] {
  const esbuild = createRequire(packagePath('package.json')).resolve('esbuild/package.json');
  const native = createRequire(esbuild).resolve(`@esbuild/${process.platform}-${process.arch}/package.json`);
  // The folder that Node searches may be a link to the real one.
  const searched = packagePath('node_modules', 'esbuild');
  return [bundlerScript(), searched, dirname(esbuild), dirname(native)];
}

function compileCommand({ compile: words = [], compileOn }: Language): string[] {
  return [...words, ...(compileOn?.[process.platform] ?? [])];
}

/** Compiles a program into the folder `build`, without the cache, and gives the files that were read. */
export async function runCompiler(
  sources: Sources,
  build: string,
  host: Host,
): Promise<readonly string[] | CompileError> {
  const { language, toolchain, files } = sources;
  if (!language.compile) return files;
  const template = compileCommand(language);
  const include = packagePath('judge', 'include');
  const depfile = join(build, 'files-read.d');
  const staged = language.javaClasses ? stageJava(files[0], build) : {};
  const argv = fillIn(template, {
    ...commonPlaceholders(sources, build),
    include,
    bundler: bundlerScript(),
    depfile,
    ...staged,
  });
  const cpuSeconds = language.compileSeconds ?? COMPILE_SECONDS;
  const limits: Limits = { cpuSeconds, memoryMb: 2048, outputBytes: 2 ** 20, scratchBytes: 2 ** 29 };
  const readable = [
    ...toolchain.paths,
    ...files,
    include,
    ...(template.includes('{bundler}') && host.sandboxed ? bundlerPaths() : []),
  ];
  const cwd = dirname(files[0]);
  const job = { argv, limits, cwd, sandbox: host.view(readable, [build]) };
  const run = await host.withExecutor(job, (execute) => execute(new Uint8Array()));

  const failure = failureOf(run, limits);
  if (failure) {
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
  return [...new Set([...files, ...regular])];
}

/** Compiles a program, or finds it in the cache, and gives the folder of the build. */
export async function compile(sources: Sources, host: Host): Promise<string | CompileError> {
  const { language, toolchain, files } = sources;
  const template = compileCommand(language);
  const inputs = template.includes('{bundler}') ? [...files, bundlerScript()] : files;
  const recipe = sha256(JSON.stringify([template, toolchain, host.sandboxed, hashFiles(inputs)]));
  const cached = findBuild(recipe);
  if (cached) return cached;

  const draft = startBuild();
  const result = await runCompiler(sources, draft.folder, host);
  if (!('compileError' in result)) return publishBuild(recipe, result, draft);
  removeTemporaryFolder(draft.folder);
  return result;
}
