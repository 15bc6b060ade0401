import { ImportGraph, type FileFilter } from '../../run/languages/import-graph.js';
import { readSource } from '../../run/languages/imports.js';
import type { Language } from '../../run/languages/languages.js';
import { memoize } from '../../system/memoize.js';

/** A folder that is too large to be graded must not fill the memory before it is refused. */
const MAX_KEPT_CHARACTERS = 64 * 2 ** 20;

/** The texts and the imports of one submission's sources, so that no file is read again for each one that uses it. */
export class SourceIndex {
  readonly graphOf: (language: Language, top: string) => ImportGraph;
  private readonly texts: Map<string, string> = new Map();
  private keptLength: number = 0;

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
    if ((this.keptLength += text.length) <= MAX_KEPT_CHARACTERS) this.texts.set(path, text);
    return text;
  }
}
