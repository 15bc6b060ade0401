// A project often holds earlier versions of its parts. The one to build with is the nearest to the main file.
import { basename, dirname, relative, sep } from 'node:path';
import { memoize } from '../system/memoize.js';

const SET_ASIDE = /(?<![a-z])(old|older|previous|backups?|bak|copy|copie|ancien)(?![a-z])/i;
/** More than the steps of any path. */
const FAR = 2 ** 12;

/** Whether some name in a relative path is that of an earlier version, or of a folder of them. */
export const isOldVersionPath = (path: string): boolean => SET_ASIDE.test(path);

/** Orders the folders in which a program in `home` could find a part: those set aside last, then by steps up, then down. */
export function folderDistance(home: string, folder: string): number {
  // From src/, the project's include/ is no further than a folder inside src/.
  const way = relative(/^(src|sources?)$/i.test(basename(home)) ? dirname(home) : home, folder);
  const steps = way.split(sep).filter(Boolean);
  const stepsUp = steps.filter((step) => step === '..').length;
  return (isOldVersionPath(way) ? FAR * FAR : 0) + stepsUp * FAR + steps.length;
}

/** The parts that are not set aside, and have no namesake among `files` that lies nearer to `main`. */
export function withoutOldVersions(parts: readonly string[], files: readonly string[], main: string): string[] {
  const measureFolder = memoize((folder: string) => folderDistance(dirname(main), folder));
  const measure = (path: string): number => measureFolder(dirname(path));
  const nearest = new Map<string, number>();
  for (const file of files)
    nearest.set(basename(file), Math.min(measure(file), nearest.get(basename(file)) ?? Infinity));
  return parts.filter(
    (part) =>
      !isOldVersionPath(relative(dirname(main), part)) && measure(part) <= (nearest.get(basename(part)) ?? Infinity),
  );
}
