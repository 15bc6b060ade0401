// Finds a bubblewrap that works on this machine, and which of its optional guards (see `Bubblewrap`) work.
import { statSync } from 'node:fs';
import { describeError, SystemError } from '../../system/system-error.js';
import { findOnPath } from '../languages/toolchain.js';
import { runTool } from './processes.js';
import { wrapInSandbox, type Bubblewrap } from './sandbox.js';

const PROBE_TIMEOUT_MS = 30_000;
const NOBODY = 65534;
const SETUID = 0o4000;

/** Tries to start a sandbox with these guards. Returns the reason if that fails. */
function trySandbox(bubblewrap: Bubblewrap): string | undefined {
  const argv = wrapInSandbox({ argv: ['/bin/sh', '-c', ':'] }, { bubblewrap, hidden: [] }, { folderBytes: 4096 });
  const { status, error, stderr } = runTool(argv, { env: {}, timeoutMs: PROBE_TIMEOUT_MS });
  if (status === 0) return undefined;
  return stderr?.trim() || (error ? describeError(error) : `exit code ${status}`);
}

function noSandbox(reason: string): SystemError {
  return new SystemError(
    `cannot start the sandbox: ${reason}. To run code that you trust without it, pass --no-sandbox`,
  );
}

/** The sets of guards that this user may try, the strongest first. */
export function listGuards(path: string, uid: number | undefined, isSetuid: boolean): Bubblewrap[] {
  const weakest = { path, unsharesUser: false, limitsFolderSize: false, disablesUserns: false };
  // A setuid bubblewrap would fail to map the user "nobody" into a user namespace, and leave a process behind.
  if (uid === NOBODY && isSetuid) return [weakest];
  return [
    { path, unsharesUser: true, limitsFolderSize: true, disablesUserns: true },
    { path, unsharesUser: true, limitsFolderSize: true, disablesUserns: false },
    { ...weakest, unsharesUser: true },
    // With no user namespace, root's programs would be root.
    ...(uid === 0 ? [] : [weakest]),
  ];
}

/**
 * Returns the first choice that starts a sandbox. The version number is no guide, as distributions patch bubblewrap.
 */
export function chooseGuards(choices: readonly Bubblewrap[], findRefusal: typeof trySandbox): Bubblewrap {
  let refusal: string | undefined;
  for (const choice of choices) if ((refusal = findRefusal(choice)) === undefined) return choice;
  if (refusal?.includes('Unknown option'))
    throw noSandbox(`bubblewrap is too old (${refusal}). Install version 0.6.1 or later`);
  throw noSandbox(
    `bubblewrap was refused (${refusal}). In Docker, start the container with --privileged; on Ubuntu 24.04, ` +
      'give bwrap an AppArmor profile or set kernel.apparmor_restrict_unprivileged_userns=0',
  );
}

function findBubblewrap(): Bubblewrap {
  if (process.platform !== 'linux')
    throw noSandbox('it needs bubblewrap, which runs only on Linux. Use a Linux machine or VM');
  const path = findOnPath('bwrap');
  if (!path) throw noSandbox('bwrap is not on PATH. Install it (Debian: apt install bubblewrap)');
  return chooseGuards(listGuards(path, process.getuid?.(), (statSync(path).mode & SETUID) !== 0), trySandbox);
}

let found: Bubblewrap | undefined;

/** Throws unless a sandbox can be started here. */
export function requireBubblewrap(): Bubblewrap {
  return (found ??= findBubblewrap());
}

/** Returns a notice that lists the protections that this machine's sandbox lacks, if any. */
export function sandboxWeakness(
  { limitsFolderSize, disablesUserns }: Bubblewrap,
  hasLauncher: boolean,
): string | undefined {
  // judge/launcher/filter.c supports only these processors.
  const filtersSystemCalls = hasLauncher && ['x64', 'arm64'].includes(process.arch);
  const sizeGuard = hasLauncher
    ? 'the size of scratch files is checked every 5 ms, instead of at each write'
    : 'scratch files have no size limit';
  const weaknesses = [
    ...(limitsFolderSize ? [] : [`${sizeGuard} (bubblewrap is older than 0.7, or setuid)`]),
    ...(filtersSystemCalls
      ? []
      : [`system calls are not filtered (${hasLauncher ? 'unknown processor' : 'no launcher'})`]),
    ...(filtersSystemCalls || disablesUserns ? [] : ['programs can make user namespaces']),
  ];
  return weaknesses.length === 0 ? undefined : `the sandbox is weaker here: ${weaknesses.join('; ')}`;
}
