// Everything in a folder that could be the work, with the likeliest first. choose.ts tries them.
import { join } from 'node:path';
import { isStoredPlan } from '../../publish/judge-files.js';
import { languageOf, type Language } from '../../run/languages/languages.js';
import { withoutOldVersions } from '../../run/old-versions.js';
import { lazy, memoize } from '../../system/memoize.js';
import { relativePosixPath } from '../../system/paths.js';
import { isBundledFingerprint, sourceFingerprint } from '../class/similarity.js';
import { isEntryPointName, isHelper, isTestOrBuildFile, isVersionOf, stemOf } from '../names.js';
import { executableKind, findForeignSystem } from './executables.js';
import type { OutputMatch } from './outputs.js';
import { findImported, findLinkable, listFallbackLinkSets, type Source } from './sources.js';
import { findUnusable, type UnusableFile } from './unusable.js';

export interface Candidate {
  /** A path with / inside the submission. For outputs it is their folder, such as `out/` or `./`. */
  readonly file: string;
  readonly outputs?: OutputMatch;
  /** The files that it imports, or is compiled with. */
  readonly parts: readonly string[];
  /** Those of its parts that its own text names. */
  readonly imports?: readonly string[];
  /** Full paths of the sources to compile with it, and other sets to try if that fails. */
  readonly linked?: readonly string[];
  readonly spare?: () => readonly (readonly string[])[];
  /** It has no `main` that we can see. */
  readonly isPart?: boolean;
  readonly isBinary?: boolean;
  /** Whether it is an unchanged file from our solutions/. */
  readonly isOurs?: () => boolean;
  /** The text of a source. */
  readonly readText?: () => string;
  /** Probably made from another candidate, and perhaps from an older version of it. */
  readonly isByproduct?: boolean;
}

export interface Candidates {
  /** The first-ranked candidate, or those that tie for that place. */
  readonly first: readonly Candidate[];
  readonly others: readonly Candidate[];
  /** Unchanged files from our solutions/ that lie beside other work. They count only if they are picked. */
  readonly ours: readonly Candidate[];
  readonly unusable: readonly UnusableFile[];
}

interface Ranked extends Candidate {
  /** Reasons to put it after the others, the weightiest first. */
  readonly demerits: readonly boolean[];
}

/** Beside a compiled language these are its compiler's files, although each could be work by itself. */
const COMPILER_OUTPUT = /\.(jar|d|s|i)$/i;

export const MAIN_GUARD = /__name__\s*==|require\.main\b/;

/** The items that fit, or all of them if none does. */
export function filterOrAll<Item>(items: readonly Item[], fits: (item: Item) => boolean): readonly Item[] {
  const fitting = items.filter(fits);
  return fitting.length > 0 ? fitting : items;
}

export const isNamedMain = ({ file, outputs }: Candidate): boolean => !outputs && isEntryPointName(file);

/** The other candidates that look like programs of their own: neither helpers, builds nor modules of `chosen`. */
export function listOtherPrograms({ first, others }: Candidates, chosen: Candidate): Candidate[] {
  const modules = new Set(chosen.parts);
  return [...first, ...others].filter(
    ({ file, isPart, isByproduct }) =>
      file !== chosen.file && !isPart && !isByproduct && !isHelper(file) && !modules.has(file),
  );
}

function rankSources(folder: string, sources: readonly Source[]): Ranked[] {
  const nameOf = memoize((path: string) => relativePosixPath(folder, path));
  const typed = new Set(sources.filter(({ path }) => /(?<!\.d)\.[cm]?ts$/.test(path)).map(({ path }) => stemOf(path)));
  const isGenerated = (path: string): boolean =>
    path.endsWith('.d.ts') || (/\.[cm]?js$/.test(path) && typed.has(stemOf(path)));
  const central = filterOrAll(sources, ({ path }) => !isTestOrBuildFile(nameOf(path)) && !isGenerated(path));
  const imported = findImported(central);
  const paths = central.map(({ path }) => path);
  const withoutMain = central.filter(({ starts }) => !starts);
  const unimported = withoutMain.filter(({ path }) => !imported.has(path));

  return sources.map((source) => {
    const { path, language, starts, readText } = source;
    const startsItself = imported.has(path) && MAIN_GUARD.test(readText());
    // Java's classes name each other freely, and a helper may well import a main.py that also starts by itself.
    const isImported = imported.has(path) && !language.javaClasses && !(stemOf(path) === 'main' && startsItself);
    // These lists can each be as long as the folder, so they are made only for the candidates that are looked at.
    const listLinked = lazy(() => {
      const linkable = findLinkable(source, language.javaClasses ? withoutMain : unimported).map((other) => other.path);
      return linkable.length > 0 ? withoutOldVersions(linkable, paths, path) : [];
    });
    const listImports = lazy(() => source.listImports().map(nameOf));
    const listParts = lazy(() => [...listImports(), ...listLinked().map(nameOf)]);
    return {
      file: nameOf(path),
      get parts() {
        return listParts();
      },
      get imports() {
        return listImports();
      },
      get linked() {
        return listLinked().toSorted();
      },
      spare: () => listFallbackLinkSets(folder, source, sources),
      isPart: !starts,
      isOurs: () => isOurSolution(source),
      readText,
      isByproduct: isGenerated(path),
      demerits: [isGenerated(path), !starts, isTestOrBuildFile(nameOf(path)), isImported],
    };
  });
}

const isOurSolution = ({ path, readText }: Source): boolean =>
  isBundledFingerprint(sourceFingerprint([{ name: path, content: Buffer.from(readText()) }]));

/** The files that are not sources: those that this machine can execute, and the work that it cannot. */
function sortOtherFiles(
  folder: string,
  files: readonly string[],
  sources: readonly Source[],
  languages: readonly Language[],
): { executables: Candidate[]; unusable: UnusableFile[] } {
  const hasCompiledSource = sources.some(({ language }) => language.main !== undefined);
  const executables: Candidate[] = [];
  const unusable: UnusableFile[] = [];
  for (const file of files.filter((one) => !languageOf(languages, one))) {
    const kind = executableKind(join(folder, file));
    const isBinary = kind === 'binary';
    const isByproduct = hasCompiledSource && (isBinary || COMPILER_OUTPUT.test(file));
    const builtFor = kind === 'binary' ? findForeignSystem(join(folder, file)) : undefined;
    if (kind && !builtFor) executables.push({ file, parts: [], isBinary, isByproduct });
    else if (!isByproduct) unusable.push(...[findUnusable(file, languages, builtFor) ?? []].flat());
  }
  return { executables, unusable };
}

function findPrograms(
  folder: string,
  files: readonly string[],
  sources: readonly Source[],
  { languages, setsOursAside }: RankingOptions,
  hasOutputs: boolean,
): { programs: Candidate[]; best: readonly Candidate[]; ours: Candidate[]; unusable: UnusableFile[] } {
  const { executables, unusable } = sortOtherFiles(folder, files, sources, languages);
  const starting = sources.filter(({ starts }) => starts);
  const workCount =
    starting.length + unusable.length + Number(hasOutputs) + executables.filter((one) => !one.isByproduct).length;
  const copies = setsOursAside && workCount > 1 ? starting.filter(isOurSolution) : [];
  const ours = new Set(copies.length < workCount ? copies : []);

  const ranked = rankSources(
    folder,
    sources.filter((source) => !ours.has(source)),
  );
  let best: readonly Ranked[] = ranked;
  for (const at of ranked[0]?.demerits.keys() ?? []) best = filterOrAll(best, ({ demerits }) => !demerits[at]);
  return {
    programs: [...ranked, ...executables],
    best: best.length > 0 ? best : executables.filter(({ isByproduct }) => !isByproduct),
    ours: rankSources(folder, [...ours]),
    unusable,
  };
}

interface RankingOptions {
  readonly languages: readonly Language[];
  /** The names of the tests that are worth points. */
  readonly scoring: ReadonlySet<string>;
  /** Whether a copy of our own solver is kept out of the ranking, if anything else was handed in. */
  readonly setsOursAside: boolean;
}

/** `files` are those that are no outputs, and `sources` are the sources among them. */
export function findCandidates(
  folder: string,
  files: readonly string[],
  sources: readonly Source[],
  matches: ReadonlyMap<string, OutputMatch>,
  options: RankingOptions,
): Candidates {
  const { scoring } = options;
  const countAnswered = ({ outputs }: OutputMatch, withStored: boolean): number =>
    [...outputs].filter(([test, file]) => scoring.has(test) && (withStored || !isStoredPlan(join(folder, file))))
      .length;
  // A few outputs beside a program are left from trying it.
  const answersHalf = (answered: number): boolean => 2 * answered >= Math.max(scoring.size, 1);
  const hasOutputs =
    files.length > 0 && [...matches.values()].some((match) => answersHalf(countAnswered(match, false)));
  const doubled = new Set([...matches.values()].flatMap((match) => match.doubled));
  const { programs, best, ours, unusable } = findPrograms(
    folder,
    files.filter((file) => !doubled.has(file)),
    sources.filter(({ path }) => doubled.size === 0 || !doubled.has(relativePosixPath(folder, path))),
    options,
    hasOutputs,
  );
  // Answers, and what --keep saved, count only if nothing else was handed in.
  const isAlone = programs.length + unusable.length === 0;
  const findOutputs = (withStored: boolean): Candidate[] =>
    [...matches].flatMap(([prefix, outputs]) => {
      const answered = countAnswered(outputs, withStored);
      const isByproduct = programs.length > 0 && !answersHalf(answered);
      return answered > 0 ? [{ file: prefix || './', outputs, parts: [], isByproduct }] : [];
    });
  const handedIn = findOutputs(isAlone && matches.size === 1);
  const outputs = isAlone && handedIn.length === 0 ? findOutputs(true) : handedIn;

  const level = [...best, ...outputs.filter(({ isByproduct }) => !isByproduct)];
  const conventional = [...new Set(level.filter(isNamedMain).map(({ file }) => stemOf(file)))];
  const first = filterOrAll(level, ({ file }) => conventional.some((name) => isVersionOf(name, file)));
  const firstRanked = new Set(first);
  return { first, others: [...programs, ...outputs].filter((one) => !firstRanked.has(one)), ours, unusable };
}
