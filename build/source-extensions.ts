import * as linguist from 'linguist-languages';

interface LinguistLanguage {
  readonly name: string;
  readonly type: string;
  readonly extensions?: readonly string[];
}

/** Students use these languages to build and start their programs, so such a file is not a solution. */
const BUILD_LANGUAGES = ['Batchfile', 'CMake', 'Dockerfile', 'Makefile', 'PowerShell', 'QMake', 'Shell'];
/** Contest languages whose extensions have another use as well. */
const SHARED_BUT_KEPT = ['.d', '.scm', '.tsx'];

/**
 * The extensions of every programming language that GitHub knows. The whole list would slow each command's start.
 * An extension that documents, data or build files use too, as with .md and .mod, is left out.
 */
export function listSourceExtensions(): string[] {
  const languages: readonly LinguistLanguage[] = Object.values(linguist);
  const isForPrograms = ({ name, type }: LinguistLanguage): boolean =>
    type === 'programming' && !BUILD_LANGUAGES.includes(name);
  const extensionsOf = (some: readonly LinguistLanguage[]): Set<string> =>
    new Set(some.flatMap(({ extensions = [] }) => extensions.map((extension) => extension.toLowerCase())));
  const shared = extensionsOf(languages.filter((language) => !isForPrograms(language)));
  return [...extensionsOf(languages.filter(isForPrograms))]
    .filter((extension) => !shared.has(extension) || SHARED_BUT_KEPT.includes(extension))
    .toSorted();
}
