import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { attempt } from '../system/error.js';
import { BlackoutError } from '../problem/error.js';
import { languageOf, loadLanguages } from '../run/languages.js';
import type { Flags } from './flags.js';

const FORMATS = ['csv', 'junit', 'markdown', 'html'] as const;
const TEST_FILES = /\.(in|ans|out|zip|json|h|hpp)$/i;

export function reportFiles(flags: Flags): string[] {
  return FORMATS.flatMap((format) => flags[format] ?? []);
}

/**
 * Checks the report files before a long run. Naming a file asks for it to be replaced, unless it looks like a
 * program or a test: `--csv *.cpp` is a slip, and would cost somebody their work.
 */
export function checkDestinations(flags: Flags): void {
  const paths = reportFiles(flags);
  for (const [at, path] of paths.entries()) {
    if (paths.findIndex((other) => resolve(other) === resolve(path)) < at)
      throw new BlackoutError(`two reports cannot both go to ${path}`);
    const existing = attempt(`write ${path}`, () => statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory()) throw new BlackoutError(`cannot write ${path}: it is a folder`);
    if (
      existing?.isFile() &&
      !flags.force &&
      (TEST_FILES.test(path) || languageOf(loadLanguages(flags.languages), path))
    ) {
      throw new BlackoutError(
        `${path} does not look like a report; choose another name, or pass --force to replace it`,
      );
    }
    let nearest = resolve(path);
    while (!existsSync(nearest)) nearest = dirname(nearest);
    attempt(`write ${path}`, () => accessSync(nearest, constants.W_OK));
  }
}
