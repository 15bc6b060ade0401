// What a sandboxed job sees, as a command line for bubblewrap.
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
/** All that a program can write to. Runtimes keep temporary files in the second, and semaphores in the third. */
export const SANDBOX_FOLDERS: readonly string[] = [SANDBOX_SCRATCH, '/tmp', '/dev/shm'];
/** Where a job's `files` are shown, to be copied from. */
const ORIGINALS = '/originals';
const COPY_ORIGINALS = `cp -RLp ${ORIGINALS}/. ${SANDBOX_SCRATCH} && chmod -R u+w ${SANDBOX_SCRATCH} && exec "$@"`;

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

function planMounts(view: Pick<Job, 'readable' | 'writable'>, hidden: readonly string[]): Mount[] {
  const settings = readdirSync('/etc').filter((name) => SYSTEM_SETTINGS.test(name));
  const system = [...SYSTEM_FOLDERS, ...settings.map((name) => join('/etc', name))].filter((path) => existsSync(path));
  const home = homedir();
  // The judge's own output may be going to a file.
  const secrets = [home, cacheRoot(), packagePath(), '/proc/self/fd/1', '/proc/self/fd/2', ...hidden]
    .filter((path) => existsSync(path))
    .filter((path) => statSync(path).isDirectory() || statSync(path).isFile())
    .flatMap((path) => unlessAbsent(() => [realpathSync.native(path)], []));

  // A toolchain installed straight into the home folder must not bring all of it along.
  const readable = (view.readable ?? [])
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

/** The sandbox of one run. */
export interface Sandbox {
  readonly bubblewrap: Bubblewrap;
  /** Files and folders to cover, should they lie inside something visible such as /usr. */
  readonly hidden: readonly string[];
}

export interface SandboxOptions {
  /** The size of each folder that the job can write to. */
  readonly folderBytes: number;
  /** As process 1 the launcher cannot be signalled from inside, and its end ends everything. */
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
    ...SANDBOX_FOLDERS.map((folder) => [...(bwrap.sizes ? ['--size', String(folderBytes)] : []), '--tmpfs', folder]),
    ...mounts.map(({ args }) => args),
    files ? ['--ro-bind', files, ORIGINALS] : [],
    // Before version 0.12, bubblewrap would follow a link out of the sandbox to make a folder. A compiler can leave one.
    cwd && !job.writable?.some((folder) => isWithin(folder, cwd)) ? ['--dir', cwd] : [],
    ['--chdir', cwd ?? SANDBOX_SCRATCH],
    ...Object.entries(env).map(([name, value = '']) => ['--setenv', name, value]),
    // Otherwise each of these would be memory to write to, with no limit.
    ...[...covers, '/proc', '/dev', '/'].map((path) => ['--remount-ro', path]),
    ['--', ...(files ? ['/bin/sh', '-c', COPY_ORIGINALS, 'sh'] : []), ...argv],
  ].flat();
}
