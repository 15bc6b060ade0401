import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { causeOf, SystemError } from '../system/error.js';
import { cacheRoot } from '../system/cache.js';
import { isWithin } from '../system/paths.js';
import { packagePath } from '../system/package.js';
import { findOnPath } from './toolchain.js';

/** What a sandboxed process sees, apart from the system's own programs and libraries. */
export interface SandboxView {
  readonly readable: readonly string[];
  readonly writable?: readonly string[];
  /** Folders to cover, should they lie inside something visible such as /usr. */
  readonly hidden: readonly string[];
}

export const SANDBOX_SCRATCH = '/scratch';
export const SANDBOX_ENVIRONMENT: Record<string, string> = {
  PATH: '/usr/local/bin:/usr/bin:/bin',
  HOME: SANDBOX_SCRATCH,
  TMPDIR: SANDBOX_SCRATCH,
  LANG: 'C.UTF-8',
};

const SYSTEM_FOLDERS = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64'];
const SYSTEM_SETTINGS = /^(alternatives|ld\.so\..*|java.*|crypto-policies)$/;

interface Mount {
  readonly path: string;
  readonly args: readonly string[];
}

const bind = (how: string, path: string): Mount => ({ path, args: [how, path, path] });

function mountsOf(view: SandboxView): Mount[] {
  const settings = readdirSync('/etc').filter((name) => SYSTEM_SETTINGS.test(name));
  const system = [...SYSTEM_FOLDERS, ...settings.map((name) => join('/etc', name))].filter((path) => existsSync(path));
  const home = homedir();
  const secrets = [home, cacheRoot(), packagePath(), ...view.hidden]
    .filter((path) => existsSync(path))
    .map((path) => realpathSync(path))
    .filter((path) => lstatSync(path).isDirectory());

  // A toolchain installed straight into the home folder must not bring all of it along.
  const readable = view.readable.flatMap((path) =>
    isWithin(path, home) ? [join(path, 'bin'), join(path, 'lib')] : [path],
  );
  const wanted = [
    ...system.map((path) => ({ path, secret: false })),
    ...readable.filter((path) => existsSync(path)).map((path) => ({ path: resolve(path), secret: false })),
    ...secrets.filter((path) => !system.includes(path)).map((path) => ({ path, secret: true })),
  ].toSorted((a, b) => a.path.length - b.path.length);

  // The deepest entry above a path decides whether it shows, so only changes need a mount.
  const mounts: (Mount & { secret: boolean })[] = [];
  for (const { path, secret } of wanted) {
    if (secret === (mounts.findLast((mount) => isWithin(mount.path, path))?.secret ?? true)) continue;
    const isSystemLink = SYSTEM_FOLDERS.includes(path) && lstatSync(path).isSymbolicLink();
    const shown = isSystemLink ? ['--symlink', readlinkSync(path), path] : bind('--ro-bind', path).args;
    mounts.push({ path, secret, args: secret ? ['--tmpfs', path] : shown });
  }
  return [...mounts, ...(view.writable ?? []).map((path) => bind('--bind', path))];
}

interface Placement {
  readonly scratchBytes: number;
  readonly cwd?: string;
  /** As process 1 the launcher cannot be signalled from inside, and its end ends everything. */
  readonly asInit?: boolean;
}

/** The command line that runs `argv` in a bubblewrap sandbox. Start it with SANDBOX_ENVIRONMENT. */
export function sandboxed(
  argv: readonly string[],
  view: SandboxView,
  { scratchBytes, cwd, asInit }: Placement,
): string[] {
  const mounts = mountsOf(view);
  const covers = mounts.filter(({ args }) => args[0] === '--tmpfs').map(({ path }) => path);
  return [
    [findOnPath('bwrap') ?? 'bwrap', '--unshare-all', '--unshare-user', '--die-with-parent', '--new-session'],
    ['--cap-drop', 'ALL', '--uid', '1000', '--gid', '1000', '--hostname', 'sandbox', '--disable-userns'],
    asInit ? ['--as-pid-1'] : [],
    ['--proc', '/proc', '--dev', '/dev', '--size', String(scratchBytes), '--tmpfs', SANDBOX_SCRATCH],
    ...mounts.map(({ args }) => args),
    cwd ? ['--dir', cwd, '--chdir', cwd] : ['--chdir', SANDBOX_SCRATCH],
    // Otherwise each of these would be memory to write to, with no limit.
    ...[...covers, '/proc', '/dev', '/'].map((path) => ['--remount-ro', path]),
    ['--', ...argv],
  ].flat();
}

function sandboxTrouble(): string | undefined {
  if (process.platform !== 'linux') return 'it needs bubblewrap, which runs only on Linux. Use a Linux machine or VM';
  if (!findOnPath('bwrap')) return 'bwrap is not on PATH. Install it (Debian: apt install bubblewrap)';
  const [command, ...args] = sandboxed(['/bin/sh', '-c', ':'], { readable: [], hidden: [] }, { scratchBytes: 4096 });
  const { status, error, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    env: SANDBOX_ENVIRONMENT,
    timeout: 30_000,
  });
  if (status === 0) return undefined;
  const said = error ? causeOf(error) : stderr.trim();
  if (said.includes('Unknown option')) return `bubblewrap is too old (${said}). Install version 0.8 or later`;
  return (
    `bubblewrap was refused (${said}). In Docker, start the container with --privileged; on Ubuntu 24.04, ` +
    'give bwrap an AppArmor profile or set kernel.apparmor_restrict_unprivileged_userns=0'
  );
}

/** Throws unless a sandbox can be started here. */
export function requireSandbox(): void {
  const trouble = sandboxTrouble();
  if (trouble)
    throw new SystemError(
      `cannot start the sandbox: ${trouble}. To run code that you trust without it, pass --no-sandbox`,
    );
}
