import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { localFiles, type MayUse } from '../run/imports.js';
import { languageOf, type Language } from '../run/languages.js';

/** How executables start: ELF, a script's #!, Windows, and macOS in two forms. */
const MAGIC = ['7f454c46', '2321', '4d5a', 'cffaedfe', 'cafebabe'];
const NEVER_PROGRAMS = /\.(o|so|dll|dylib|class|in|txt|ans)$/i;
const LARGEST_SEARCHED = 2 ** 20;

/** By content, since on some disks every file has its executable bit set. */
export function looksExecutable(path: string): boolean {
  if (NEVER_PROGRAMS.test(path)) return false;
  const start = Buffer.alloc(4);
  const file = openSync(path, 'r');
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return MAGIC.some((magic) => start.toString('hex').startsWith(magic));
}

interface Candidates {
  /** The files that could be the program, as paths inside the folder. */
  readonly programs: string[];
  /** The full paths of the files that the sources import. */
  readonly imported: ReadonlySet<string>;
}

/** A source that another imports is no candidate, and executables count only where there is no source. */
export function findCandidates(
  folder: string,
  files: readonly string[],
  languages: readonly Language[],
  mayUse: MayUse,
): Candidates {
  const sources = files.flatMap((file) => {
    const language = languageOf(languages, file);
    return language && !file.endsWith('.d.ts') ? [{ file, path: join(folder, file), language }] : [];
  });
  if (sources.length === 0)
    return { programs: files.filter((file) => looksExecutable(join(folder, file))), imported: new Set() };

  const imported = new Set(sources.flatMap(({ path, language }) => localFiles(path, language, mayUse).slice(1)));
  const roots = sources.filter(({ path, language }) => {
    if (language.main === undefined) return !imported.has(path);
    return statSync(path).size <= LARGEST_SEARCHED && new RegExp(language.main).test(readFileSync(path, 'utf8'));
  });
  return { programs: (roots.length > 0 ? roots : sources).map(({ file }) => file), imported };
}
