// Works out from the text of a folder's sources which have an entry point, and which are compiled together.
import { dirname } from 'node:path';
import type { ImportGraph } from '../../run/languages/import-graph.js';
import { hasMain } from '../../run/languages/imports.js';
import { hasExtension, languageOf, type Language } from '../../run/languages/languages.js';
import { withoutOldVersions } from '../../run/old-versions.js';
import { HEADER_FILE } from '../../run/snapshot.js';
import { groupBy } from '../../system/group-by.js';
import { lazy, memoize } from '../../system/memoize.js';
import { isWithin, relativePosixPath } from '../../system/paths.js';
import { isEntryPointName, isTestOrBuildFile } from '../names.js';
import { SourceIndex } from './source-index.js';

export interface Source {
  readonly path: string;
  readonly language: Language;
  readonly graph: ImportGraph;
  readText(): string;
  /** Returns the files of the folder that the source imports, directly or not. */
  listImports(): readonly string[];
  /** Whether the source, or a header that it includes, has a `main`. Always true in a language that needs no `main`. */
  readonly hasEntryPoint: boolean;
}

const CONDITIONAL = /^[ \t]*#[ \t]*if[^]*?^[ \t]*#[ \t]*endif/gm;

function hasMainOnlyUnderIf({ readText, language }: Source): boolean {
  const text = readText();
  return hasMain(text, language) && !hasMain(text.replace(CONDITIONAL, ''), language);
}

/** Reads the sources of one folder, one at a time, so that the caller can pause between them. */
export class SourceReader {
  private readonly top: string;
  private readonly languages: readonly Language[];
  private readonly index: SourceIndex;
  private readonly sources: Source[] = [];

  constructor(top: string, languages: readonly Language[]) {
    this.top = top;
    this.languages = languages;
    this.index = new SourceIndex((path) => isWithin(top, path));
  }

  /** Adds a file, unless it is in no known language. */
  add(path: string): void {
    const language = languageOf(this.languages, path);
    if (!language) return;
    const graph = this.index.graphOf(language, this.top);
    graph.targetsOf(path);
    const readText = (): string => this.index.read(path);
    const listImports = lazy(() => graph.localFiles(path).slice(1));
    this.sources.push({ path, language, graph, readText, listImports, hasEntryPoint: hasMain(readText(), language) });
  }

  list(): Source[] {
    // A `main` in a header counts if no source has a plain `main`, or if the source is named like main.cpp. If no
    // source has a plain `main`, so does a match in what looks like a comment or a string.
    const hasPlainMain = this.sources.some(
      ({ language, hasEntryPoint }) => hasEntryPoint && language.main !== undefined,
    );
    const isHeaderWithMain = memoize((language: Language) =>
      memoize((file: string) => HEADER_FILE.test(file) && hasMain(this.index.read(file), language)),
    );
    return this.sources.map((source) => {
      const { path, language, graph, readText, hasEntryPoint } = source;
      if (hasEntryPoint || (hasPlainMain && !isEntryPointName(path))) return source;
      const isInHeader = graph.localFiles(path).slice(1).some(isHeaderWithMain(language));
      return {
        ...source,
        hasEntryPoint: isInHeader || (!hasPlainMain && new RegExp(language.main ?? '').test(readText())),
      };
    });
  }
}

/** Returns the files that another of these sources imports, directly or not. */
export function findImported(sources: readonly Source[]): Set<string> {
  const byGraph = [...groupBy(sources, ({ graph }) => graph)];
  return new Set(byGraph.flatMap(([graph, some]) => graph.findImported(some.map(({ path }) => path))));
}

/** Returns the sources that could be compiled together with `main`, including any whose own `main` is under an #if. */
export function findLinkable(main: Source, sources: readonly Source[]): Source[] {
  const { links, javaClasses } = main.language;
  if (!links) return [];
  const included = new Set(javaClasses ? [] : main.listImports());
  return sources.filter(
    (other) =>
      other.path !== main.path &&
      hasExtension(other.path, links) &&
      !included.has(other.path) &&
      (!other.hasEntryPoint || (main.hasEntryPoint && hasMainOnlyUnderIf(other))),
  );
}

/**
 * Returns the sets of sources to compile `main` with if the first build fails, in the order to try them. A build can
 * fail because an old version of a file defines the same names again.
 */
export function listFallbackLinkSets(top: string, main: Source, sources: readonly Source[]): string[][] {
  const linkable = findLinkable(main, sources);
  const coreSources = linkable.filter(({ path }) => !isTestOrBuildFile(relativePosixPath(top, path)));
  const paths = coreSources.map(({ path }) => path);
  return [
    withoutOldVersions(paths, paths, main.path),
    coreSources.filter(({ hasEntryPoint }) => !hasEntryPoint).map(({ path }) => path),
    paths.filter((path) => dirname(path) === dirname(main.path)),
    linkable.map(({ path }) => path),
  ];
}
