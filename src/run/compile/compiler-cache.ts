// Go compiles its standard library into a cache of its own. The judge fills one shared cache by compiling only the
// `warmUp` program of the languages table. Each compile then gets a private cache with links to the shared files, which
// are read-only in a sandbox. So nothing that one student's compile writes can reach another's.
import { copyFileSync, mkdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { folderForPrograms } from '../../system/cache/cache-folder.js';
import { sha256 } from '../../system/hash.js';
import { walk } from '../../system/listing.js';
import { packageVersion } from '../../system/package.js';
import { withFileError } from '../../system/system-error.js';
import { createTemporaryFolder } from '../../system/temporary.js';
import type { Runner } from '../execute/runner.js';
import { writeFixedProgram } from '../fixed-program.js';
import type { Project } from '../languages/placeholders.js';
import { newBuildFolder, restoreBuild, storeBuild } from './build-cache.js';
import { runCompiler, type CompilerCache } from './compiler-call.js';

const warmCaches: Map<string, Promise<string>> = new Map();

async function fillCache(key: string, { language, toolchain }: Project, text: string, runner: Runner): Promise<string> {
  const folder = createTemporaryFolder(folderForPrograms());
  const cache = newBuildFolder(folder);
  if (restoreBuild(key, cache, folder)) return cache;
  const project = { snapshot: writeFixedProgram(folder, language, text), language, toolchain };
  const compilation = {
    template: language.compile ?? [],
    linked: [],
    build: newBuildFolder(folder),
    cache: { folder: cache },
  };
  const result = await runCompiler(project, compilation, runner);
  if (!('compileError' in result)) storeBuild(key, cache, { read: [], linked: [] });
  return cache;
}

/** Files are copied on Windows, which seldom allows symbolic links. */
const linkOrCopy = process.platform === 'win32' ? copyFileSync : symlinkSync;

/** Creates a private cache for one program's compiles, if its language has a `warmUp`. */
export async function openCompilerCache(project: Project, runner: Runner): Promise<CompilerCache | undefined> {
  const { language, toolchain, snapshot } = project;
  if (language.warmUp === undefined) return undefined;
  const key = sha256(JSON.stringify([packageVersion(), language, toolchain, runner.sandboxed]));
  const filling = warmCaches.get(key) ?? fillCache(key, project, language.warmUp, runner);
  warmCaches.set(key, filling);
  const warm = await filling.catch((error: unknown) => {
    // An interrupted run must not fail the next one in this process.
    warmCaches.delete(key);
    throw error;
  });
  const folder = newBuildFolder(snapshot.folder);
  withFileError("copy the compiler's cache", () => {
    for (const { path, entry } of walk(warm)) {
      const privatePath = join(folder, relative(warm, path));
      if (entry.isDirectory()) mkdirSync(privatePath);
      // Go rewrites the files at the top of its cache, so those are not shared.
      else if (privatePath !== join(folder, entry.name)) linkOrCopy(path, privatePath);
    }
  });
  return { folder, warm };
}
