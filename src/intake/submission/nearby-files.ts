// Finds the files around the user's own program, which it may use, as those in solutions/ do. A student's program may
// use only the files in its submission.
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
import { fitsSnapshot, SNAPSHOT_LIMITS, type ProgramFiles } from './take-snapshot.js';
import { SourceIndex } from './source-index.js';
import { listFallbackLinkSets, SourceReader } from './sources.js';
import { isToolFolder } from './tool-folders.js';
import { NotGradable } from '../refusal.js';

export interface AccessRules {
  readonly languages: readonly Language[];
  readonly sandboxed: boolean;
  /** Returns false for the judge's own files. */
  readonly mayUse: FileFilter;
}

/** Matches a string literal that could be a file's name. */
const LITERAL = /["'`]\/?([^"'`\n\0<>|*?]{1,200})["'`]/g;
const MAX_LITERALS = 500;
/** A single file is graded with the rest of its folder, unless the folder is over these limits and slow to copy. */
const SMALL_FOLDER_LIMITS = { bytes: 16 * 2 ** 20, entries: 500 };
/** The snapshot links to the entries of this many folders above the program's folder. */
const LINKED_PARENT_LEVELS = 2;
/** A folder with more entries than its limit, as /tmp may have, gets no links. */
const MAX_LINKS_PER_OUTER_FOLDER = 200;
const MAX_LINKS_PER_INNER_FOLDER = 5000;
const MAX_SEARCHED_FOLDERS = 300;

/** Whether a path is in the judge's solutions/. Those programs import the judge's own source, even in a batch. */
function isBundledSolution(path: string): boolean {
  return isWithin(realpathSync(packagePath('solutions')), path);
}

function isUsable(path: string, mayUse: FileFilter): boolean {
  return unlessAbsent(() => {
    accessSync(path, constants.R_OK);
    return mayUse(realpathSync(path));
  }, false);
}

/** Returns `mains`, the files that they import, and the nearby data files that they name in string literals. */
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

/**
 * Returns the paths to link into the snapshot, so that the copies find the same files as the originals would.
 * `hasWholeFolder` says that all of `top` is copied.
 */
function pathsToLink(top: string, copied: readonly string[], hasWholeFolder: boolean): string[] {
  const ancestors = new Set<string>();
  for (const file of copied) for (let up = dirname(file); !ancestors.has(up); up = dirname(up)) ancestors.add(up);
  const near = new Set<string>();
  for (let up = top, level = 0; level < LINKED_PARENT_LEVELS; level++) near.add((up = dirname(up)));
  const isCopied = new Set([...ancestors, ...copied]);
  return [...ancestors].flatMap((folder) => {
    const isInside = isWithin(top, folder);
    const isFarAbove = isWithin(folder, top) && !near.has(folder);
    const needsLinks = isInside ? !hasWholeFolder : !isFarAbove;
    const entries = needsLinks ? listPaths(folder) : [];
    const linked =
      entries.length <= (isInside ? MAX_LINKS_PER_INNER_FOLDER : MAX_LINKS_PER_OUTER_FOLDER) ? entries : [];
    return [...new Set([...linked, join(folder, 'node_modules')])].filter((path) => !isCopied.has(path));
  });
}

/** Returns the files of a folder that a program may use, or no files if the folder exceeds `limits`. */
function neighboursIn(folder: string, mayUse: FileFilter, limits?: typeof SMALL_FOLDER_LIMITS): string[] {
  let searched = 0;
  const skip = (name: string, names: readonly string[]): boolean =>
    ++searched > MAX_SEARCHED_FOLDERS || isToolFolder(name, names) || !mayUse(join(folder, name));
  const files = unlessAbsent(() => listFiles(folder, (target) => isWithin(folder, target), skip).files, []);
  const paths = files.map((file) => join(folder, file));
  return searched <= MAX_SEARCHED_FOLDERS && fitsSnapshot(paths, limits)
    ? paths.filter((path) => isUsable(path, mayUse))
    : [];
}

/** Returns the sets of sources among `beside` that could be compiled together with `main`. */
function findFallbackLinkSets(main: string, beside: readonly string[], languages: readonly Language[]): string[][] {
  const links = languageOf(languages, main)?.links;
  const paths = beside.filter((path) => path !== main && hasExtension(path, links));
  if (paths.length === 0) return [];
  const reader = new SourceReader(dirname(main), languages);
  for (const path of [main, ...paths]) reader.add(path);
  const [source, ...others] = reader.list();
  return listFallbackLinkSets(dirname(main), source, others);
}

/** Returns the user's own file, with the files that it imports, names, or could be compiled with. */
export function filesNearby(main: string, { languages, mayUse }: AccessRules): string[] {
  const beside = listPaths(dirname(main)).filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  const sources = [...new Set([main, ...findFallbackLinkSets(main, beside, languages).flat()])];
  return filesUsedBy(sources, languages, mayUse);
}

/** Returns the folder whose files belong with a program. */
function findProjectRoot({ top, main }: ProgramFiles, hasWholeFolder: boolean, languages: readonly Language[]): string {
  if (isBundledSolution(main)) return realpathSync(packagePath());
  const { javaClasses, project } = languageOf(languages, main) ?? {};
  if (hasWholeFolder) return top;
  if (javaClasses) return sourceRootOf(main, readSource(main));
  // These two levels lead from src/bin/a.rs or cmd/a/main.go to the top of the project.
  const folders = [top, dirname(top), dirname(dirname(top))];
  return folders.find((folder) => project && existsSync(join(folder, project.file))) ?? top;
}

/** Adds the nearby files to the user's own program. `hasWholeFolder` says that `selection` has all of its folder. */
function withNearbyFiles(
  selection: ProgramFiles,
  hasWholeFolder: boolean,
  { languages, sandboxed, mayUse }: AccessRules,
): ProgramFiles {
  const { top, main, linked = [] } = selection;
  const isBundled = isBundledSolution(main);
  const projectRoot = findProjectRoot(selection, hasWholeFolder, languages);
  const isAccessible: FileFilter = (path) => mayUse(path) && (!sandboxed || isWithin(projectRoot, path));
  const selected = new Set(selection.files);
  const mayInclude: FileFilter = (path) =>
    isAccessible(path) && !(hasWholeFolder && isWithin(top, path) && !selected.has(path));
  const used = filesUsedBy([main, ...linked], languages, isAccessible);
  // A file that was left out of the folder's listing, such as a link that leads elsewhere, stays out.
  const files = [...new Set([...selection.files, ...used.filter((path) => !hasWholeFolder || mayInclude(path))])];
  const hasFolder = hasWholeFolder || isBundled;
  const beside = hasFolder ? [] : neighboursIn(projectRoot, mayUse, SMALL_FOLDER_LIMITS);
  // A sandboxed program cannot follow links out of the snapshot, so a larger folder is copied too.
  const copied = sandboxed && !hasFolder && beside.length === 0 ? neighboursIn(projectRoot, mayUse) : [];
  const links = sandboxed ? [] : pathsToLink(top, [...files, ...beside], hasWholeFolder);
  return {
    ...selection,
    files,
    fallbackLinkSets: hasFolder ? selection.fallbackLinkSets : () => findFallbackLinkSets(main, beside, languages),
    nearby: { beside, copied, linked: links.filter((path) => isUsable(path, mayUse)) },
  };
}

/** Returns the files that a program's snapshot gets. A student's submission that is too large is refused. */
export function chooseSnapshotFiles(
  selection: ProgramFiles,
  { isOwn, hasWholeFolder }: { readonly isOwn: boolean; readonly hasWholeFolder: boolean },
  rules: AccessRules,
): ProgramFiles {
  const fits = fitsSnapshot(selection.files);
  if (isOwn || isBundledSolution(selection.main))
    return withNearbyFiles(fits ? selection : { ...selection, files: [] }, fits && hasWholeFolder, rules);
  if (fits) return selection;
  throw new NotGradable(`it has more than ${SNAPSHOT_LIMITS.bytes / 2 ** 20} MiB or ${SNAPSHOT_LIMITS.entries} files`);
}
