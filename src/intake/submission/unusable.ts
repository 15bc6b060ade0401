// Finds files that may be programs, but that the judge cannot run. Only known kinds of file are reported, so an
// editor's junk needs no list of its own.
import { basename, extname } from 'node:path';
import { languageOf, type Language } from '../../run/languages/languages.js';
import { readableName } from '../../system/file-names.js';
import { groupBy } from '../../system/group-by.js';
import { packageText } from '../../system/package.js';
import { HEADER_FILE } from '../../run/snapshot.js';
import { isEntryPointName, isZip } from '../names.js';
import { formatNames } from '../refusal.js';
import { lazy } from '../../system/memoize.js';

export interface UnusableFile {
  readonly file: string;
  /** The rest of a sentence that starts with the file's name. It says what to do, where something can be done. */
  readonly trouble: string;
  readonly canBePicked?: boolean;
}

const ARCHIVE = /\.(7z|rar|tar|tgz|gz|bz2|xz|zst|jar)$/i;
const DOCUMENT = /\.(txt|rtf|docx?|odt|pdf|html?)$/i;

const sourceExtensions = lazy(() => new Set(JSON.parse(packageText('dist', 'source-extensions.json')) as string[]));

/**
 * build/source-extensions.ts makes the list of extensions. Headers, interface files and Gradle scripts are excluded,
 * because they are not programs.
 */
function hasSourceExtension(file: string): boolean {
  const servesProgram = HEADER_FILE.test(file) || /\.(mli|pyi|gradle\.kts)$/i.test(file);
  return !servesProgram && sourceExtensions().has(extname(file).toLowerCase());
}

/** For a source that was saved as text, such as main.py.txt, returns the name that it should have. */
export function findSourceName(file: string, languages: readonly Language[]): string | undefined {
  const name = file.replace(/\.txt$/i, '');
  return name !== file && languageOf(languages, name) ? name : undefined;
}

function findTrouble(file: string, languages: readonly Language[]): string | undefined {
  if (findSourceName(file, languages)) return 'is a program saved as text: pick it, or take .txt off its name';
  if (DOCUMENT.test(file) && languageOf(languages, file.replace(DOCUMENT, '')))
    return 'is a program saved as a document: save it as plain text';
  if (/^(\.txt)?$/i.test(extname(file)) && isEntryPointName(basename(file)))
    return "may be a program: if so, give it its language's extension";
  if (isZip(file)) return 'is an archive: pick it, or unpack it';
  if (ARCHIVE.test(file)) return 'is an archive: unpack it';
  if (/\.ipynb$/i.test(file)) return 'is a notebook: export it as a .py file';
  return hasSourceExtension(file)
    ? 'is in no language that the judge knows: add the language with --languages'
    : undefined;
}

/**
 * Returns why a file is unusable, or undefined if it does not look like a program. The file must be neither a known
 * source nor an executable for this machine. `builtFor` is the system that a foreign binary would run on.
 */
export function findUnusable(
  file: string,
  languages: readonly Language[],
  builtFor?: string,
): UnusableFile | undefined {
  const trouble = builtFor
    ? `was built for ${builtFor}, and cannot run here: hand in its source`
    : findTrouble(file, languages);
  if (trouble === undefined) return undefined;
  return { file, trouble, canBePicked: isZip(file) || findSourceName(file, languages) !== undefined };
}

/** Whether a file's name suggests a program, or an archive or document that may hold a program. */
export function mayHoldProgram(file: string, languages: readonly Language[]): boolean {
  return (
    /\.(sh|exe)$/i.test(file) || languageOf(languages, file) !== undefined || findTrouble(file, languages) !== undefined
  );
}

/** Returns one sentence for each distinct `trouble`, naming all the files that have it. */
export function describeUnusable(unusable: readonly UnusableFile[]): string[] {
  return [...groupBy(unusable, ({ trouble }) => trouble)].map(([trouble, alike]) =>
    alike.length === 1
      ? `${readableName(alike[0].file)} ${trouble}`
      : `each of ${formatNames(alike.map(({ file }) => file))} ${trouble}`,
  );
}
