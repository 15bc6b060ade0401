// The user's own program may use files around it, as those in solutions/ do. A student's may not.
import { accessSync, constants, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { localFiles, type MayUse } from '../../run/imports.js';
import { sourceRootOf } from '../../run/java.js';
import { languageOf, type Language } from '../../run/languages.js';
import { unlessAbsent } from '../../system/error.js';
import { listFiles } from '../../system/listing.js';
import { packagePath } from '../../system/package.js';
import { isWithin } from '../../system/paths.js';
import { readSource } from './candidates.js';
import { isKeepFolder, isToolFolder } from './leftovers.js';
import { fitsSnapshot, type Selection } from './snapshot.js';

interface Reach {
  readonly languages: readonly Language[];
  readonly sandboxed: boolean;
  /** False for the test set, and for answers anywhere. */
  readonly mayUse: MayUse;
}

/** A string that could name a file. */
const LITERAL = /["'`]\/?([^"'`\n\0<>|*?]{1,200})["'`]/g;
const MOST_LITERALS = 500;
const LARGEST_NAMED = 16 * 2 ** 20;
/** Links are made to all that lies in this many folders above the program's, unless one is as crowded as /tmp can be. */
const LINKED_LEVELS = 2;
const MOST_LINKED_ABOVE = 200;
const MOST_LINKED_BESIDE = 5000;
const MOST_SEARCHED_FOLDERS = 300;

/** The bundled solutions are built on the judge's own source, wherever they are graded. */
export function isBundledSolution(path: string): boolean {
  return isWithin(realpathSync(packagePath('solutions')), path);
}

function isUsable(path: string, mayUse: MayUse): boolean {
  return unlessAbsent(() => {
    accessSync(path, constants.R_OK);
    return mayUse(realpathSync(path));
  }, false);
}

/** The files beside a program that its sources name in a string, such as a table of data. */
function namedFiles(sources: readonly string[], folder: string, mayUse: MayUse): string[] {
  const literals = new Set(
    sources.flatMap((source) => [...readSource(source).matchAll(LITERAL)].map(([, text]) => text)),
  );
  return [...literals]
    .slice(0, MOST_LITERALS)
    .map((text) => resolve(folder, text))
    .filter(
      (path) =>
        isWithin(folder, path) &&
        isUsable(path, mayUse) &&
        statSync(path).isFile() &&
        statSync(path).size <= LARGEST_NAMED,
    );
}

/** A source file, with what it imports and names. */
export function filesUsedBy(main: string, languages: readonly Language[], mayUse: MayUse): string[] {
  const language = languageOf(languages, main);
  if (!language) return [main];
  const top = language.javaClasses ? sourceRootOf(main, readSource(main)) : dirname(main);
  const sources = localFiles(main, language, top, mayUse);
  return [...new Set([...sources, ...namedFiles(sources, dirname(main), mayUse)])];
}

function entriesOf(folder: string): string[] {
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
    const entries = (isInside ? !isWhole : near.has(folder) || !isWithin(folder, top)) ? entriesOf(folder) : [];
    const linked = entries.length <= (isInside ? MOST_LINKED_BESIDE : MOST_LINKED_ABOVE) ? entries : [];
    return [...new Set([...linked, join(folder, 'node_modules')])].filter((path) => !isCopied.has(path));
  });
}

/** A sandbox cannot follow links out, so it gets copies of the program's folder, if that is small enough. */
function neighboursIn(folder: string, mayUse: MayUse): string[] {
  let searched = 0;
  const skip = (name: string, names: readonly string[]): boolean =>
    ++searched > MOST_SEARCHED_FOLDERS ||
    isToolFolder(name, names) ||
    isKeepFolder(names) ||
    !mayUse(join(folder, name));
  const { files } = listFiles(folder, (target) => isWithin(folder, target), skip);
  const paths = files.map((file) => join(folder, file)).filter((path) => isUsable(path, mayUse));
  return searched <= MOST_SEARCHED_FOLDERS && fitsSnapshot(paths) ? paths : [];
}

/** Adds to the user's own program what lies around it. With `isWhole`, the selection already has all of its folder. */
export function withSurroundings(
  selection: Selection,
  isWhole: boolean,
  { languages, sandboxed, mayUse }: Reach,
): Selection {
  const { top, main, linked } = selection;
  const isBundled = isBundledSolution(main);
  const home = isBundled
    ? realpathSync(packagePath())
    : languageOf(languages, main)?.javaClasses && !isWhole
      ? sourceRootOf(main, readSource(main))
      : top;
  const inReach: MayUse = (path) => mayUse(path) && (!sandboxed || isWithin(home, path));
  const isPart: MayUse = (path) =>
    inReach(path) && !(isWhole && isWithin(top, path) && !selection.files.includes(path));
  const used = [main, ...linked].flatMap((source) => filesUsedBy(source, languages, inReach));
  // What a whole folder left out stays out, such as a link that leads elsewhere.
  const files = [...new Set([...selection.files, ...used.filter((path) => !isWhole || isPart(path))])];
  const around = sandboxed
    ? { copied: isWhole || isBundled ? [] : neighboursIn(home, mayUse), linked: [] }
    : { copied: [], linked: pathsToLink(top, files, isWhole).filter((path) => isUsable(path, mayUse)) };
  return { ...selection, files, around };
}
