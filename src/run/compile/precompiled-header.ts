// GCC spends most of a contest program's compile on <bits/stdc++.h>. That part is done once, from the compiler's own
// header and nothing of anybody's, by a process that nobody waits for.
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
  /** For the compiler's search path. */
  readonly folder: string;
  /** Reads all of it, so is only worth asking after a compile has failed. One that is not intact is removed. */
  isIntact(): boolean;
  /** For one that the compiler cannot load: it is neither used nor made again. */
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
const STARTS_WITH_IT =
  /^(?:\s|\/\/[^\n\\\r]*\r?\n|\/\*(?:[^*\\]|\*(?![/\\]))*\*\/)*#[ \t]*include[ \t]*<bits\/stdc\+\+\.h>/;
const SEARCHED_LENGTH = 20_000;
/** The words of a compile command that decide whether GCC can use a header. */
const SETTING = /^-(std=|[OgfmDU]|pthread)/;
const HEADER_BYTES = 256 * 2 ** 20;
/** A class, or --watch, has more compiles to come, so does not wait for its end. */
const MISSES_BEFORE_STARTING = 3;

const misses: Map<string, number> = new Map();

function startMaking(folder: string, command: readonly string[]): void {
  startBackgroundTool(
    [process.execPath, packagePath('dist', 'header-maker.mjs'), folder, ...command],
    cleanEnvironment(),
  );
}

export function recordIn(folder: string): HeaderRecord | undefined {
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
    // It has gone.
  }
  return false;
}

function retire(folder: string): void {
  try {
    writeFileSync(join(folder, RETIRED_FILE), '');
    removeFile(join(folder, PRECOMPILED_FILE));
  } catch {
    // The next compile finds it out again.
  }
}

/** Lies beside the precompiled header, for a second include and for when GCC cannot use it. */
export const FALLBACK_HEADER = '#include_next <bits/stdc++.h>\n';

/** The precompiled header that a compile may use, if there is one yet. If not, one is made for later runs. */
export function precompiledHeaderFor(
  { snapshot, toolchain }: Project,
  { template, linked }: { readonly template: readonly string[]; readonly linked: readonly string[] },
): PrecompiledHeader | undefined {
  const isGcc = template.includes('-I{precompiled}') && toolchain.version.includes('Free Software Foundation');
  if (!isGcc || cacheLimitBytes() < HEADER_BYTES) return undefined;
  if (![snapshot.main, ...linked].every((source) => STARTS_WITH_IT.test(readText(source).slice(0, SEARCHED_LENGTH))))
    return undefined;

  const command = [toolchain.tool, ...template.filter((word) => SETTING.test(word))];
  const folder = join(cacheRoot(), 'headers-v1', sha256(JSON.stringify([command, toolchain.version])).slice(0, 32));
  if (existsSync(join(folder, RETIRED_FILE))) return undefined;
  const record = recordIn(folder);
  if (record) return { folder, isIntact: () => isIntact(folder, record), retire: () => retire(folder) };
  // A CI job has no next run, and must leave no process behind.
  if (process.env.CI) return undefined;
  const missed = (misses.get(folder) ?? 0) + 1;
  misses.set(folder, missed);
  // Not sooner: it would compete with the first run.
  if (missed === 1) process.on('exit', () => startMaking(folder, command));
  if (missed === MISSES_BEFORE_STARTING) startMaking(folder, command);
  return undefined;
}
