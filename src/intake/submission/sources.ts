// What the text of a folder's sources suggests: which could start, and which belong together.
import { dirname } from 'node:path';
import { hasMain, localFiles, readSource } from '../../run/languages/imports.js';
import { hasExtension, languageOf, type Language } from '../../run/languages/languages.js';
import { mayBeEarlier } from '../../run/nearness.js';
import { HEADER } from '../../run/snapshot.js';
import { isWithin, nameWithin } from '../../system/paths.js';
import { isConventional, isSupporting } from '../names.js';

export interface Source {
  readonly path: string;
  readonly language: Language;
  /** The files of the folder that it imports, directly or not. */
  readonly imports: readonly string[];
  /** Whether it has a `main`, itself or in a header. In a language without one, every source starts. */
  readonly starts: boolean;
}

const CONDITIONAL = /^[ \t]*#[ \t]*if[^]*?^[ \t]*#[ \t]*endif/gm;

function startsOnlyUnderIf({ path, language }: Source): boolean {
  const text = readSource(path);
  return hasMain(text, language) && !hasMain(text.replace(CONDITIONAL, ''), language);
}

export function readSources(top: string, paths: readonly string[], languages: readonly Language[]): Source[] {
  const sources = paths.flatMap((path): Source[] => {
    const language = languageOf(languages, path);
    if (!language) return [];
    const imports = localFiles(path, language, top, (other) => isWithin(top, other)).slice(1);
    return [{ path, language, imports, starts: language.main === undefined || hasMain(readSource(path), language) }];
  });
  // Failing a plain `main`, one in a header will do; or in what only looks like a comment or a string.
  const isFound = sources.some(({ language, starts }) => starts && language.main !== undefined);
  return sources.map((source) => {
    const { path, language, imports, starts } = source;
    if (starts || (isFound && !isConventional(path))) return source;
    const headers = imports.filter((file) => HEADER.test(file));
    const isInHeader = headers.some((header) => hasMain(readSource(header), language));
    return { ...source, starts: isInHeader || (!isFound && new RegExp(language.main ?? '').test(readSource(path))) };
  });
}

/** The sources that could be compiled together with `main`. One whose own `main` is under an #if may be among them. */
export function findLinkable(main: Source, sources: readonly Source[]): Source[] {
  const { links, javaClasses } = main.language;
  return sources.filter(
    (other) =>
      other.path !== main.path &&
      hasExtension(other.path, links) &&
      (javaClasses || !main.imports.includes(other.path)) &&
      (!other.starts || (main.starts && startsOnlyUnderIf(other))),
  );
}

/** The sets of parts to compile `main` with if the likeliest fails, in order. An earlier version defines the same names again. */
export function listSpareSets(top: string, main: Source, sources: readonly Source[]): string[][] {
  const linkable = findLinkable(main, sources);
  const central = linkable.filter(({ path }) => !isSupporting(nameWithin(top, path)));
  const paths = central.map(({ path }) => path);
  return [
    paths.filter((path) => !mayBeEarlier(path, paths, main.path)),
    central.filter(({ starts }) => !starts).map(({ path }) => path),
    paths.filter((path) => dirname(path) === dirname(main.path)),
    linkable.map(({ path }) => path),
  ];
}
