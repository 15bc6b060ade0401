import { basename, extname } from 'node:path';
import { languageOf, type Language } from '../../run/languages/languages.js';
import { readableName } from '../../system/file-names.js';
import { couldBeWork, isConventional, isZip } from '../names.js';

/** A file that could be the work, and that the judge cannot run. */
export interface Unrunnable {
  readonly file: string;
  /** A sentence that names the file, and says what to do. */
  readonly advice: string;
  /** Nothing shows that it holds a program, except that the judge does not know its extension. */
  readonly isOfUnknownKind: boolean;
}

const ARCHIVE = /\.(7z|rar|tar|tgz|gz|bz2|xz|zst|jar)$/i;
const DOCUMENT = /\.(txt|rtf|docx?|odt|pdf|html?)$/i;

/** What is wrong with a file of a kind that the judge knows, and cannot run. */
function describeKnownKind(file: string, languages: readonly Language[]): string | undefined {
  const inner = basename(file.replace(DOCUMENT, ''));
  if (DOCUMENT.test(file) && languageOf(languages, inner))
    return `looks like a program saved as ${extname(file)}: ${/txt$/i.test(file) ? 'rename it to' : 'save its text as'} ${inner}`;
  if (/\.txt$/i.test(file) && isConventional(file)) return "may be a program: if so, give it its language's extension";
  if (isZip(file) || ARCHIVE.test(file)) return 'is an archive: unpack it';
  if (/\.ipynb$/i.test(file)) return 'is a notebook: export it as a .py file';
  return undefined;
}

/** For a file that is neither a source nor an executable of this machine. `builtFor` is the system that it would run on. */
export function findUnrunnable(file: string, languages: readonly Language[], builtFor?: string): Unrunnable[] {
  const known = builtFor
    ? `was built for ${builtFor}, and cannot run here; hand in its source`
    : describeKnownKind(file, languages);
  if (known === undefined && !couldBeWork(file)) return [];
  const trouble = known ?? 'is in no language that the judge knows: add the language with --languages';
  return [{ file, advice: readableName(`${file} ${trouble}`), isOfUnknownKind: known === undefined }];
}
