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
  /** What a sandbox must show for it to work. */
  readonly paths: readonly string[];
  /** The known language whose programs it runs, if any. */
  readonly language?: Language;
  /** Whether it is a tool that the languages table names, and has answered that table's probe. */
  readonly isProbed?: boolean;
}

/** What a command's name stands for. Behind a name such as python3 it finds the real interpreter, not a shim. */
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
  const words = /^#!([^\0\r\n]{0,1024})/.exec(start)?.[1].trim().split(/\s+/);
  if (!words) return undefined;
  const [command = '', ...args] = words[0].endsWith('/env') ? words.slice(words[1] === '-S' ? 2 : 1) : words;
  // Any other use of env is left to env.
  return /^-|=/.test(command) ? { command: words[0], args: words.slice(1) } : { command, args };
}

/** How to start a script. Its #! line may name a path on its author's machine, so the name alone is tried too. */
export function findInterpreter(
  script: string,
  { toolchains, sandboxed }: Runner,
): (Interpreter & { args: readonly string[] }) | undefined {
  const shebang = shebangOf(textOf(readStart(script)));
  if (!shebang) return undefined;
  const { command, args } = shebang;
  // A sandbox shows the interpreter. So there a script must not be able to name any file, such as a classmate's program.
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
