import { ImportGraph } from './import-graph.js';
import { readSource } from './imports.js';
import { withoutCommentsAndLiterals } from './java.js';
import type { Project } from './placeholders.js';

const STRUCTURE_TOKEN =
  /\b(?:namespace|class|struct)\s+([\p{L}\d_.]+)|\b(?:void|int|Task|Task<int>)\s+Main\s*\(|[{}]/gu;

/** The full name of the first class that has a `Main`. */
function findMainClass(source: string): string | undefined {
  /** One entry for each open brace: the namespace or type that it opens, if any. */
  const open: (string | undefined)[] = [];
  let declared: string | undefined;
  for (const [token, name] of withoutCommentsAndLiterals(source).matchAll(STRUCTURE_TOKEN)) {
    if (token === '{') open.push(declared);
    else if (token === '}') open.pop();
    else if (!name) return open.filter(Boolean).join('.');
    declared = name;
  }
  return undefined;
}

/**
 * Returns the arguments for mcs: the sources, the files that they refer to, and the class to start. The class is named
 * because a helper file may have a `Main` too.
 */
export function listCsharpProgram(
  { snapshot: { top, main }, language }: Project,
  sources: readonly string[],
): string[] {
  const graph = new ImportGraph(language, top, () => true);
  const files = [...new Set(sources.flatMap((path) => graph.localFiles(path)))];
  const mainClass = files.length > 1 && findMainClass(readSource(main));
  return [...(mainClass ? [`-main:${mainClass}`] : []), ...files];
}
