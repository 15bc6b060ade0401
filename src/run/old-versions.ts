// A project often holds old versions of its source files. The version nearest to the main file is the one to build.
import { basename, dirname, relative, sep } from 'node:path';
import { memoize } from '../system/memoize.js';

const OLD_VERSION_NAME = /(?<![a-z])(old|older|previous|backups?|bak|copy|copie|ancien)(?![a-z])/i;
/** No path has this many steps, so multiplying by it lets one number hold several sort keys. */
const MAX_PATH_STEPS = 2 ** 12;

/** Whether a relative path has a word such as "old" or "backup" in a file's or a folder's name. */
const isOldVersionPath = (path: string): boolean => OLD_VERSION_NAME.test(path);

/**
 * Returns a sort key for the folders in which a program in `mainFolder` could find a dependency. Folders of old
 * versions come last. The rest are ordered by the number of steps up, and then by the number of steps down.
 */
export function folderDistance(mainFolder: string, folder: string): number {
  // From src/, the project's include/ is no further than a folder inside src/.
  const relativePath = relative(
    /^(src|sources?)$/i.test(basename(mainFolder)) ? dirname(mainFolder) : mainFolder,
    folder,
  );
  const steps = relativePath.split(sep).filter(Boolean);
  const stepsUp = steps.filter((step) => step === '..').length;
  return (
    (isOldVersionPath(relativePath) ? MAX_PATH_STEPS * MAX_PATH_STEPS : 0) + stepsUp * MAX_PATH_STEPS + steps.length
  );
}

/** Drops each dependency that is named as an old version, or has a namesake in `files` that is nearer to `main`. */
export function withoutOldVersions(dependencies: readonly string[], files: readonly string[], main: string): string[] {
  const measureFolder = memoize((folder: string) => folderDistance(dirname(main), folder));
  const measure = (path: string): number => measureFolder(dirname(path));
  const nearest = new Map<string, number>();
  for (const file of files)
    nearest.set(basename(file), Math.min(measure(file), nearest.get(basename(file)) ?? Infinity));
  return dependencies.filter(
    (dependency) =>
      !isOldVersionPath(relative(dirname(main), dependency)) &&
      measure(dependency) <= (nearest.get(basename(dependency)) ?? Infinity),
  );
}
