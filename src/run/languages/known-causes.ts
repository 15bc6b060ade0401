// Matches the causes in the languages table against a failure. A cause changes the message, never a score.
import { relativePosixPath } from '../../system/paths.js';
import type { ProgramSource } from '../snapshot.js';
import { readSource } from './imports.js';
import { languageOf, type Cause, type Language } from './languages.js';

/** Patterns see at most this many characters, so that a huge source or a flood of errors cannot make them slow. */
const MAX_TEXT_LENGTH = 2 ** 16;
const MAX_SOURCES = 50;

const textsBySource: WeakMap<ProgramSource, readonly string[]> = new WeakMap();

function readSources(source: ProgramSource, languages: readonly Language[]): readonly string[] {
  if ('command' in source) return [];
  const used = source.reachesNearbyFiles ? source.files : [source.main, ...source.linked];
  const paths = [...new Set([source.main, ...used])].filter(
    (path) => path === source.main || languageOf(languages, path),
  );
  const texts =
    textsBySource.get(source) ?? paths.slice(0, MAX_SOURCES).map((path) => readSource(path).slice(0, MAX_TEXT_LENGTH));
  textsBySource.set(source, texts);
  return texts;
}

/** The submission's file that has this name, or ends with this path, in any letter case. */
function findFile(source: ProgramSource, name: string): string | undefined {
  if ('command' in source) return undefined;
  const ending = `/${name.replaceAll('\\', '/').replace(/^(\.+\/)+/, '')}`.toLowerCase();
  const names = [...source.files, ...source.beside].map((path) => relativePosixPath(source.top, path));
  return names.find((path) => `/${path}`.toLowerCase().endsWith(ending));
}

/** Returns the first cause that matches, with its message filled in. `output` is a compiler's, or a run's stderr. */
export function findKnownCause(
  languages: readonly Language[],
  stage: NonNullable<Cause['stage']>,
  output: string,
  source: ProgramSource,
): Pick<Cause, 'message' | 'diagnosis'> | undefined {
  const text = stage === 'run' ? output.slice(-MAX_TEXT_LENGTH) : output.slice(0, MAX_TEXT_LENGTH);
  for (const cause of languages.flatMap(({ causes = [] }) => causes)) {
    const match = (cause.stage ?? 'compile') === stage && new RegExp(cause.pattern ?? '', 'm').exec(text);
    if (!match) continue;
    const fillIn = (template: string, file: string = ''): string =>
      template.replace(/\$(\d|file)/g, (_, name: string) => (name === 'file' ? file : (match[Number(name)] ?? '')));
    const file = cause.file === undefined ? '' : findFile(source, fillIn(cause.file));
    const { source: pattern } = cause;
    const fitsSource =
      pattern === undefined || readSources(source, languages).some((own) => new RegExp(pattern, 'm').test(own));
    if (file !== undefined && fitsSource) return { message: fillIn(cause.message, file), diagnosis: cause.diagnosis };
  }
  return undefined;
}
