// Resolves the FILE of a `--pick` inside one folder of a submission.
import { posix } from 'node:path';
import { readableName } from '../../system/file-names.js';
import { isZip } from '../names.js';
import type { Candidate, Candidates } from './candidates.js';

export const isSamePath = (listedName: string, typed: string): boolean =>
  posix.join(readableName(listedName), '.').normalize() === posix.join(typed, '.').normalize();

export function findPicked({ first, others, bundled }: Candidates, pick: string): Candidate | undefined {
  return [...first, ...others, ...bundled].find(({ file, outputs }) =>
    [file, ...(outputs?.outputs.values() ?? [])].some((name) => isSamePath(name, pick)),
  );
}

/** Returns the zip that a pick leads into, with the rest of the path; or else the folder that the pick names. */
export function findPickedContainer(
  files: readonly string[],
  pick: string,
): { name: string; rest?: string } | undefined {
  const steps = posix.join(pick, '.').split('/');
  const zipAt = steps.findIndex(isZip);
  const name = steps.slice(0, zipAt < 0 ? undefined : zipAt + 1).join('/');
  if (!files.some((file) => (zipAt < 0 ? file.startsWith(`${name}/`) : file === name))) return undefined;
  return { name, rest: zipAt < 0 ? undefined : steps.slice(zipAt + 1).join('/') || undefined };
}
