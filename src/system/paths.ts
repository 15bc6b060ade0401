import { isAbsolute, relative, sep } from 'node:path';

/** Whether `path` is `folder` or lies under it. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The way from a folder to a path, with / on every system. */
export function relativePosixPath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}
