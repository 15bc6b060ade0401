import { statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { localFiles } from '../../run/imports.js';
import { withoutCommentsAndLiterals } from '../../run/java.js';
import { languageOf, type Language } from '../../run/languages.js';
import { onDisk } from '../../system/listing.js';
import { isWithin } from '../../system/paths.js';
import { readText } from '../../system/read.js';
import { looksExecutable } from './executables.js';

/** A file that could be the program, and the sources to link with it, as paths inside the folder. */
export interface Candidate {
  readonly main: string;
  readonly linked: readonly string[];
}

interface Source {
  readonly file: string;
  readonly path: string;
  readonly language: Language;
}

const LARGEST_SEARCHED = 2 ** 20;
const CONVENTIONAL = /^(?:__)?(main|solution|blackout)(?:__)?$/i;
/** Sources that serve a project without being its program. */
const SUPPORTING =
  /(^|\/)(tests?\/|(test_[^/]*|[^/]*(_test|Tests?|\.test|\.spec|\.config)|conftest|setup|__init__|module-info)\.\w+$|build\.rs$)/;
const STARTS_ITSELF = /__name__\s*==|require\.main\b/;

const stemOf = (file: string): string => basename(file, extname(file));

export function readSource(path: string): string {
  return statSync(onDisk(path)).size > LARGEST_SEARCHED ? '' : readText(path);
}

/** The items that fit, or all of them if none does. */
function preferring<Item>(items: readonly Item[], fits: (item: Item) => boolean): readonly Item[] {
  const fitting = items.filter(fits);
  return fitting.length > 0 ? fitting : items;
}

function sourcesIn(folder: string, files: readonly string[], languages: readonly Language[]): readonly Source[] {
  const typed = new Set(files.filter((file) => /(?<!\.d)\.[cm]?ts$/.test(file)).map(stemOf));
  return files.flatMap((file) => {
    const language = languageOf(languages, file);
    const isGenerated = file.endsWith('.d.ts') || (/\.[cm]?js$/.test(file) && typed.has(stemOf(file)));
    return language && !isGenerated ? [{ file, path: join(folder, file), language }] : [];
  });
}

/** The sources that match their language's `main`. A match in a comment or a string counts only if there is no other. */
function withMain(sources: readonly Source[]): Source[] {
  const texts = sources.map(({ path, language }) => (language.main === undefined ? '' : readSource(path)));
  const matching = (clean: (text: string) => string): Source[] =>
    sources.filter(({ language: { main } }, at) => main !== undefined && new RegExp(main).test(clean(texts[at])));
  const inCode = matching(withoutCommentsAndLiterals);
  return inCode.length > 0 ? inCode : matching(String);
}

/** A source that another imports is no candidate, and executables count only where there is no source. */
export function findCandidates(folder: string, files: readonly string[], languages: readonly Language[]): Candidate[] {
  const all = sourcesIn(folder, files, languages);
  if (all.length === 0)
    return files.filter((file) => looksExecutable(join(folder, file))).map((main) => ({ main, linked: [] }));

  const sources = preferring(all, ({ file }) => !SUPPORTING.test(file));
  const importsOf = ({ path, language }: Source): string[] =>
    localFiles(path, language, folder, (other) => isWithin(folder, other)).slice(1);
  const imported = new Set(sources.length > 1 ? sources.flatMap(importsOf) : []);
  const mains = withMain(all);
  const starters = preferring(sources, (source) => source.language.main === undefined || mains.includes(source));
  // A helper script may well import main.py, and a class may name the class that has main.
  const isRoot = (source: Source): boolean =>
    !imported.has(source.path) ||
    (mains.includes(source)
      ? source.language.javaClasses === true
      : stemOf(source.file) === 'main' && STARTS_ITSELF.test(readSource(source.path)));
  return preferring(starters, isRoot).map((source) => {
    const { links = [], javaClasses } = source.language;
    const isPart = (other: Source): boolean =>
      other !== source &&
      links.includes(extname(other.file)) &&
      !mains.includes(other) &&
      (javaClasses || !imported.has(other.path));
    return {
      main: source.file,
      linked: sources
        .filter(isPart)
        .map(({ file }) => file)
        .toSorted(),
    };
  });
}

export const isConventional = (file: string): boolean => CONVENTIONAL.test(stemOf(file));

/** Whether a name looks like another try at the same program: main_final, main2, main (1), oldMain. */
function isVersionOf(chosen: string, other: string): boolean {
  const name = stemOf(chosen).replaceAll('_', '').toLowerCase();
  const words = stemOf(other)
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .split(/\P{L}+/u);
  const marks = '(v|final|new|old|copy|copie|bak|backup|fixed|bis|[a-z])?';
  return words.some((word) => new RegExp(`^${marks}${name}${marks}$`).test(word));
}

/** The only candidate with a conventional name, unless another file could be a later version of it. */
export function conventionalOf(
  candidates: readonly Candidate[],
  otherRivals: readonly string[],
): Candidate | undefined {
  const chosen = candidates.find(({ main }) => isConventional(main));
  if (!chosen) return undefined;
  const rivals = [...candidates.filter((other) => other !== chosen).map(({ main }) => main), ...otherRivals];
  return rivals.some((rival) => isConventional(rival) || isVersionOf(chosen.main, rival)) ? undefined : chosen;
}

/** Whether candidates lie in folders side by side, as different people's do. */
export function lieApart(chosen: Candidate, candidates: readonly Candidate[]): boolean {
  const home = dirname(chosen.main);
  return home !== '.' && basename(home) !== 'src' && candidates.some(({ main }) => !isWithin(home, main));
}
