import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { causeOf, SystemError, unlessAbsent } from '../../system/system-error.js';
import type { Language, Tool } from './languages.js';

export interface Toolchain {
  /** The command as found on PATH. It may be a version manager's shim. */
  readonly tool: string;
  /** Where the tool says that it really lives. Using this keeps a shim's time off the contestant's clock. */
  readonly located: string;
  readonly version: string;
  /** What a sandbox must show for it to work. */
  readonly paths: readonly string[];
}

/** A language's compiler or interpreter is not installed, or does not answer. */
export class MissingTool extends SystemError {}

const PROBE_TIMEOUT_MS = 30_000;
const toolchains: WeakMap<Tool, Toolchain> = new WeakMap();

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findOnPath(command: string): string | undefined {
  const folders = /[/\\]/.test(command) ? ['.'] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = process.platform === 'win32' ? [`${command}.exe`, command] : [command];
  return folders.flatMap((folder) => names.map((name) => resolve(folder, name))).find(isExecutable);
}

/** An executable and the libraries that are usually installed beside it. */
export function listInstallation(executable: string): string[] {
  const real = realpathSync(executable);
  const beside = ['lib', 'lib64', 'libexec', 'include'].map((name) => join(dirname(dirname(real)), name));
  return [executable, real, ...beside.filter((folder) => existsSync(folder))];
}

/** The entries of /etc that are named after a tool, such as /etc/ghc or /etc/nim.cfg. */
function findSettings(command: string): string[] {
  const isNamedAfterIt = (name: string): boolean => name.split(/[-.]/)[0] === basename(command).split(/[-.]/)[0];
  const names = process.platform === 'linux' ? unlessAbsent(() => readdirSync('/etc'), []) : [];
  return names.filter(isNamedAfterIt).map((name) => join('/etc', name));
}

function ask(command: string, args: readonly string[]): string {
  // A version manager needs the user's variables. Java's options could stop it from answering, and programs never get them.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/JAVAC?_(TOOL_)?OPTIONS$/.test(name)));
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: PROBE_TIMEOUT_MS,
    // Otherwise a go.mod in the current folder could make Go download another version of itself.
    env: { ...env, GOTOOLCHAIN: 'local' },
  });
  if (error) throw error;
  if (status !== 0) throw new Error(stderr.trim().split('\n')[0] || `it ended with code ${status}`);
  return `${stdout}\n${stderr}`.replaceAll('\r', '');
}

function probe(tool: Tool, command: string): Toolchain {
  const answer = ask(command, tool.probe);
  const matches = tool.locate ? [...answer.matchAll(new RegExp(tool.locate, 'gm'))] : [];
  const paths = matches.map((match) => match[1]).filter((path) => existsSync(path));
  const version = tool.versionProbe ? ask(command, tool.versionProbe) : answer;
  const installed = paths.length > 0 ? paths.flatMap((path) => [path, realpathSync(path)]) : listInstallation(command);
  return {
    tool: command,
    located: paths[0] ?? command,
    version: tool.version ? (version.match(new RegExp(tool.version, 'm'))?.[0] ?? version) : version,
    paths: [...installed, ...findSettings(command)],
  };
}

/** The first of a language's commands that is installed and answers. Languages with no tool use this Node. */
export function findToolchain({ name, tool }: Language): Toolchain {
  const node = process.execPath;
  if (!tool) return { tool: node, located: node, version: process.version, paths: listInstallation(node) };
  const known = toolchains.get(tool);
  if (known) return known;
  let trouble = `${tool.commands.join(' or ')} is not on PATH`;
  for (const command of tool.commands.map(findOnPath)) {
    if (!command) continue;
    try {
      const toolchain = probe(tool, command);
      toolchains.set(tool, toolchain);
      return toolchain;
    } catch (error) {
      trouble = `${command} does not work (${causeOf(error)})`;
    }
  }
  throw new MissingTool(`cannot run ${name}: ${trouble}; ${tool.install ?? 'install it'}`);
}
