import { existsSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { readStart } from '../../system/read.js';
import { textOf } from '../execute/job.js';
import type { Runner } from '../execute/runner.js';
import { UnrunnableProgram } from '../unrunnable-program.js';
import type { Language } from './languages.js';
import { listInstallation, MissingTool, type Toolchains } from './toolchain.js';

export interface Interpreter {
  readonly path: string;
  /** The paths that a sandbox must expose for the interpreter to work. */
  readonly paths: readonly string[];
  /** The known language whose programs it runs, if any. */
  readonly language?: Language;
  /** Whether the languages table names this interpreter, and it has answered the table's probe. */
  readonly isProbed?: boolean;
}

/** Resolves a command's name. For a name such as python3, it finds the real interpreter behind any shim. */
export function interpreterNamed(name: string, toolchains: Toolchains): Interpreter | undefined {
  const { languages } = toolchains;
  const path = toolchains.findCommand(name);
  if (path === undefined) return undefined;
  const language = languages.find(({ tool, run }) => tool?.commands.includes(name) && run[0] === '{located}');
  if (language?.tool) {
    const { located, paths } = toolchains.find({ ...language, tool: { ...language.tool, commands: [name] } });
    return { path: located, paths, language, isProbed: true };
  }
  const runtime = languages.find(({ run }) => run[0] === `{${name}}` || run[0].endsWith(`/${name}`));
  return { path, paths: listInstallation(path), language: runtime };
}

/** The interpreter that a script's #! line asks for, with its arguments; undefined if the file has no such line. */
function shebangOf(start: string): { readonly command: string; readonly args: readonly string[] } | undefined {
  // As in the kernel, a NUL ends the line, and a long one is cut short.
  const fields = /^#!([^\0\r\n]{0,1024})/.exec(start)?.[1].trim().split(/\s+/);
  if (!fields) return undefined;
  const [command = '', ...args] = fields[0].endsWith('/env') ? fields.slice(fields[1] === '-S' ? 2 : 1) : fields;
  // If env is given options or variables, env itself is run as the interpreter.
  return /^-|=/.test(command) ? { command: fields[0], args: fields.slice(1) } : { command, args };
}

/**
 * Returns a script's interpreter. The #! line may name a path on its author's machine, so the bare name is tried too.
 */
export function findInterpreter(
  script: string,
  { toolchains, sandboxed }: Runner,
): (Interpreter & { args: readonly string[] }) | undefined {
  const shebang = shebangOf(textOf(readStart(script)));
  if (!shebang) return undefined;
  const { command, args } = shebang;
  // A sandbox exposes the interpreter's file. So in a sandbox a script must not be able to name an arbitrary file, such
  // as a classmate's program.
  const takesPath = isAbsolute(command) && (!sandboxed || toolchains.isOnPath(command)) && existsSync(command);
  const name = takesPath ? command : basename(command);
  let interpreter: Interpreter | undefined;
  try {
    interpreter =
      interpreterNamed(name, toolchains) ?? (name === 'python' ? interpreterNamed('python3', toolchains) : undefined);
  } catch (error) {
    throw error instanceof MissingTool ? new UnrunnableProgram(error.message) : error;
  }
  if (interpreter) return { ...interpreter, args };
  throw new UnrunnableProgram(`cannot run ${basename(script)}: its interpreter ${name} is not on PATH; install it`);
}
