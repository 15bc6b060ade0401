import { isAbsolute, relative, sep } from 'node:path';

/** Whether `path` is `folder` or lies under it. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath !== '..' && !relativePath.startsWith(`..${sep}`) && !isAbsolute(relativePath);
}

/** Returns the relative path from a folder, with / as the separator on every system. */
export function relativePosixPath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}
