import { existsSync, fstatSync, lstatSync, readlinkSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { onDisk } from '../file-names.js';

/** The kind of thing that a write to a path reaches. Only a file is ever replaced. */
export type Target =
  | { readonly kind: 'file'; readonly path: string; readonly existing: Stats | undefined }
  | { readonly kind: 'device'; readonly path: string }
  | { readonly kind: 'descriptor'; readonly descriptor: number };

const MAX_LINKS = 40;
const DESCRIPTOR = /^\/(?:dev|proc\/(?<pid>\d+)(?:\/task\/\d+)?)\/fd\/(?<descriptor>\d+)$/;
const WINDOWS_DEVICE = /^(?:nul|con|\\\\\.\\.+)$/i;

/**
 * Returns the absolute path behind all links, even if the end of the path does not exist yet. It stops at a descriptor
 * such as /dev/fd/1, since the file behind a descriptor may be an open log, which must not be replaced.
 */
export function followLinks(path: string): string {
  let links = 0;
  const follow = (from: string): string => {
    const parent = dirname(from);
    const folder = parent === from || existsSync(parent) ? realpathSync.native(parent) : follow(parent);
    const real = join(folder, basename(from));
    if (DESCRIPTOR.test(real) || !lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink()) return real;
    if (++links > MAX_LINKS) throw new Error('too many links');
    const to = readlinkSync(real);
    return follow(isAbsolute(to) ? to : folder + sep + to);
  };
  return follow(path);
}

/**
 * Returns an id that all the names of one file share; undefined if there is no such file, or it has no inode number.
 */
export function identifyFile(file: string | number): string | undefined {
  try {
    const { dev, ino } =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(onDisk(file), { bigint: true });
    return ino === 0n ? undefined : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Returns 1 if stdout goes to this very file, or else 2 if stderr does. */
export function findStandardDescriptor(file: string | number): number | undefined {
  const identity = identifyFile(file);
  return identity === undefined ? undefined : [1, 2].find((descriptor) => identifyFile(descriptor) === identity);
}

export function findTarget(given: string): Target {
  if (process.platform === 'win32' && WINDOWS_DEVICE.test(given))
    return { kind: 'device', path: given.startsWith('\\') ? given : `\\\\.\\${given}` };
  const path = followLinks(given);
  const open = DESCRIPTOR.exec(path)?.groups;
  if (open && (open.pid === undefined || path.startsWith(`${realpathSync.native('/proc/self')}/`))) {
    const descriptor = Number(open.descriptor);
    return { kind: 'descriptor', descriptor: findStandardDescriptor(descriptor) ?? descriptor };
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new Error('it is a folder');
  if (['/', sep].some((slash) => given.endsWith(slash) || given.endsWith(`${slash}.`)))
    throw new Error('that is the name of a folder, not of a file');
  const descriptor = existing && findStandardDescriptor(path);
  if (descriptor !== undefined) return { kind: 'descriptor', descriptor };
  return open || (existing && !existing.isFile()) ? { kind: 'device', path } : { kind: 'file', path, existing };
}
