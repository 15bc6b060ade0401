import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../system/cache.js';
import { createTemporaryFolder } from '../system/temporary.js';
import { sha256 } from '../system/hash.js';
import { writeAtomically } from '../system/write.js';

// A build is found in two steps. Its recipe (command, compiler version, sources) names a list of the files that
// the compiler reported reading; the recipe and those files' present contents name the build's folder.

const builds = (): string => cacheFolder('builds-v1');

export function hashFiles(files: readonly string[]): string {
  return sha256(JSON.stringify(files.map((file) => [file, sha256(readFileSync(file))])));
}

function folderOf(recipe: string, filesRead: readonly string[]): string {
  return join(builds(), sha256(recipe + hashFiles(filesRead)).slice(0, 32));
}

export function findBuild(recipe: string): string | undefined {
  try {
    const folder = folderOf(recipe, JSON.parse(readFileSync(join(builds(), `${recipe}.json`), 'utf8')) as string[]);
    return existsSync(folder) ? folder : undefined;
  } catch {
    // Never built, or a file that it read has gone.
    return undefined;
  }
}

interface Draft {
  readonly folder: string;
  /** By the file system's clock, which may differ from the process's. */
  readonly startedMs: number;
}

export function startBuild(): Draft {
  const folder = createTemporaryFolder(builds());
  return { folder, startedMs: statSync(folder).ctimeMs };
}

/** Moves a finished build into the cache in one step, and gives the folder to run it from. */
export function publishBuild(recipe: string, filesRead: readonly string[], draft: Draft): string {
  let folder = draft.folder;
  try {
    folder = folderOf(recipe, filesRead);
    // A file saved while the compiler ran may not be what it read: use that build once, and do not keep it.
    if (filesRead.some((file) => statSync(file).ctimeMs > draft.startedMs)) return draft.folder;
    writeAtomically(join(builds(), `${recipe}.json`), JSON.stringify(filesRead));
    renameSync(draft.folder, folder);
  } catch {
    // Either another judge has just published the same build, or it cannot be cached.
    if (!existsSync(folder)) return draft.folder;
  }
  return folder;
}
