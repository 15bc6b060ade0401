// What a name suggests. A name may rank one file before another, but never keeps a program from being run.
import { basename, extname } from 'node:path';

const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

const CONVENTIONAL = /^(?:__)?(main|solution|blackout)(?:__)?$/i;
const VERSION_MARK = `${oneOf('final new old copy copie bak backup fixed bis [a-z]')}?`;
const SUPPORTING =
  /(^|\/)(tests?\/|(test_[^/]*|[^/]*(_test|Tests?|\.test|\.spec|\.config)|conftest|setup|__init__|module-info)\.\w+$|build\.rs$)/;
const HELPER_WORD = new RegExp(
  `^${oneOf(`tests? tester unittests? gen generate generator check checker validate validator verify stress bench benchmark
    view viewer vis viz visuali[sz]er? draw plot show helpers? utils? lib part`)}$`,
);

export const stemOf = (file: string): string => basename(file, extname(file));
export const isZip = (file: string): boolean => /\.zip$/i.test(file);
export const isEntryPointName = (file: string): boolean => CONVENTIONAL.test(stemOf(file));
/** Unit tests and build scripts, as the languages' own tools name them. */
export const isTestOrBuildFile = (file: string): boolean => SUPPORTING.test(file);

function wordsIn(file: string): string[] {
  return stemOf(file)
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .split(/\P{L}+/u);
}

/** Whether a name says that the file serves a program, as a generator or a viewer does. */
export function isHelper(file: string): boolean {
  return isTestOrBuildFile(file) || wordsIn(file).some((word) => HELPER_WORD.test(word));
}

/** Whether a name looks like another try at the same program: main_final, main2, main (1), oldMain. */
export function isVersionOf(file: string, other: string): boolean {
  const version = new RegExp(`^${VERSION_MARK}${wordsIn(file).join('')}${VERSION_MARK}$`);
  return wordsIn(other).some((word) => version.test(word));
}

const PROJECT_FOLDER = new RegExp(
  String.raw`^${oneOf(`src sources? libs? include bin build dist target obj in inputs? out outputs? tests? testdata data docs?
    res resources tools? utils? scripts? examples? samples? v?env old new backup final v\\d+ drafts? (\\w+_)?(try|attempt)\\d* cmake-build-.*`)}(\.zip)?$`,
  'i',
);

/** Whether a folder's or a zip's name is that of a part of a project, rather than of a person. */
export const isProjectFolder = (name: string): boolean => PROJECT_FOLDER.test(name);
