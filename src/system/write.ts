import { existsSync, lstatSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt, SystemError } from './error.js';

/** Readers, such as another judge on the same cache, see the old file or the new one and never a part. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    writeFileSync(draft, content, { flag: 'wx' });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Writes a file whole or not at all, making its folder. Devices such as /dev/stdout are written in place. */
export function saveFile(path: string, content: string | Uint8Array): void {
  attempt(`write ${path}`, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(existing ? realpathSync(path) : path, content);
  });
}

/** Throws if writing any of these paths would replace something. */
export function refuseToReplace(paths: readonly string[]): void {
  const taken = paths.find(
    (path) => existsSync(dirname(path)) && attempt(`write ${path}`, () => lstatSync(path, { throwIfNoEntry: false })),
  );
  if (taken !== undefined)
    throw new SystemError(`${taken} already exists; choose another folder, or pass --force to replace it`);
}
