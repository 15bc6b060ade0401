// Decides which files a program finds in its working folder, and under which names.
import { basename, relative, sep } from 'node:path';
import { decodeText } from '../../problem/parse/encoding.js';
import { parsePark } from '../../problem/parse-park.js';
import { foldersUpTo } from '../../run/languages/imports.js';
import { isWithin } from '../../system/paths.js';

const NAMED_AS_INPUT = /^(in|input|sample|test)[\w-]*\.txt$|\.(in|inp)$/i;
const BLANK_OR_PARK_START = /^\s*($|\d+[ \t]+\d+[ \t]+\d+[ \t]*($|[\r\n]\s*([01]\s|$)))/;

function isPark(content: Uint8Array): boolean {
  try {
    return parsePark(content).size > 0;
  } catch {
    return false;
  }
}

/**
 * Whether a file is like input.txt or output.txt. Much contest code uses such a file in place of stdin or stdout if it
 * exists, and in a contest it does not.
 */
export function isStdioFile(path: string, content: Uint8Array): boolean {
  const name = basename(path);
  if (/^(in|out)put\.txt$/i.test(name) || isPark(content)) return true;
  return NAMED_AS_INPUT.test(name) && BLANK_OR_PARK_START.test(decodeText(content.subarray(0, 256)));
}

/**
 * Maps each name in the working folder to its file. A file gets a relative name from every folder between `top` and the
 * folder of `main`, since the program may expect to start in any of them.
 */
export function nameInWorkingFolder(paths: readonly string[], top: string, main: string): Map<string, string> {
  const named = new Map<string, string>();
  for (const start of foldersUpTo(top, main).toReversed())
    for (const path of paths) if (isWithin(start, path)) named.set(relative(start, path), path);
  // One name cannot be both a file and a folder.
  for (const name of named.keys())
    for (let end = name.indexOf(sep); end > 0; end = name.indexOf(sep, end + 1)) named.delete(name.slice(0, end));
  return named;
}
