import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { onDisk } from '../../system/file-names.js';
import { isWithin } from '../../system/paths.js';
import { readText } from '../../system/read.js';
import { withoutCommentsAndLiterals } from './java.js';
import type { Language } from './languages.js';

export const MAX_SOURCE_BYTES = 8 * 2 ** 20;

/** A source's text; empty if it is too large to be compiled. */
export function readSource(path: string): string {
  return statSync(onDisk(path)).size > MAX_SOURCE_BYTES ? '' : readText(path);
}

export function hasMain(text: string, { main }: Language): boolean {
  return main === undefined || new RegExp(main).test(withoutCommentsAndLiterals(text));
}

/** A file's folder and those above it, as far as `top`. Languages look for modules in any of them. */
export function foldersUpTo(top: string, file: string): string[] {
  const folders = [dirname(file)];
  while (folders[0] !== top && isWithin(top, folders[0])) folders.unshift(dirname(folders[0]));
  return folders.toReversed();
}

/** The prerequisites in a Makefile rule, as compilers write one to say what they read. */
export function parseDepfile(text: string): string[] {
  const rule = text.replace(/\\\r?\n/g, ' ').split('\n')[0];
  const paths = rule.slice(rule.search(/: /) + 1).match(/(?:\\[ #]|\S)+/g) ?? [];
  return paths.map((path) => path.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}
