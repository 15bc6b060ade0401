// What the text of a folder's sources suggests: which could start, and which belong together.
import { dirname } from 'node:path';
import type { ImportGraph } from '../../run/languages/import-graph.js';
import { hasMain } from '../../run/languages/imports.js';
import { hasExtension, languageOf, type Language } from '../../run/languages/languages.js';
import { withoutOldVersions } from '../../run/old-versions.js';
import { HEADER } from '../../run/snapshot.js';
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
  /** The files of the folder that it imports, directly or not. */
  listImports(): readonly string[];
  /** Whether it has a `main`, itself or in a header. In a language without one, every source starts. */
  readonly starts: boolean;
}

const CONDITIONAL = /^[ \t]*#[ \t]*if[^]*?^[ \t]*#[ \t]*endif/gm;

function startsOnlyUnderIf({ readText, language }: Source): boolean {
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

  /** A file that is no source is ignored. */
  add(path: string): void {
    const language = languageOf(this.languages, path);
    if (!language) return;
    const graph = this.index.graphOf(language, this.top);
    graph.targetsOf(path);
    const readText = (): string => this.index.read(path);
    const listImports = lazy(() => graph.localFiles(path).slice(1));
    this.sources.push({ path, language, graph, readText, listImports, starts: hasMain(readText(), language) });
  }

  list(): Source[] {
    // Failing a plain `main`, one in a header will do; or in what only looks like a comment or a string.
    const isFound = this.sources.some(({ language, starts }) => starts && language.main !== undefined);
    const isHeaderWithMain = memoize((language: Language) =>
      memoize((file: string) => HEADER.test(file) && hasMain(this.index.read(file), language)),
    );
    return this.sources.map((source) => {
      const { path, language, graph, readText, starts } = source;
      if (starts || (isFound && !isEntryPointName(path))) return source;
      const isInHeader = graph.localFiles(path).slice(1).some(isHeaderWithMain(language));
      return { ...source, starts: isInHeader || (!isFound && new RegExp(language.main ?? '').test(readText())) };
    });
  }
}

/** The files that some other of these sources imports, directly or not. */
export function findImported(sources: readonly Source[]): Set<string> {
  const byGraph = [...groupBy(sources, ({ graph }) => graph)];
  return new Set(byGraph.flatMap(([graph, some]) => graph.findImported(some.map(({ path }) => path))));
}

/** The sources that could be compiled together with `main`. One whose own `main` is under an #if may be among them. */
export function findLinkable(main: Source, sources: readonly Source[]): Source[] {
  const { links, javaClasses } = main.language;
  if (!links) return [];
  const included = new Set(javaClasses ? [] : main.listImports());
  return sources.filter(
    (other) =>
      other.path !== main.path &&
      hasExtension(other.path, links) &&
      !included.has(other.path) &&
      (!other.starts || (main.starts && startsOnlyUnderIf(other))),
  );
}

/** The sets of parts to compile `main` with if the likeliest fails, in order. An earlier version defines the same names again. */
export function listFallbackLinkSets(top: string, main: Source, sources: readonly Source[]): string[][] {
  const linkable = findLinkable(main, sources);
  const central = linkable.filter(({ path }) => !isTestOrBuildFile(relativePosixPath(top, path)));
  const paths = central.map(({ path }) => path);
  return [
    withoutOldVersions(paths, paths, main.path),
    central.filter(({ starts }) => !starts).map(({ path }) => path),
    paths.filter((path) => dirname(path) === dirname(main.path)),
    linkable.map(({ path }) => path),
  ];
}
