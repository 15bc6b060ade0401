import { existsSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { commonPlaceholders, compile, fillIn, runCompiler, type CompileError, type Sources } from './compile.js';
import { SystemError } from '../system/error.js';
import type { Job, Limits } from './execution.js';
import type { Host } from './host.js';
import { localFiles, type MayUse } from './imports.js';
import { languageOf, type Language } from './languages.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { findOnPath, findToolchain, installationOf, isExecutable } from './toolchain.js';

/** A source file or executable, with the other files that it may use, or a shell command. */
export type ProgramSource = { readonly file: string; readonly mayUse?: MayUse } | { readonly command: string };

/** A program that is ready to run. */
export interface Program extends Job {
  readonly outOfMemory?: RegExp;
  readonly isCommand?: boolean;
}

const LARGEST_SOURCE = 8 * 2 ** 20;
const LARGEST_STACK_KB = 2 ** 20;

/** What any known runtime prints when memory runs out: an executable may have been written in any language. */
function anyOutOfMemory(languages: readonly Language[]): RegExp {
  return new RegExp(languages.flatMap(({ outOfMemory }) => outOfMemory ?? []).join('|'));
}

/** A compile error is only the program's fault if the same toolchain compiles an empty program. */
async function requireWorkingCompiler(sources: Sources, host: Host): Promise<void> {
  const { name, emptyProgram, extensions, tool } = sources.language;
  if (emptyProgram === undefined) return;
  const folder = createTemporaryFolder();
  const file = join(folder, `Empty${extensions[0]}`);
  writeFileSync(file, `${emptyProgram}\n`);
  const language = { ...sources.language, compileSeconds: undefined };
  const built = await runCompiler({ ...sources, language, files: [file] }, folder, host).finally(() =>
    removeTemporaryFolder(folder),
  );
  if (!('compileError' in built)) return;
  const advice = tool?.install ? `; ${tool.install}` : '';
  throw new SystemError(`cannot compile even an empty ${name} program (${built.compileError.split('\n')[0]})${advice}`);
}

/** Runtimes guard their own stack, and must give up a little before the system's limit, which is 8 MB on Windows. */
function stackKb(memoryMb: number): number {
  const system = process.platform === 'win32' ? 8 : process.platform === 'darwin' ? Math.min(memoryMb, 63) : memoryMb;
  return Math.min(Math.floor(system * 1000), LARGEST_STACK_KB);
}

async function prepareSource(
  file: string,
  language: Language,
  mayUse: MayUse | undefined,
  limits: Limits,
  host: Host,
): Promise<Program | CompileError> {
  const toolchain = findToolchain(language);
  if (statSync(file).size > LARGEST_SOURCE)
    return { compileError: `the source is larger than ${LARGEST_SOURCE / 2 ** 20} MiB` };
  const sources = { language, toolchain, files: localFiles(file, language, host.sandboxed ? mayUse : undefined) };
  const build = await compile(sources, host);
  if (typeof build !== 'string') {
    await requireWorkingCompiler(sources, host);
    return build;
  }
  const memoryMb = Math.max(Math.floor(limits.memoryMb), 8);
  const sizes = { memoryMb, youngMb: Math.ceil(memoryMb / 8), stackKb: stackKb(memoryMb) };
  return {
    argv: fillIn(language.run, { ...commonPlaceholders(sources, build), ...sizes }),
    limits: withAllowance(limits, language),
    sandbox: host.view([...toolchain.paths, ...sources.files, build]),
    outOfMemory: language.outOfMemory ? new RegExp(language.outOfMemory) : undefined,
  };
}

interface Interpreter {
  readonly path: string;
  /** What a sandbox must show for it to work. */
  readonly paths: readonly string[];
  /** The known language whose programs it runs, if any. */
  readonly language?: Language;
}

/** What a command's name stands for. Behind a name such as python3 it finds the real interpreter, not a shim. */
function interpreterNamed(name: string, languages: readonly Language[]): Interpreter | undefined {
  const path = findOnPath(name);
  if (path === undefined) return undefined;
  const language = languages.find(({ tool, run }) => tool?.commands.includes(name) && run[0] === '{located}');
  if (language?.tool) {
    const { located, paths } = findToolchain({ ...language, tool: { ...language.tool, commands: [name] } });
    return { path: located, paths, language };
  }
  const runtime = languages.find(({ run }) => run[0] === `{${name}}` || run[0].endsWith(`/${name}`));
  return { path, paths: installationOf(path), language: runtime };
}

/** A runtime's own memory is not charged to the program. */
function withAllowance(limits: Limits, language: Language | undefined): Limits {
  return { ...limits, memoryMb: limits.memoryMb + (language?.memoryAllowanceMb ?? 0) };
}

function wordsOf(command: string): string[] {
  return [...command.matchAll(/"([^"]*)"|'([^']*)'|([^\s;|&<>]+)/g)].map((match) => match[1] ?? match[2] ?? match[3]);
}

/** The existing files that the words of a shell command name. */
export function filesNamedIn(command: string): string[] {
  return wordsOf(command)
    .map((word) => resolve(word))
    .filter((path) => existsSync(path) && statSync(path).isFile());
}

function prepareCommand(command: string, limits: Limits, host: Host): Program {
  const words = wordsOf(command);
  if (words.length === 0) throw new SystemError('the command is empty');
  const common = { limits, cwd: process.cwd(), outOfMemory: anyOutOfMemory(host.languages), isCommand: true };
  if (process.platform === 'win32') return { ...common, argv: ['cmd.exe', '/d', '/c', ...words] };

  const first = /^\s*([\w.+-]+)(?=\s|$)/.exec(command);
  const interpreter = first ? interpreterNamed(first[1], host.languages) : undefined;
  const readable = [...(interpreter?.paths ?? []), ...filesNamedIn(command)];
  // Other names are left to the shell, whose built-ins may differ from the programs on PATH.
  const replaced = first && interpreter && (interpreter.language || host.sandboxed);
  // The interpreter goes in as $0, so that its path needs no quoting.
  const line = replaced ? [`"$0"${command.slice(first[0].length)}`, interpreter.path] : [command];
  return {
    ...common,
    argv: ['/bin/sh', '-c', ...line],
    limits: withAllowance(limits, interpreter?.language),
    sandbox: host.view(readable),
  };
}

/** Compiles a program if it needs that. What is not the program's own fault is thrown. */
export async function prepareProgram(
  source: ProgramSource,
  limits: Limits,
  host: Host,
): Promise<Program | CompileError> {
  if ('command' in source) return prepareCommand(source.command, limits, host);
  const file = realpathSync(source.file);
  const language = languageOf(host.languages, source.file);
  if (language) return prepareSource(file, language, source.mayUse, limits, host);
  if (!isExecutable(file)) {
    const extensions = host.languages
      .flatMap((known) => known.extensions)
      .toSorted()
      .join(' ');
    throw new SystemError(
      `cannot run ${source.file}: it is not executable, and its extension is none of ${extensions}`,
    );
  }
  const viaEnv =
    statSync(file).size > LARGEST_SOURCE
      ? null
      : /^#!\s*\/usr\/bin\/env +([\w.+-]+) *\n/.exec(readFileSync(file, 'latin1'));
  const interpreter = viaEnv ? interpreterNamed(viaEnv[1], host.languages) : undefined;
  if (viaEnv && !interpreter)
    throw new SystemError(`cannot run ${source.file}: ${viaEnv[1]} is not on PATH; install it`);
  return {
    argv: interpreter ? [interpreter.path, file] : [file],
    limits: withAllowance(limits, interpreter?.language),
    sandbox: host.view([file, ...(interpreter?.paths ?? [])]),
    outOfMemory: anyOutOfMemory(host.languages),
  };
}
