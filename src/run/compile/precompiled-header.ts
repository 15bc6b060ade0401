// GCC spends most of a contest program's compile on <bits/stdc++.h>, so that header is precompiled once, by a
// background process. Only the compiler's own header goes into it, and nothing from any submission.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFile, removeTree } from '../../system/remove.js';
import { useEntry } from '../../system/cache/cache-store.js';
import { cacheLimitBytes } from '../../system/cache/cache-trim.js';
import { cacheRoot } from '../../system/cache/cache-folder.js';
import { sha256 } from '../../system/hash.js';
import { packagePath } from '../../system/package.js';
import { readText } from '../../system/read.js';
import { cleanEnvironment } from '../execute/environment.js';
import { startBackgroundTool } from '../execute/processes.js';
import type { Project } from '../languages/placeholders.js';

export interface PrecompiledHeader {
  /** The folder to put on the compiler's include path. */
  readonly folder: string;
  /** Checks the header's hash, and removes a damaged header. This is slow, so call it only after a compile fails. */
  isIntact(): boolean;
  /** Marks a header that the compiler cannot load, so that it is neither used nor built again. */
  retire(): void;
}

/** What header-maker.ts records beside the header. */
export interface HeaderRecord {
  readonly bytes: number;
  readonly sha256: string;
}

export const PRECOMPILED_FILE = join('bits', 'stdc++.h.gch');
export const RECORD_FILE = 'record.json';
const RETIRED_FILE = 'retired';

/** Anything before the include, such as a #define or a #pragma, could change what the header means. */
const STARTS_WITH_INCLUDE =
  /^(?:\s|\/\/[^\n\\\r]*\r?\n|\/\*(?:[^*\\]|\*(?![/\\]))*\*\/)*#[ \t]*include[ \t]*<bits\/stdc\+\+\.h>/;
const MAX_SEARCHED_CHARS = 20_000;
/** Matches the arguments of a compile command that decide whether GCC can use a precompiled header. */
const HEADER_SETTING = /^-(std=|[OgfmDU]|pthread)/;
const MIN_CACHE_BYTES = 256 * 2 ** 20;
/** After this many misses, more compiles are likely (a class, or --watch), so the header is built at once. */
const MISSES_BEFORE_STARTING = 3;

const misses: Map<string, number> = new Map();

function startHeaderMaker(folder: string, command: readonly string[]): void {
  startBackgroundTool(
    [process.execPath, packagePath('dist', 'header-maker.mjs'), folder, ...command],
    cleanEnvironment(),
  );
}

export function readHeaderRecord(folder: string): HeaderRecord | undefined {
  return useEntry(folder, () => {
    const record = JSON.parse(readFileSync(join(folder, RECORD_FILE), 'utf8')) as HeaderRecord;
    return statSync(join(folder, PRECOMPILED_FILE)).size === record.bytes ? record : undefined;
  });
}

function isIntact(folder: string, record: HeaderRecord): boolean {
  try {
    if (
      sha256(readFileSync(join(folder, PRECOMPILED_FILE))) === record.sha256 &&
      readText(join(folder, 'bits', 'stdc++.h')) === FALLBACK_HEADER
    )
      return true;
    removeTree(folder);
  } catch {
    // The header has been removed.
  }
  return false;
}

function retire(folder: string): void {
  try {
    writeFileSync(join(folder, RETIRED_FILE), '');
    removeFile(join(folder, PRECOMPILED_FILE));
  } catch {
    // The next compile will fail with this header too, and will try again to retire it.
  }
}

/** The header beside the precompiled file. GCC reads it for a second #include, or if it cannot use the .gch file. */
export const FALLBACK_HEADER = '#include_next <bits/stdc++.h>\n';

/** Returns the precompiled header that a compile may use. If there is none yet, one is built for later runs. */
export function precompiledHeaderFor(
  { snapshot, toolchain }: Project,
  { template, linked }: { readonly template: readonly string[]; readonly linked: readonly string[] },
): PrecompiledHeader | undefined {
  const isGcc = template.includes('-I{precompiled}') && toolchain.version.includes('Free Software Foundation');
  if (!isGcc || cacheLimitBytes() < MIN_CACHE_BYTES) return undefined;
  if (
    ![snapshot.main, ...linked].every((source) =>
      STARTS_WITH_INCLUDE.test(readText(source).slice(0, MAX_SEARCHED_CHARS)),
    )
  )
    return undefined;

  const command = [toolchain.tool, ...template.filter((arg) => HEADER_SETTING.test(arg))];
  const folder = join(cacheRoot(), 'headers-v1', sha256(JSON.stringify([command, toolchain.version])).slice(0, 32));
  if (existsSync(join(folder, RETIRED_FILE))) return undefined;
  const record = readHeaderRecord(folder);
  if (record) return { folder, isIntact: () => isIntact(folder, record), retire: () => retire(folder) };
  // A CI job has no next run, and must leave no process behind.
  if (process.env.CI) return undefined;
  const missed = (misses.get(folder) ?? 0) + 1;
  misses.set(folder, missed);
  // At the first miss, the build is put off until exit, so that it does not compete with the program's runs.
  if (missed === 1) process.on('exit', () => startHeaderMaker(folder, command));
  if (missed === MISSES_BEFORE_STARTING) startHeaderMaker(folder, command);
  return undefined;
}
