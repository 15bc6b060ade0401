// Finds and ranks the candidates in a submission's folder. choose.ts then runs them.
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
  /** The candidate's path in the submission, with / as separator. For outputs it is their folder, such as `out/`. */
  readonly file: string;
  readonly outputs?: OutputMatch;
  /** The files that the candidate imports, or is compiled with. */
  readonly dependencies: readonly string[];
  /** The dependencies that the candidate imports, directly or not. */
  readonly imports?: readonly string[];
  /** The full paths of the sources to compile with the candidate. */
  readonly linked?: readonly string[];
  /** Returns other sets of sources to compile with, in case the build with `linked` fails. */
  readonly fallbackLinkSets?: () => readonly (readonly string[])[];
  /** Whether no `main` was found in the source, in a language that needs one. */
  readonly lacksMain?: boolean;
  readonly isBinary?: boolean;
  /** Whether the candidate is an unchanged file from the judge's solutions/. */
  readonly isBundled?: () => boolean;
  /** Returns the candidate's text. Only a source has this function. */
  readonly readText?: () => string;
  /** Whether the candidate was probably produced from another candidate, perhaps from an older version of that one. */
  readonly isByproduct?: boolean;
}

export interface Candidates {
  /** The first-ranked candidate, or those that tie for that place. */
  readonly first: readonly Candidate[];
  readonly others: readonly Candidate[];
  /** Unchanged files from the judge's solutions/ that lie beside other candidates. They count only if picked. */
  readonly bundled: readonly Candidate[];
  readonly unusable: readonly UnusableFile[];
}

interface RankedCandidate extends Candidate {
  /** Whether the candidate fails each of the first four conditions of rank in docs/submissions.md, in that order. */
  readonly penalties: readonly boolean[];
}

/** Beside a source in a compiled language, these files are taken for build output, not for separate programs. */
const BUILD_ARTIFACT = /\.(jar|d|s|i)$/i;

export const MAIN_GUARD = /__name__\s*==|require\.main\b/;

/** Returns the items that fit, or all the items if none fits. */
function filterOrAll<Item>(items: readonly Item[], fits: (item: Item) => boolean): readonly Item[] {
  const fitting = items.filter(fits);
  return fitting.length > 0 ? fitting : items;
}

export const isNamedMain = ({ file, outputs }: Candidate): boolean => !outputs && isEntryPointName(file);

/** Returns the other candidates that look like separate programs: not helpers, byproducts or modules of `chosen`. */
export function listOtherPrograms({ first, others }: Candidates, chosen: Candidate): Candidate[] {
  const modules = new Set(chosen.dependencies);
  return [...first, ...others].filter(
    ({ file, lacksMain, isByproduct }) =>
      file !== chosen.file && !lacksMain && !isByproduct && !isHelper(file) && !modules.has(file),
  );
}

/** Returns the other candidates that could run by themselves, and that `chosen` does not use. */
export function listUnrelatedPrograms({ first, others, bundled }: Candidates, chosen: Candidate): Candidate[] {
  const used = new Set([chosen.file, ...chosen.dependencies]);
  return [...first, ...others, ...bundled].filter(({ file, lacksMain }) => !lacksMain && !used.has(file));
}

function rankSources(folder: string, sources: readonly Source[]): RankedCandidate[] {
  const nameOf = memoize((path: string) => relativePosixPath(folder, path));
  const typescriptStems = new Set(
    sources.filter(({ path }) => /(?<!\.d)\.[cm]?ts$/.test(path)).map(({ path }) => stemOf(path)),
  );
  const isGenerated = (path: string): boolean =>
    path.endsWith('.d.ts') || (/\.[cm]?js$/.test(path) && typescriptStems.has(stemOf(path)));
  const coreSources = filterOrAll(sources, ({ path }) => !isTestOrBuildFile(nameOf(path)) && !isGenerated(path));
  const imported = findImported(coreSources);
  const paths = coreSources.map(({ path }) => path);
  const withoutMain = coreSources.filter(({ hasEntryPoint }) => !hasEntryPoint);
  const unimported = withoutMain.filter(({ path }) => !imported.has(path));

  return sources.map((source) => {
    const { path, language, hasEntryPoint, readText } = source;
    const hasMainGuard = imported.has(path) && MAIN_GUARD.test(readText());
    // Being imported lowers a source's rank, with two exceptions. Java's classes refer to each other freely, and a
    // helper may well import a main.py that has a main guard.
    const isImported = imported.has(path) && !language.javaClasses && !(stemOf(path) === 'main' && hasMainGuard);
    // Each of these lists can be as long as the folder's listing, so they are computed lazily.
    const listLinked = lazy(() => {
      const linkable = findLinkable(source, language.javaClasses ? withoutMain : unimported).map((other) => other.path);
      return linkable.length > 0 ? withoutOldVersions(linkable, paths, path) : [];
    });
    const listImports = lazy(() => source.listImports().map(nameOf));
    const listDependencies = lazy(() => [...listImports(), ...listLinked().map(nameOf)]);
    return {
      file: nameOf(path),
      get dependencies() {
        return listDependencies();
      },
      get imports() {
        return listImports();
      },
      get linked() {
        return listLinked().toSorted();
      },
      fallbackLinkSets: () => listFallbackLinkSets(folder, source, sources),
      lacksMain: !hasEntryPoint,
      isBundled: () => isBundledCopy(source),
      readText,
      isByproduct: isGenerated(path),
      penalties: [isGenerated(path), !hasEntryPoint, isTestOrBuildFile(nameOf(path)), isImported],
    };
  });
}

const isBundledCopy = ({ path, readText }: Source): boolean =>
  isBundledFingerprint(sourceFingerprint([{ name: path, content: Buffer.from(readText()) }]));

/** Splits the files that are not sources into executables for this machine and unusable files. Others are dropped. */
function classifyNonSources(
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
    const isByproduct = hasCompiledSource && (isBinary || BUILD_ARTIFACT.test(file));
    const builtFor = kind === 'binary' ? findForeignSystem(join(folder, file)) : undefined;
    if (kind && !builtFor) executables.push({ file, dependencies: [], isBinary, isByproduct });
    else if (!isByproduct) unusable.push(...[findUnusable(file, languages, builtFor) ?? []].flat());
  }
  return { executables, unusable };
}

function findPrograms(
  folder: string,
  files: readonly string[],
  sources: readonly Source[],
  { languages, excludesBundled }: RankingOptions,
  hasOutputs: boolean,
): { programs: Candidate[]; best: readonly Candidate[]; bundled: Candidate[]; unusable: UnusableFile[] } {
  const { executables, unusable } = classifyNonSources(folder, files, sources, languages);
  const entryPoints = sources.filter(({ hasEntryPoint }) => hasEntryPoint);
  const candidateCount =
    entryPoints.length + unusable.length + Number(hasOutputs) + executables.filter((one) => !one.isByproduct).length;
  const copies = excludesBundled && candidateCount > 1 ? entryPoints.filter(isBundledCopy) : [];
  const bundled = new Set(copies.length < candidateCount ? copies : []);

  const ranked = rankSources(
    folder,
    sources.filter((source) => !bundled.has(source)),
  );
  let best: readonly RankedCandidate[] = ranked;
  for (const at of ranked[0]?.penalties.keys() ?? []) best = filterOrAll(best, ({ penalties }) => !penalties[at]);
  return {
    programs: [...ranked, ...executables],
    best: best.length > 0 ? best : executables.filter(({ isByproduct }) => !isByproduct),
    bundled: rankSources(folder, [...bundled]),
    unusable,
  };
}

interface RankingOptions {
  readonly languages: readonly Language[];
  /** The names of the tests that are worth points. */
  readonly scoringTests: ReadonlySet<string>;
  /** Whether a copy of a bundled solution is kept out of the ranking, if anything else was handed in. */
  readonly excludesBundled: boolean;
}

/** Ranks a folder's candidates. `files` excludes the outputs in `matches`, and includes the files of `sources`. */
export function findCandidates(
  folder: string,
  files: readonly string[],
  sources: readonly Source[],
  matches: ReadonlyMap<string, OutputMatch>,
  options: RankingOptions,
): Candidates {
  const { scoringTests } = options;
  const countAnswered = ({ outputs }: OutputMatch, withStored: boolean): number =>
    [...outputs].filter(([test, file]) => scoringTests.has(test) && (withStored || !isStoredPlan(join(folder, file))))
      .length;
  // Beside a program, outputs for under half of the tests are taken for leftovers from trying it out.
  const answersHalf = (answered: number): boolean => 2 * answered >= Math.max(scoringTests.size, 1);
  const hasOutputs =
    files.length > 0 && [...matches.values()].some((match) => answersHalf(countAnswered(match, false)));
  const duplicates = new Set([...matches.values()].flatMap((match) => match.duplicates));
  const { programs, best, bundled, unusable } = findPrograms(
    folder,
    files.filter((file) => !duplicates.has(file)),
    sources.filter(({ path }) => duplicates.size === 0 || !duplicates.has(relativePosixPath(folder, path))),
    options,
    hasOutputs,
  );
  // Tests' answers, and files that --keep saved, count as outputs only if nothing else was handed in.
  const isAlone = programs.length + unusable.length === 0;
  const findOutputs = (withStored: boolean): Candidate[] =>
    [...matches].flatMap(([prefix, outputs]) => {
      const answered = countAnswered(outputs, withStored);
      const isByproduct = programs.length > 0 && !answersHalf(answered);
      return answered > 0 ? [{ file: prefix || './', outputs, dependencies: [], isByproduct }] : [];
    });
  const handedIn = findOutputs(isAlone && matches.size === 1);
  const outputs = isAlone && handedIn.length === 0 ? findOutputs(true) : handedIn;

  const tied = [...best, ...outputs.filter(({ isByproduct }) => !isByproduct)];
  const entryPointStems = [...new Set(tied.filter(isNamedMain).map(({ file }) => stemOf(file)))];
  const first = filterOrAll(tied, ({ file }) => entryPointStems.some((name) => isVersionOf(file, name)));
  const firstRanked = new Set(first);
  return { first, others: [...programs, ...outputs].filter((one) => !firstRanked.has(one)), bundled, unusable };
}
