// What a name suggests. It may put one file before another, but never excludes one, and never settles a zero.
import { basename, extname } from 'node:path';

const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

const CONVENTIONAL = /^(?:__)?(main|solution|blackout)(?:__)?$/i;
const VERSION_WORD = oneOf('final new old copy copie bak backup fixed');
const VERSION_MARK = `(?:${VERSION_WORD}|bis|[a-z])?`;
const VERSION_TAG = new RegExp(String.raw`(?<![a-z])(v\d+|${VERSION_WORD})(?![a-z])|\(\d+\)|[\s_-]`, 'g');
const SUPPORTING =
  /(^|\/)(tests?\/|(test_[^/]*|[^/]*(_test|Tests?|\.test|\.spec|\.config)|conftest|setup|__init__|module-info)\.\w+$|build\.rs$)/;
const HELPER_WORD = new RegExp(
  `^${oneOf(`tests? tester unittests? gen generate generator check checker validate validator verify stress bench benchmark
    view viewer vis viz visuali[sz]er? draw plot show helpers? utils? lib part`)}$`,
);
/** Documents, pictures, data, headers, and what compilers and editors leave. */
const NOT_WORK = new RegExp(
  String.raw`\.${oneOf(`txt md rst pdf docx? odt rtf tex pptx? xlsx? ods html? css png jpe?g gif svg bmp heic mp4 mov
    in inp out ans err log dat data bin csv tsv json xml ya?ml toml ini cfg conf properties lock
    h hh hpp hxx h\\+\\+ inc inl ipp tpp o obj a so dll dylib class pyc pdb map mli cmi cmx cmo ppu
    bak orig tmp swp iml sln vcxproj csproj lpi lps mod sum cbp layout depend gradle cmake mk bat cmd
    filters user config props targets opam`)}$`,
  'i',
);

export const stemOf = (file: string): string => basename(file, extname(file));
export const isZip = (file: string): boolean => /\.zip$/i.test(file);
export const isConventional = (file: string): boolean => CONVENTIONAL.test(stemOf(file));
/** Whether a conventional name is a part of this one, as in solution_final or BlackOut2. */
export const hintsAtProgram = (file: string): boolean => /main|solution|blackout/i.test(stemOf(file));
/** Unit tests and build scripts, as the languages' own tools name them. */
export const isSupporting = (file: string): boolean => SUPPORTING.test(file);

function wordsIn(file: string): string[] {
  return stemOf(file)
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .split(/\P{L}+/u);
}

/** Whether a name says that the file serves a program, as a generator or a viewer does. */
export function isHelper(file: string): boolean {
  return isSupporting(file) || wordsIn(file).some((word) => HELPER_WORD.test(word));
}

/** Whether a name looks like another try at the same program: main_final, main2, main (1), oldMain. */
export function isVersionOf(file: string, other: string): boolean {
  const version = new RegExp(`^${VERSION_MARK}${wordsIn(file).join('')}${VERSION_MARK}$`);
  return wordsIn(other).some((word) => version.test(word));
}

/** Whether a file could be a program in some language, or hold one. A kind of file that we do not know could. */
export function couldBeWork(file: string): boolean {
  return extname(file) === '' ? isConventional(file) : !NOT_WORK.test(file);
}

const PROJECT_FOLDER = new RegExp(
  String.raw`^${oneOf(`src sources? libs? include bin build dist target obj in inputs? out outputs? tests? testdata data docs?
    res resources tools? utils? scripts? examples? samples? v?env old new backup final v\\d+ cmake-build-.*`)}(\.zip)?$`,
  'i',
);

/** Whether a folder's or a zip's name is that of a part of a project, rather than of a person. */
export const isProjectFolder = (name: string): boolean => PROJECT_FOLDER.test(name);

/** The same for a part and its other versions, such as solver.c, v1/solver.c and solver_old.c. */
export const withoutVersion = (file: string): string =>
  stemOf(file).toLowerCase().replace(VERSION_TAG, '') + extname(file);
