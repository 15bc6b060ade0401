import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { describeError, SystemError, unlessAbsent } from '../../system/system-error.js';
import { ROOT_FOLDER, runTool } from '../execute/processes.js';
import type { Language, Tool } from './languages.js';

export interface Toolchain {
  /** The command as found on PATH. It may be a version manager's shim. */
  readonly tool: string;
  /** The tool's real path, as its probe reports it. Running this path keeps a shim's time out of the program's time. */
  readonly located: string;
  readonly version: string;
  /** The paths that a sandbox must expose for the toolchain to work. */
  readonly paths: readonly string[];
}

/** A language's compiler or interpreter is not installed, or does not answer. */
export class MissingTool extends SystemError {}

const PROBE_TIMEOUT_MS = 30_000;

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function listPathFolders(cwd: string): string[] {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => resolve(cwd, folder));
}

/** Finds a command as a shell in the folder `cwd` would. A relative path is resolved from `process.cwd()`. */
export function findOnPath(command: string, cwd: string = ROOT_FOLDER): string | undefined {
  const folders = basename(command) === command ? listPathFolders(cwd) : ['.'];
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

function ask(command: string, args: readonly string[], cwd: string): string {
  // The probe keeps the user's variables, which a version manager needs. Java's options are dropped: they could make
  // the probe fail, and programs never get them.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/JAVAC?_(TOOL_)?OPTIONS$/.test(name)));
  const { error, status, stdout, stderr } = runTool([command, ...args], {
    cwd,
    timeoutMs: PROBE_TIMEOUT_MS,
    // Otherwise a go.mod in the current folder could make Go download another version of itself.
    env: { ...env, GOTOOLCHAIN: 'local' },
  });
  if (error) throw error;
  if (status !== 0) throw new Error(stderr.trim().split('\n')[0] || `it ended with code ${status}`);
  return `${stdout}\n${stderr}`.replaceAll('\r', '');
}

/** How the tools of a machine are found and probed. */
export interface ToolAccess {
  findCommand(command: string, cwd: string): string | undefined;
  /** Returns all that a command prints, and throws if it fails. */
  ask(command: string, args: readonly string[], cwd: string): string;
}

export const installedTools: ToolAccess = { findCommand: findOnPath, ask };

function probe(tool: Tool, command: string, cwd: string, access: ToolAccess): Toolchain {
  const answer = access.ask(command, tool.probe, cwd);
  const matches = tool.locate ? [...answer.matchAll(new RegExp(tool.locate, 'gm'))] : [];
  const paths = matches.map((match) => match[1]).filter((path) => existsSync(path));
  const version = tool.versionProbe ? access.ask(command, tool.versionProbe, cwd) : answer;
  const installed = paths.length > 0 ? paths.flatMap((path) => [path, realpathSync(path)]) : listInstallation(command);
  return {
    tool: command,
    located: paths[0] ?? command,
    version: tool.version ? (version.match(new RegExp(tool.version, 'm'))?.[0] ?? version) : version,
    paths: [...installed, ...findSettings(command)],
  };
}

/** The languages of one run, and the tools that this machine has for them. It probes each tool once. */
export class Toolchains {
  readonly languages: readonly Language[];
  /** Where tools are looked for and probed. The current folder may be a submission's, so a sandboxed run avoids it. */
  private readonly cwd: string;
  private readonly access: ToolAccess;
  private readonly found: Map<string, Toolchain> = new Map();

  constructor(languages: readonly Language[], sandboxed: boolean, access: ToolAccess) {
    this.access = access;
    this.languages = languages;
    this.cwd = sandboxed ? ROOT_FOLDER : process.cwd();
  }

  findCommand(command: string): string | undefined {
    return this.access.findCommand(command, this.cwd);
  }

  isOnPath(executable: string): boolean {
    return listPathFolders(this.cwd).includes(dirname(executable));
  }

  /** Returns the toolchain of the first of a language's commands that works. A language with no tool uses this Node. */
  find({ name, tool }: Language): Toolchain {
    const node = process.execPath;
    if (!tool) return { tool: node, located: node, version: process.version, paths: listInstallation(node) };
    const key = JSON.stringify(tool);
    const known = this.found.get(key);
    if (known) return known;
    let reason = `${tool.commands.join(' or ')} is not on PATH`;
    for (const command of tool.commands.map((commandName) => this.findCommand(commandName))) {
      if (!command) continue;
      try {
        const toolchain = probe(tool, command, this.cwd, this.access);
        this.found.set(key, toolchain);
        return toolchain;
      } catch (error) {
        reason = `${command} does not work (${describeError(error)})`;
      }
    }
    throw new MissingTool(`cannot run ${name}: ${reason}; ${tool.install ?? 'install it'}`);
  }
}
