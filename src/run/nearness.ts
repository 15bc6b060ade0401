// A project often holds earlier versions of its parts. The one to build with is the nearest to the main file.
import { basename, dirname, relative, sep } from 'node:path';

const SET_ASIDE = /(?<![a-z])(old|older|previous|backups?|bak|copy|copie|ancien)(?![a-z])/i;
/** More than the steps of any path. */
const FAR = 2 ** 12;

/** Whether a relative path leads through a folder that is named as holding earlier versions. */
export const isSetAside = (folder: string): boolean => SET_ASIDE.test(folder);

/** Orders the folders in which a program in `home` could find a part: those set aside last, then by steps up, then down. */
export function remoteness(home: string, folder: string): number {
  const way = relative(home, folder);
  const steps = way.split(sep).filter(Boolean);
  const stepsUp = steps.filter((step) => step === '..').length;
  return (isSetAside(way) ? FAR * FAR : 0) + stepsUp * FAR + steps.length;
}

/** Whether a part is set aside, or has its name in common with one of `files` that lies nearer to `main`. */
export function mayBeEarlier(part: string, files: readonly string[], main: string): boolean {
  const measure = (path: string): number => remoteness(dirname(main), dirname(path));
  const isNearer = (other: string): boolean => basename(other) === basename(part) && measure(other) < measure(part);
  return isSetAside(relative(dirname(main), dirname(part))) || files.some(isNearer);
}
