import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../system/cache.js';
import { sha256 } from '../system/hash.js';
import { refuseToReplace, saveFile } from '../system/write.js';
import type { Evidence } from './grader.js';
import type { Test } from '../jury/test-set.js';

/** Marks a folder whose outputs came from an earlier run, and so may be replaced. */
const MARKER = '.blackout-keep';

function keptPaths(folder: string, { name }: Test): [output: string, stderr: string] {
  return [join(folder, `${name}.out`), join(folder, `${name}.err`)];
}

export function startKeeping(folder: string, tests: readonly Test[], force: boolean): void {
  if (!force && !existsSync(join(folder, MARKER))) refuseToReplace(tests.flatMap((test) => keptPaths(folder, test)));
  saveFile(join(folder, MARKER), 'blackout grade --keep replaces the .out and .err files here.\n');
}

/** Saves a test's output and stderr, and gives the output's path. */
export function keep(folder: string, { test, output, stderr }: Evidence): string {
  const [outputPath, stderrPath] = keptPaths(folder, test);
  saveFile(outputPath, output);
  if (stderr) saveFile(stderrPath, stderr);
  return outputPath;
}

/** A path at which an output can be read after the run: its own, or else a copy in the cache. */
export function lastingPath({ submission, test, output, outputPath }: Evidence): string {
  if (outputPath !== undefined && existsSync(outputPath)) return outputPath;
  const path = join(
    cacheFolder('outputs'),
    `${sha256(`${process.cwd()}\0${submission}\0${test.inputPath}`).slice(0, 8)}.out`,
  );
  saveFile(path, output);
  return path;
}
