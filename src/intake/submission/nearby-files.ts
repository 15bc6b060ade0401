// The user's own program may use files around it, as those in solutions/ do. A student's may not.
import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { FileFilter } from '../../run/languages/import-graph.js';
import { readSource } from '../../run/languages/imports.js';
import { sourceRootOf } from '../../run/languages/java.js';
import { hasExtension, languageOf, type Language } from '../../run/languages/languages.js';
import { unlessAbsent } from '../../system/system-error.js';
import { listFiles } from '../../system/listing.js';
import { memoize } from '../../system/memoize.js';
import { packagePath } from '../../system/package.js';
import { isWithin } from '../../system/paths.js';
import { fitsSnapshot, type ProgramFiles } from './take-snapshot.js';
import { SourceIndex } from './source-index.js';
import { listFallbackLinkSets, SourceReader } from './sources.js';
import { isToolFolder } from './tool-folders.js';

export interface AccessRules {
  readonly languages: readonly Language[];
  readonly sandboxed: boolean;
  /** False for the judge's own files. */
  readonly mayUse: FileFilter;
}

/** A string that could name a file. */
const LITERAL = /["'`]\/?([^"'`\n\0<>|*?]{1,200})["'`]/g;
const MAX_LITERALS = 500;
/** A file is graded with all that lies beside it, as its folder would be, unless copying that would be felt. */
const SMALL_FOLDER = { bytes: 16 * 2 ** 20, entries: 500 };
/** Links are made to all that lies in this many folders above the program's, unless one is as crowded as /tmp can be. */
const LINKED_LEVELS = 2;
const MAX_LINKED_ABOVE = 200;
const MAX_LINKED_BESIDE = 5000;
const MAX_SEARCHED_FOLDERS = 300;

/** The bundled solutions are built on the judge's own source, wherever they are graded. */
export function isBundledSolution(path: string): boolean {
  return isWithin(realpathSync(packagePath('solutions')), path);
}

function isUsable(path: string, mayUse: FileFilter): boolean {
  return unlessAbsent(() => {
    accessSync(path, constants.R_OK);
    return mayUse(realpathSync(path));
  }, false);
}

/** Some source files, with what they import, and the files beside them that they name in a string, such as a table. */
function filesUsedBy(mains: readonly string[], languages: readonly Language[], mayUse: FileFilter): string[] {
  const index = new SourceIndex(mayUse);
  const literalsOf = memoize((path: string) => Array.from(index.read(path).matchAll(LITERAL), ([, text]) => text));
  const findNamed = memoize((folder: string) =>
    memoize((text: string) => {
      const path = resolve(folder, text);
      const isData =
        isWithin(folder, path) && isUsable(path, mayUse) && statSync(path).isFile() && fitsSnapshot([path]);
      return isData ? [path] : [];
    }),
  );
  const used = new Set<string>();
  for (const main of mains) {
    used.add(main);
    const language = languageOf(languages, main);
    if (!language) continue;
    const top = language.javaClasses ? sourceRootOf(main, index.read(main)) : dirname(main);
    const sources = index.graphOf(language, top).localFiles(main);
    const literals = [...new Set(sources.flatMap(literalsOf))].slice(0, MAX_LITERALS);
    for (const path of [...sources, ...literals.flatMap(findNamed(dirname(main)))]) used.add(path);
  }
  return [...used];
}

function listPaths(folder: string): string[] {
  return unlessAbsent(() => readdirSync(folder), []).map((name) => join(folder, name));
}

/** What to link to, so that the copies find what the originals would. `isWhole` says that `top` is all copied. */
function pathsToLink(top: string, copied: readonly string[], isWhole: boolean): string[] {
  const holding = new Set<string>();
  for (const file of copied) for (let up = dirname(file); !holding.has(up); up = dirname(up)) holding.add(up);
  const near = new Set<string>();
  for (let up = top, level = 0; level < LINKED_LEVELS; level++) near.add((up = dirname(up)));
  const isCopied = new Set([...holding, ...copied]);
  return [...holding].flatMap((folder) => {
    const isInside = isWithin(top, folder);
    const isFarAbove = isWithin(folder, top) && !near.has(folder);
    const needsLinks = isInside ? !isWhole : !isFarAbove;
    const entries = needsLinks ? listPaths(folder) : [];
    const linked = entries.length <= (isInside ? MAX_LINKED_BESIDE : MAX_LINKED_ABOVE) ? entries : [];
    return [...new Set([...linked, join(folder, 'node_modules')])].filter((path) => !isCopied.has(path));
  });
}

/** The files of a folder that a program may use; none if there are more than `most` allows. */
function neighboursIn(folder: string, mayUse: FileFilter, most?: typeof SMALL_FOLDER): string[] {
  let searched = 0;
  const skip = (name: string, names: readonly string[]): boolean =>
    ++searched > MAX_SEARCHED_FOLDERS || isToolFolder(name, names) || !mayUse(join(folder, name));
  const files = unlessAbsent(() => listFiles(folder, (target) => isWithin(folder, target), skip).files, []);
  const paths = files.map((file) => join(folder, file));
  return searched <= MAX_SEARCHED_FOLDERS && fitsSnapshot(paths, most)
    ? paths.filter((path) => isUsable(path, mayUse))
    : [];
}

/** The sets of sources among `beside` that could be compiled together with `main`. */
function findSpare(main: string, beside: readonly string[], languages: readonly Language[]): string[][] {
  const links = languageOf(languages, main)?.links;
  const paths = beside.filter((path) => path !== main && hasExtension(path, links));
  if (paths.length === 0) return [];
  const reader = new SourceReader(dirname(main), languages);
  for (const path of [main, ...paths]) reader.add(path);
  const [source, ...others] = reader.list();
  return listFallbackLinkSets(dirname(main), source, others);
}

/** The user's own file, with what it imports, names, or could be compiled with. */
export function filesNearby(main: string, { languages, mayUse }: AccessRules): string[] {
  const beside = listPaths(dirname(main)).filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  const sources = [...new Set([main, ...findSpare(main, beside, languages).flat()])];
  return filesUsedBy(sources, languages, mayUse);
}

/** The folder whose files belong with a program. */
function findHome({ top, main }: ProgramFiles, isWhole: boolean, languages: readonly Language[]): string {
  if (isBundledSolution(main)) return realpathSync(packagePath());
  const { javaClasses, project } = languageOf(languages, main) ?? {};
  if (isWhole) return top;
  if (javaClasses) return sourceRootOf(main, readSource(main));
  // These two levels lead from src/bin/a.rs or cmd/a/main.go to the top of the project.
  const folders = [top, dirname(top), dirname(dirname(top))];
  return folders.find((folder) => project && existsSync(join(folder, project.file))) ?? top;
}

/** Adds to the user's own program what lies around it. With `isWhole`, the selection already has all of its folder. */
export function withNearbyFiles(
  selection: ProgramFiles,
  isWhole: boolean,
  { languages, sandboxed, mayUse }: AccessRules,
): ProgramFiles {
  const { top, main, linked = [] } = selection;
  const isBundled = isBundledSolution(main);
  const home = findHome(selection, isWhole, languages);
  const inReach: FileFilter = (path) => mayUse(path) && (!sandboxed || isWithin(home, path));
  const selected = new Set(selection.files);
  const isPart: FileFilter = (path) => inReach(path) && !(isWhole && isWithin(top, path) && !selected.has(path));
  const used = filesUsedBy([main, ...linked], languages, inReach);
  // What a whole folder left out stays out, such as a link that leads elsewhere.
  const files = [...new Set([...selection.files, ...used.filter((path) => !isWhole || isPart(path))])];
  const hasFolder = isWhole || isBundled;
  const beside = hasFolder ? [] : neighboursIn(home, mayUse, SMALL_FOLDER);
  // A sandbox cannot follow links out, so it gets copies of a larger folder too.
  const copied = sandboxed && !hasFolder && beside.length === 0 ? neighboursIn(home, mayUse) : [];
  const links = sandboxed ? [] : pathsToLink(top, [...files, ...beside], isWhole);
  return {
    ...selection,
    files,
    spare: hasFolder ? selection.spare : () => findSpare(main, beside, languages),
    around: { beside, copied, linked: links.filter((path) => isUsable(path, mayUse)) },
  };
}
