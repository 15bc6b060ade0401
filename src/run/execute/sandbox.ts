// Builds the bubblewrap command line, which decides what a sandboxed job can see.
import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { cacheRoot } from '../../system/cache/cache-folder.js';
import { withFileError, unlessAbsent } from '../../system/system-error.js';
import { packagePath } from '../../system/package.js';
import { isWithin } from '../../system/paths.js';
import type { Job } from './job.js';
import { bytesForCopy } from './working-folder.js';

export const SANDBOX_SCRATCH = '/scratch';
/** The only folders that a program can write to. Runtimes keep temporary files in /tmp, and semaphores in /dev/shm. */
export const SANDBOX_FOLDERS: readonly string[] = [SANDBOX_SCRATCH, '/tmp', '/dev/shm'];
/** Where a job's `files` are mounted read-only, to be copied into the scratch folder. */
const ORIGINALS_FOLDER = '/originals';
const COPY_ORIGINALS = `cp -RLp ${ORIGINALS_FOLDER}/. ${SANDBOX_SCRATCH} && chmod -R u+w ${SANDBOX_SCRATCH} && exec "$@"`;

const SYSTEM_FOLDERS = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64'];
/**
 * The entries of /etc that the system and common toolchains need. The rest could be secret, and a compile error for an
 * #include would print it.
 */
const SYSTEM_SETTINGS =
  /^(alternatives|ld\.so\..*|java.*|crypto-policies|fpc?[-.].*|mono|dotnet|ocaml.*|clang|perl|php|R)$/;

interface Mount {
  readonly path: string;
  readonly args: readonly string[];
}

const bind = (option: string, path: string): Mount => ({ path, args: [option, path, path] });
const cover = (path: string): string[] =>
  statSync(path).isFile() ? ['--ro-bind', '/dev/null', path] : ['--tmpfs', path];
const isLink = (path: string): boolean => existsSync(path) && lstatSync(path).isSymbolicLink();

function planMounts(view: Pick<Job, 'readable' | 'writable'>, hidden: readonly string[]): Mount[] {
  const settings = readdirSync('/etc').filter((name) => SYSTEM_SETTINGS.test(name));
  const system = [...SYSTEM_FOLDERS, ...settings.map((name) => join('/etc', name))].filter((path) => existsSync(path));
  const home = homedir();
  // The judge's own stdout and stderr may be going to files, which are hidden too.
  const secrets = [home, cacheRoot(), packagePath(), '/proc/self/fd/1', '/proc/self/fd/2', ...hidden]
    .filter((path) => existsSync(path))
    .filter((path) => statSync(path).isDirectory() || statSync(path).isFile())
    .flatMap((path) => unlessAbsent(() => [realpathSync.native(path)], []));

  // A toolchain that is installed straight into the home folder must not expose the whole home folder.
  const readable = (view.readable ?? [])
    .flatMap((path) => (isWithin(path, home) ? [join(path, 'bin'), join(path, 'lib')] : [resolve(path)]))
    .filter((path) => existsSync(path));
  // A link is recreated as a link, as a compiler looks for its other files beside its real path.
  const links = new Map(
    [...SYSTEM_FOLDERS, ...readable].filter((path) => isLink(path)).map((path) => [path, realpathSync(path)]),
  );
  const wanted = [
    ...[...system, ...readable, ...links.values()].map((path) => ({ path, secret: false })),
    ...secrets.filter((path) => !system.includes(path)).map((path) => ({ path, secret: true })),
  ].toSorted((a, b) => a.path.length - b.path.length);

  // A path inherits its visibility from the deepest mount above it, so only a change of visibility needs a mount.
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
  /** Whether `--size` works: from version 0.7, and never when bubblewrap is setuid. */
  readonly limitsFolderSize: boolean;
  /** Whether `--disable-userns` works: from version 0.8, and never when bubblewrap is setuid. */
  readonly disablesUserns: boolean;
  /** Whether `--unshare-user` works. A setuid bubblewrap can also run without user namespaces. */
  readonly unsharesUser: boolean;
}

/** The sandbox of one run. */
export interface Sandbox {
  readonly bubblewrap: Bubblewrap;
  /** Files and folders to hide, in case they lie inside a visible folder such as /usr. */
  readonly hidden: readonly string[];
}

export interface SandboxOptions {
  /** The size of each folder that the job can write to. */
  readonly folderBytes: number;
  /** Whether the job is process 1. The launcher then cannot be signalled from inside, and its exit kills the rest. */
  readonly asInit?: boolean;
}

/** The size of a job's writable folders. The copy of its files does not count against its limit. */
export function folderBytesFor({ files, limits }: Job): number {
  return limits.scratchBytes + (files === undefined ? 0 : withFileError(`read ${files}`, () => bytesForCopy(files)));
}

/** The command line that runs a job in the sandbox. The job gets the variables in its `env`. */
export function wrapInSandbox(
  job: Omit<Job, 'limits'>,
  { bubblewrap: bwrap, hidden }: Sandbox,
  { folderBytes, asInit }: SandboxOptions,
): string[] {
  const { argv, cwd, files, env = {} } = job;
  const mounts = planMounts(job, hidden);
  const covers = mounts.filter(({ args }) => args[0] === '--tmpfs').map(({ path }) => path);
  return [
    [bwrap.path, '--unshare-ipc', '--unshare-pid', '--unshare-net', '--unshare-uts', '--unshare-cgroup-try'],
    ['--die-with-parent', '--new-session', '--cap-drop', 'ALL', '--hostname', 'sandbox'],
    bwrap.unsharesUser ? ['--unshare-user', '--uid', '1000', '--gid', '1000'] : [],
    bwrap.disablesUserns ? ['--disable-userns'] : [],
    asInit ? ['--as-pid-1'] : [],
    ['--proc', '/proc', '--dev', '/dev'],
    ...SANDBOX_FOLDERS.map((folder) => [
      ...(bwrap.limitsFolderSize ? ['--size', String(folderBytes)] : []),
      '--tmpfs',
      folder,
    ]),
    ...mounts.map(({ args }) => args),
    files ? ['--ro-bind', files, ORIGINALS_FOLDER] : [],
    // Before version 0.12, bubblewrap's --dir follows a link out of the sandbox. A compiler can leave such a link in a
    // writable folder, so --dir is not used there.
    cwd && !job.writable?.some((folder) => isWithin(folder, cwd)) ? ['--dir', cwd] : [],
    ['--chdir', cwd ?? SANDBOX_SCRATCH],
    ...Object.entries(env).map(([name, value = '']) => ['--setenv', name, value]),
    // Left writable, each of these mounts would let a program store data in memory with no limit.
    ...[...covers, '/proc', '/dev', '/'].map((path) => ['--remount-ro', path]),
    ['--', ...(files ? ['/bin/sh', '-c', COPY_ORIGINALS, 'sh'] : []), ...argv],
  ].flat();
}
