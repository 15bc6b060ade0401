// Guesses a file's role from its name. A name may lower a file's rank, but never keeps a class's program from running.
import { basename, extname } from 'node:path';

const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

const ENTRY_POINT_NAME = /^(?:__)?(main|solution|blackout)(?:__)?$/i;
const VERSION_WORD = `${oneOf('final new old copy copie bak backup fixed bis [a-z]')}?`;
const TEST_OR_BUILD_FILE =
  /(^|\/)(tests?\/|(test_[^/]*|[^/]*(_test|Tests?|\.test|\.spec|\.config)|conftest|setup|__init__|module-info)\.\w+$|build\.rs$)/;
const HELPER_WORD = new RegExp(
  `^${oneOf(`tests? tester unittests? gen generate generator check checker validate validator verify stress bench benchmark
    view viewer vis viz visuali[sz]er? draw plot show helpers? utils? lib part`)}$`,
);

export const stemOf = (file: string): string => basename(file, extname(file));
export const isZip = (file: string): boolean => /\.zip$/i.test(file);
export const isEntryPointName = (file: string): boolean => ENTRY_POINT_NAME.test(stemOf(file));
/** Whether a file is a unit test or a build script, by the naming conventions of the languages' own tools. */
export const isTestOrBuildFile = (file: string): boolean => TEST_OR_BUILD_FILE.test(file);

function wordsIn(file: string): string[] {
  return stemOf(file)
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .split(/\P{L}+/u);
}

/** Whether a file's name marks it as a helper of the program, such as a test, a generator or a viewer. */
export function isHelper(file: string): boolean {
  return isTestOrBuildFile(file) || wordsIn(file).some((word) => HELPER_WORD.test(word));
}

/** Whether `file` is named like a version of `original`, as main_final, main2 and oldMain are of main. */
export function isVersionOf(file: string, original: string): boolean {
  const version = new RegExp(`^${VERSION_WORD}${wordsIn(original).join('')}${VERSION_WORD}$`);
  return wordsIn(file).some((word) => version.test(word));
}

const PROJECT_FOLDER = new RegExp(
  String.raw`^${oneOf(`src sources? libs? include bin build dist target obj in inputs? out outputs? tests? testdata data docs?
    res resources tools? utils? scripts? examples? samples? v?env old new backup final v\\d+ drafts? (\\w+_)?(try|attempt)\\d* cmake-build-.*`)}(\.zip)?$`,
  'i',
);

/** Whether a folder or zip is named like a project's subfolder, such as src or tests, rather than after a person. */
export const isProjectFolder = (name: string): boolean => PROJECT_FOLDER.test(name);
