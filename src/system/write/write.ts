import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  lstatSync,
  mkdirSync,
  renameSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { removeFile } from '../remove.js';
import { withFileError, errorCode, SystemError } from '../system-error.js';
import { requireOpen, writeInPlace } from './write-in-place.js';
import { followLinks, findTarget } from './write-target.js';

const PERMISSIONS = 0o777;
const MAX_NAME_LENGTH = 255;

/**
 * A temporary file's name is short, so that it fits wherever the real name does, and hidden, so that listings skip it.
 */
export const temporaryPathIn = (folder: string): string =>
  join(folder, `.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

function copyOwnerAndMode(temporaryFile: string, { mode, uid, gid }: Stats): void {
  // Only root may give a file away, and some file systems have neither owners nor modes.
  const changes = [
    (): void => chownSync(temporaryFile, -1, gid),
    (): void => chmodSync(temporaryFile, mode & PERMISSIONS),
    (): void => chownSync(temporaryFile, uid, -1),
  ];
  for (const change of changes) {
    try {
      change();
    } catch (error) {
      if (!['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCode(error) ?? '')) throw error;
    }
  }
}

/** A file whose new content is on the disk, and has not yet taken the place of the old. */
export interface StagedFile {
  commit(): void;
  /** Removes the temporary file, unless it was committed. */
  discard(): void;
}

/** Writes the content to a temporary file beside `path`, with the mode and the owner of `replaced`. */
function writeTemporaryFile(path: string, content: string | Uint8Array, replaced?: Stats): StagedFile {
  const temporaryFile = temporaryPathIn(dirname(path));
  const discard = (): void => removeFile(temporaryFile);
  const orDiscard = (operation: () => void): void => {
    try {
      operation();
    } catch (error) {
      discard();
      throw error;
    }
  };
  orDiscard(() => {
    writeFileSync(temporaryFile, content, { flag: 'wx', mode: replaced && replaced.mode & PERMISSIONS });
    if (replaced) copyOwnerAndMode(temporaryFile, replaced);
  });
  return { commit: () => orDiscard(() => renameSync(temporaryFile, path)), discard };
}

/** Readers, such as another judge on the same cache, see the old file or the new one, never a partial file. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  writeTemporaryFile(path, content).commit();
}

/** Does all that `saveFile` does but the last step, so that several files can be replaced together or not at all. */
export function stageFile(path: string, content: string | Uint8Array): StagedFile {
  const action = `write ${path}`;
  const { commit, discard } = withFileError(action, (): StagedFile => {
    const target = findTarget(path);
    if (target.kind !== 'file') return { commit: () => writeInPlace(target, content), discard: () => undefined };
    mkdirSync(dirname(target.path), { recursive: true });
    return writeTemporaryFile(target.path, content, target.existing);
  });
  return { commit: () => withFileError(action, commit), discard };
}

/**
 * Writes a file whole or not at all, making its folder. It follows links, and keeps the mode of a file that it
 * replaces. A device, a pipe or an open descriptor such as /dev/stdout is appended to instead.
 */
export function saveFile(path: string, content: string | Uint8Array): void {
  stageFile(path, content).commit();
}

/** Test-writes a file in the nearest folder that exists, as permissions alone do not reveal a full or special disk. */
function probeWrite(path: string): void {
  if (path.split(sep).some((name) => name.length > MAX_NAME_LENGTH)) throw new Error('the name is too long');
  let nearest = path;
  while (!lstatSync(nearest, { throwIfNoEntry: false }) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is not a folder`);
  const temporaryFile = temporaryPathIn(nearest);
  try {
    writeFileSync(temporaryFile, '\n', { flag: 'wx' });
  } finally {
    removeFile(temporaryFile);
  }
}

/** Throws now what `saveFile` would throw after a long run, as far as that can be told. It leaves nothing behind. */
export function requireWritableFile(path: string): void {
  withFileError(`write ${path}`, () => {
    const target = findTarget(path);
    if (target.kind === 'descriptor') return requireOpen(target.descriptor);
    if (target.kind === 'device' || target.existing) accessSync(target.path, constants.W_OK);
    if (target.kind === 'file') probeWrite(target.existing ? dirname(target.path) : target.path);
  });
}

/** Throws unless files can be saved in this folder, which need not exist yet. It leaves nothing behind. */
export function requireWritableFolder(path: string): void {
  withFileError(`write to the folder ${path}`, () => probeWrite(followLinks(path)));
}

/** Throws if writing any of these paths would replace something. */
export function refuseToReplace(paths: readonly string[]): void {
  const taken = paths.find((path) => withFileError(`write ${path}`, () => lstatSync(path, { throwIfNoEntry: false })));
  if (taken !== undefined)
    throw new SystemError(`${taken} already exists; choose another folder, or pass --force to replace it`);
}
