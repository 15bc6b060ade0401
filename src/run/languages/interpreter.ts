import type { Language } from './languages.js';
import { findOnPath, findToolchain, listInstallation } from './toolchain.js';

export interface Interpreter {
  readonly path: string;
  /** What a sandbox must show for it to work. */
  readonly paths: readonly string[];
  /** The known language whose programs it runs, if any. */
  readonly language?: Language;
}

/** What a command's name stands for. Behind a name such as python3 it finds the real interpreter, not a shim. */
export function interpreterNamed(name: string, languages: readonly Language[]): Interpreter | undefined {
  const path = findOnPath(name);
  if (path === undefined) return undefined;
  const language = languages.find(({ tool, run }) => tool?.commands.includes(name) && run[0] === '{located}');
  if (language?.tool) {
    const { located, paths } = findToolchain({ ...language, tool: { ...language.tool, commands: [name] } });
    return { path: located, paths, language };
  }
  const runtime = languages.find(({ run }) => run[0] === `{${name}}` || run[0].endsWith(`/${name}`));
  return { path, paths: listInstallation(path), language: runtime };
}

/** The interpreter that a script's #! line asks for, with its arguments; undefined if the file has no such line. */
export function shebangOf(start: string): { readonly command: string; readonly args: readonly string[] } | undefined {
  const words = /^#!(.*)/.exec(start)?.[1].trim().split(/\s+/);
  if (!words) return undefined;
  const [command = '', ...args] = words[0].endsWith('/env') ? words.slice(words[1] === '-S' ? 2 : 1) : words;
  // Any other use of env is left to env.
  return /^-|=/.test(command) ? { command: words[0], args: words.slice(1) } : { command, args };
}
