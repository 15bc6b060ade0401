import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { cacheRoot } from '../../system/cache/cache-folder.js';
import { attempt, causeOf, SystemError, unlessAbsent } from '../../system/system-error.js';
import { packagePath } from '../../system/package.js';
import { isWithin } from '../../system/paths.js';
import { findOnPath } from '../languages/toolchain.js';
import type { Job, SandboxView } from './job.js';
import { roomFor } from './working-folder.js';

export const SANDBOX_SCRATCH = '/scratch';
/** All that a program can write to. Runtimes keep temporary files in the second, and semaphores in the third. */
export const SANDBOX_FOLDERS: readonly string[] = [SANDBOX_SCRATCH, '/tmp', '/dev/shm'];
/** Where a job's `files` are shown, to be copied from. */
const ORIGINALS = '/originals';
const COPY_ORIGINALS = `cp -RLp ${ORIGINALS}/. ${SANDBOX_SCRATCH} && chmod -R u+w ${SANDBOX_SCRATCH} && exec "$@"`;

const PROBE_TIMEOUT_MS = 30_000;
const NOBODY = 65534;
const SETUID = 0o4000;

const SYSTEM_FOLDERS = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64'];
/** What the system and common toolchains need of /etc. The rest could be secret, and an #include would show it. */
const SYSTEM_SETTINGS =
  /^(alternatives|ld\.so\..*|java.*|crypto-policies|fpc?[-.].*|mono|dotnet|ocaml.*|clang|perl|php|R)$/;

interface Mount {
  readonly path: string;
  readonly args: readonly string[];
}

const bind = (how: string, path: string): Mount => ({ path, args: [how, path, path] });
const cover = (path: string): string[] =>
  statSync(path).isFile() ? ['--ro-bind', '/dev/null', path] : ['--tmpfs', path];
const isLink = (path: string): boolean => existsSync(path) && lstatSync(path).isSymbolicLink();

function planMounts(view: SandboxView): Mount[] {
  const settings = readdirSync('/etc').filter((name) => SYSTEM_SETTINGS.test(name));
  const system = [...SYSTEM_FOLDERS, ...settings.map((name) => join('/etc', name))].filter((path) => existsSync(path));
  const home = homedir();
  // The judge's own output may be going to a file.
  const secrets = [home, cacheRoot(), packagePath(), '/proc/self/fd/1', '/proc/self/fd/2', ...view.hidden]
    .filter((path) => existsSync(path))
    .filter((path) => statSync(path).isDirectory() || statSync(path).isFile())
    .flatMap((path) => unlessAbsent(() => [realpathSync.native(path)], []));

  // A toolchain installed straight into the home folder must not bring all of it along.
  const readable = view.readable
    .flatMap((path) => (isWithin(path, home) ? [join(path, 'bin'), join(path, 'lib')] : [resolve(path)]))
    .filter((path) => existsSync(path));
  // A link stays a link, as a compiler looks for its other parts beside its real self.
  const links = new Map(
    [...SYSTEM_FOLDERS, ...readable].filter((path) => isLink(path)).map((path) => [path, realpathSync(path)]),
  );
  const wanted = [
    ...[...system, ...readable, ...links.values()].map((path) => ({ path, secret: false })),
    ...secrets.filter((path) => !system.includes(path)).map((path) => ({ path, secret: true })),
  ].toSorted((a, b) => a.path.length - b.path.length);

  // The deepest entry above a path decides whether it shows, so only changes need a mount.
  const mounts: (Mount & { secret: boolean })[] = [];
  for (const { path, secret } of wanted) {
    if (secret === (mounts.findLast((mount) => isWithin(mount.path, path))?.secret ?? true)) continue;
    const target = links.get(path);
    const shown = target === undefined ? bind('--ro-bind', path).args : ['--symlink', target, path];
    mounts.push({ path, secret, args: secret ? cover(path) : shown });
  }
  return [...mounts, ...(view.writable ?? []).map((path) => bind('--bind', path))];
}

/** A bubblewrap that works here, and the guards that it has. */
export interface Bubblewrap {
  readonly path: string;
  /** `--size`: from version 0.7, and never when it is setuid. */
  readonly sizes: boolean;
  /** `--disable-userns`: from version 0.8, and never when it is setuid. */
  readonly disablesUserns: boolean;
  /** A setuid bubblewrap also works where there are no user namespaces. */
  readonly unsharesUser: boolean;
}

export type SandboxStart = Pick<Job, 'cwd' | 'files'> & {
  /** The size of each folder that it can write to. */
  readonly folderBytes: number;
  /** As process 1 the launcher cannot be signalled from inside, and its end ends everything. */
  readonly asInit?: boolean;
};

/** The copy of a job's files does not count against its limit. */
export function planSandboxStart({ cwd, files, limits }: Job): SandboxStart {
  const copied = files === undefined ? 0 : attempt(`read ${files}`, () => roomFor(files));
  return { cwd, files, folderBytes: limits.scratchBytes + copied };
}

/** The command line that runs `argv` in a sandbox. */
export function sandboxed(
  argv: readonly string[],
  view: SandboxView,
  { folderBytes, cwd, files, asInit }: SandboxStart,
  bwrap: Bubblewrap = requireSandbox(),
): string[] {
  const mounts = planMounts(view);
  const covers = mounts.filter(({ args }) => args[0] === '--tmpfs').map(({ path }) => path);
  return [
    [bwrap.path, '--unshare-ipc', '--unshare-pid', '--unshare-net', '--unshare-uts', '--unshare-cgroup-try'],
    ['--die-with-parent', '--new-session', '--cap-drop', 'ALL', '--hostname', 'sandbox'],
    bwrap.unsharesUser ? ['--unshare-user', '--uid', '1000', '--gid', '1000'] : [],
    bwrap.disablesUserns ? ['--disable-userns'] : [],
    asInit ? ['--as-pid-1'] : [],
    ['--proc', '/proc', '--dev', '/dev'],
    ...SANDBOX_FOLDERS.map((folder) => [...(bwrap.sizes ? ['--size', String(folderBytes)] : []), '--tmpfs', folder]),
    ...mounts.map(({ args }) => args),
    files ? ['--ro-bind', files, ORIGINALS] : [],
    cwd ? ['--dir', cwd, '--chdir', cwd] : ['--chdir', SANDBOX_SCRATCH],
    // Otherwise each of these would be memory to write to, with no limit.
    ...[...covers, '/proc', '/dev', '/'].map((path) => ['--remount-ro', path]),
    ['--', ...(files ? ['/bin/sh', '-c', COPY_ORIGINALS, 'sh'] : []), ...argv],
  ].flat();
}

/** Why this bubblewrap cannot start a sandbox with these guards, if it cannot. */
function trySandbox(bwrap: Bubblewrap): string | undefined {
  const line = sandboxed(['/bin/sh', '-c', ':'], { readable: [], hidden: [] }, { folderBytes: 4096 }, bwrap);
  const { status, error, stderr } = spawnSync(line[0], line.slice(1), {
    encoding: 'utf8',
    env: {},
    timeout: PROBE_TIMEOUT_MS,
  });
  if (status === 0) return undefined;
  return stderr?.trim() || (error ? causeOf(error) : `exit code ${status}`);
}

function noSandbox(trouble: string): SystemError {
  return new SystemError(
    `cannot start the sandbox: ${trouble}. To run code that you trust without it, pass --no-sandbox`,
  );
}

/** The strongest come first. */
function choicesFor(path: string): Bubblewrap[] {
  const least = { path, unsharesUser: false, sizes: false, disablesUserns: false };
  const uid = process.getuid?.();
  // It would fail to map this user, and leave a process behind.
  if (uid === NOBODY && statSync(path).mode & SETUID) return [least];
  return [
    { path, unsharesUser: true, sizes: true, disablesUserns: true },
    { path, unsharesUser: true, sizes: true, disablesUserns: false },
    { ...least, unsharesUser: true },
    // With no user namespace, root's programs would be root.
    ...(uid === 0 ? [] : [least]),
  ];
}

/** Tries the guards rather than ask for the version, as distributions patch it. */
function findBubblewrap(): Bubblewrap {
  if (process.platform !== 'linux')
    throw noSandbox('it needs bubblewrap, which runs only on Linux. Use a Linux machine or VM');
  const path = findOnPath('bwrap');
  if (!path) throw noSandbox('bwrap is not on PATH. Install it (Debian: apt install bubblewrap)');
  let refusal: string | undefined;
  for (const choice of choicesFor(path)) if ((refusal = trySandbox(choice)) === undefined) return choice;
  if (refusal?.includes('Unknown option'))
    throw noSandbox(`bubblewrap is too old (${refusal}). Install version 0.6.1 or later`);
  throw noSandbox(
    `bubblewrap was refused (${refusal}). In Docker, start the container with --privileged; on Ubuntu 24.04, ` +
      'give bwrap an AppArmor profile or set kernel.apparmor_restrict_unprivileged_userns=0',
  );
}

let found: Bubblewrap | undefined;

/** Throws unless a sandbox can be started here. */
export function requireSandbox(): Bubblewrap {
  return (found ??= findBubblewrap());
}

/** What this machine's sandbox guards less well than it should, if anything. */
export function sandboxWeakness({ sizes, disablesUserns }: Bubblewrap, hasLauncher: boolean): string | undefined {
  // The processors that judge/launcher/filter.c knows.
  const filters = hasLauncher && ['x64', 'arm64'].includes(process.arch);
  const sizeGuard = hasLauncher
    ? 'the size of scratch files is checked every 5 ms, instead of at each write'
    : 'scratch files have no size limit';
  const weak = [
    ...(sizes ? [] : [`${sizeGuard} (bubblewrap is older than 0.7, or setuid)`]),
    ...(filters ? [] : [`system calls are not filtered (${hasLauncher ? 'unknown processor' : 'no launcher'})`]),
    ...(filters || disablesUserns ? [] : ['programs can make user namespaces']),
  ];
  return weak.length === 0 ? undefined : `the sandbox is weaker here: ${weak.join('; ')}`;
}
