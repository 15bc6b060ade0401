// A project often holds earlier versions of its parts. The one to build with is the nearest to the main file.
import { basename, dirname, relative, sep } from 'node:path';

const SET_ASIDE = /(?<![a-z])(old|older|previous|backups?|bak|copy|copie|ancien)(?![a-z])/i;
/** More than the steps of any path. */
const FAR = 2 ** 12;

/** Whether some name in a relative path is that of an earlier version, or of a folder of them. */
export const isSetAside = (path: string): boolean => SET_ASIDE.test(path);

/** Orders the folders in which a program in `home` could find a part: those set aside last, then by steps up, then down. */
export function remoteness(home: string, folder: string): number {
  // From src/, the project's include/ is no further than a folder inside src/.
  const way = relative(/^(src|sources?)$/i.test(basename(home)) ? dirname(home) : home, folder);
  const steps = way.split(sep).filter(Boolean);
  const stepsUp = steps.filter((step) => step === '..').length;
  return (isSetAside(way) ? FAR * FAR : 0) + stepsUp * FAR + steps.length;
}

/** Whether a part is set aside, or has its name in common with one of `files` that lies nearer to `main`. */
export function mayBeEarlier(part: string, files: readonly string[], main: string): boolean {
  const measure = (path: string): number => remoteness(dirname(main), dirname(path));
  const isNearer = (other: string): boolean => basename(other) === basename(part) && measure(other) < measure(part);
  return isSetAside(relative(dirname(main), part)) || files.some(isNearer);
}
