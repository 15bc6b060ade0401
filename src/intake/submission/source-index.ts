import { ImportGraph, type FileFilter } from '../../run/languages/import-graph.js';
import { readSource } from '../../run/languages/imports.js';
import type { Language } from '../../run/languages/languages.js';
import { memoize } from '../../system/memoize.js';

/** Caps the cache, so that a folder that is too large to grade cannot fill the memory before it is refused. */
const MAX_CACHED_CHARACTERS = 64 * 2 ** 20;

/** Caches the texts and imports of one submission's sources, so that a file is not read again for each importer. */
export class SourceIndex {
  readonly graphOf: (language: Language, top: string) => ImportGraph;
  private readonly texts: Map<string, string> = new Map();
  private charactersRead: number = 0;

  constructor(mayUse: FileFilter) {
    const graphs = memoize((language: Language) =>
      memoize((top: string) => new ImportGraph(language, top, mayUse, (path) => this.read(path))),
    );
    this.graphOf = (language, top) => graphs(language)(top);
  }

  read(path: string): string {
    const known = this.texts.get(path);
    if (known !== undefined) return known;
    const text = readSource(path);
    if ((this.charactersRead += text.length) <= MAX_CACHED_CHARACTERS) this.texts.set(path, text);
    return text;
  }
}
