// Everything in a folder that could be the work, with the likeliest first. choose.ts tries them.
import { basename, extname, join } from 'node:path';
import { isStoredPlan } from '../../publish/own-files.js';
import { readSource } from '../../run/languages/imports.js';
import { languageOf, type Language } from '../../run/languages/languages.js';
import { mayBeEarlier } from '../../run/nearness.js';
import { HEADER } from '../../run/snapshot.js';
import { groupBy } from '../../system/group-by.js';
import { nameWithin } from '../../system/paths.js';
import { isConventional, isSupporting, isVersionOf, stemOf, withoutVersion } from '../names.js';
import { executableKind, findForeignSystem } from './executables.js';
import type { OutputMatch } from './outputs.js';
import { findLinkable, listSpareSets, readSources, type Source } from './sources.js';
import { findUnrunnable, type Unrunnable } from './unrunnable.js';

export interface Candidate {
  /** A path with / inside the submission. For outputs it is their folder, such as `out/` or `./`. */
  readonly file: string;
  readonly outputs?: OutputMatch;
  /** The files that it imports, or is compiled with. */
  readonly parts: readonly string[];
  /** Full paths of the sources to compile with it, and other sets to try if that fails. */
  readonly linked?: readonly string[];
  readonly spare?: () => readonly (readonly string[])[];
  /** Versions of one part. No name or trial shows for sure which of them was meant. */
  readonly versions?: () => readonly string[];
  /** It has no `main` that we can see. */
  readonly isPart?: boolean;
  /** It runs when it is started, and not when it is imported. */
  readonly startsItself?: boolean;
  /** The text of a source. */
  readonly readText?: () => string;
  /** Probably made from another candidate, and perhaps from an older version of it. */
  readonly isByproduct?: boolean;
}

export interface Candidates {
  /** The first choice, or those that tie for it. */
  readonly first: readonly Candidate[];
  readonly others: readonly Candidate[];
  readonly unrunnable: readonly Unrunnable[];
}

interface Ranked extends Candidate {
  /** Reasons to put it after the others, the weightiest first. */
  readonly demerits: readonly boolean[];
}

export const STARTS_ITSELF = /__name__\s*==|require\.main\b/;

/** The items that fit, or all of them if none does. */
export function preferring<Item>(items: readonly Item[], fits: (item: Item) => boolean): readonly Item[] {
  const fitting = items.filter(fits);
  return fitting.length > 0 ? fitting : items;
}

/** The compiler is given sources and header folders, and takes whichever version of a part it finds. */
function findVersions({ links }: Language, linkable: readonly string[], files: readonly string[]): string[] {
  if (!links) return [];
  const parts = files.filter((file) => HEADER.test(file) || (links.includes(extname(file)) && !isSupporting(file)));
  const mayBeUsed = (file: string): boolean => HEADER.test(file) || linkable.includes(file);
  return [...groupBy(parts, withoutVersion).values()].find((alike) => alike.length > 1 && alike.some(mayBeUsed)) ?? [];
}

function rankSources(folder: string, sources: readonly Source[], files: readonly string[]): Ranked[] {
  const nameOf = (path: string): string => nameWithin(folder, path);
  const typed = new Set(sources.filter(({ path }) => /(?<!\.d)\.[cm]?ts$/.test(path)).map(({ path }) => stemOf(path)));
  const isGenerated = (path: string): boolean =>
    path.endsWith('.d.ts') || (/\.[cm]?js$/.test(path) && typed.has(stemOf(path)));
  const central = preferring(sources, ({ path }) => !isSupporting(nameOf(path)) && !isGenerated(path));
  const imported = new Set(central.flatMap(({ imports }) => imports));
  const paths = central.map(({ path }) => path);
  const namesakes = groupBy(paths, (path) => basename(path));

  return sources.map((source) => {
    const { path, language, starts } = source;
    const startsItself = imported.has(path) && STARTS_ITSELF.test(readSource(path));
    // Java's classes name each other freely, and a helper may well import a main.py that also starts by itself.
    const isImported = imported.has(path) && !language.javaClasses && !(stemOf(path) === 'main' && startsItself);
    const linked = central
      .filter((other) => !other.starts && (language.javaClasses || !imported.has(other.path)))
      .filter((other) => findLinkable(source, [other]).length > 0)
      .map((other) => other.path)
      .filter((other) => !mayBeEarlier(other, namesakes.get(basename(other)) ?? [], path));
    return {
      file: nameOf(path),
      parts: [...source.imports, ...linked].map(nameOf),
      linked: linked.toSorted(),
      spare: () => listSpareSets(folder, source, sources),
      versions: () => {
        const linkable = findLinkable(source, sources).map((other) => nameOf(other.path));
        return findVersions(language, linkable, files);
      },
      isPart: !starts,
      startsItself,
      readText: () => readSource(path),
      isByproduct: isGenerated(path),
      demerits: [isGenerated(path), !starts, isSupporting(nameOf(path)), isImported],
    };
  });
}

function findPrograms(
  folder: string,
  files: readonly string[],
  languages: readonly Language[],
): { programs: Candidate[]; best: readonly Candidate[]; unrunnable: Unrunnable[] } {
  const paths = files.map((file) => join(folder, file));
  const sources = readSources(folder, paths, languages);
  const hasCompiledSource = sources.some(({ language }) => language.main !== undefined);
  const executables: Candidate[] = [];
  const unrunnable: Unrunnable[] = [];
  for (const [at, file] of files.entries()) {
    if (languageOf(languages, file)) continue;
    const kind = executableKind(paths[at]);
    const isByproduct = kind === 'binary' && hasCompiledSource;
    const builtFor = kind === 'binary' ? findForeignSystem(paths[at]) : undefined;
    if (kind && !builtFor) executables.push({ file, parts: [], isByproduct });
    else if (!isByproduct) unrunnable.push(...findUnrunnable(file, languages, builtFor));
  }

  const ranked = rankSources(folder, sources, files);
  let best: readonly Ranked[] = ranked;
  for (const at of ranked[0]?.demerits.keys() ?? []) best = preferring(best, ({ demerits }) => !demerits[at]);
  return { programs: [...ranked, ...executables], best: best.length > 0 ? best : executables, unrunnable };
}

/** `files` are those that are no outputs. `scoring` has the names of the tests that are worth points. */
export function findCandidates(
  folder: string,
  files: readonly string[],
  matches: ReadonlyMap<string, OutputMatch>,
  languages: readonly Language[],
  scoring: ReadonlySet<string>,
): Candidates {
  const doubled = new Set([...matches.values()].flatMap((match) => match.doubled));
  const { programs, best, unrunnable } = findPrograms(
    folder,
    files.filter((file) => !doubled.has(file)),
    languages,
  );
  // Answers, and what --keep saved, count only if nothing else was handed in.
  const isAlone = programs.length + unrunnable.length === 0;
  const countAnswered = ({ outputs }: OutputMatch, withStored: boolean): number =>
    [...outputs].filter(([test, file]) => scoring.has(test) && (withStored || !isStoredPlan(join(folder, file))))
      .length;
  const findOutputs = (withStored: boolean): Candidate[] =>
    [...matches].flatMap(([prefix, outputs]) => {
      const answered = countAnswered(outputs, withStored);
      // A few outputs beside a program are left from trying it.
      const isByproduct = programs.length > 0 && 2 * answered < scoring.size;
      return answered > 0 ? [{ file: prefix || './', outputs, parts: [], isByproduct }] : [];
    });
  const handedIn = findOutputs(isAlone && matches.size === 1);
  const outputs = isAlone && handedIn.length === 0 ? findOutputs(true) : handedIn;

  const level = [...best, ...outputs.filter(({ isByproduct }) => !isByproduct)];
  const conventional = level.filter((one) => !one.outputs && isConventional(one.file));
  const first = preferring(level, (one) => conventional.some(({ file }) => isVersionOf(file, one.file)));
  return { first, others: [...programs, ...outputs].filter((one) => !first.includes(one)), unrunnable };
}
