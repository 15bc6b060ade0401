import { statSync } from 'node:fs';
import { isZip } from '../intake/names.js';
import { isExecutableContent } from '../intake/submission/executables.js';
import { BlackoutError } from '../problem/error.js';
import { FORMAT_NAMES, type FormatName } from '../report/formats.js';
import { languageOf, loadLanguages } from '../run/languages/languages.js';
import { withFileError } from '../system/system-error.js';
import { packagePath } from '../system/package.js';
import { isWithin } from '../system/paths.js';
import { readStart } from '../system/read.js';
import { followLinks, identifyFile, findTarget } from '../system/write/write-target.js';
import { requireWritableFile, requireWritableFolder } from '../system/write/write.js';

/** The paths that a command was given, under the names of their flags. */
type Paths = { readonly [Flag in FormatName | 'baseline' | 'languages' | 'gradebook' | 'journal' | 'tests']?: string };

interface DestinationOptions extends Paths {
  readonly force?: boolean;
}

/** The file or folder that a flag such as `--csv` writes to. */
export interface Destination {
  readonly flag: FormatName | 'feedback' | 'certificate';
  readonly path: string;
  /** Whether the destination is a folder of files, rather than one file. */
  readonly folder?: boolean;
}

const TEST_FILES = /\.(in|ans|out|zip|json|h|hpp|exe)$/i;

export function reportsAskedFor(options: DestinationOptions): (Destination & { readonly flag: FormatName })[] {
  return FORMAT_NAMES.flatMap((flag) => (options[flag] === undefined ? [] : [{ flag, path: options[flag] }]));
}

/** Returns a key that is equal for all paths to the same file, whether or not the file exists yet. */
function keyOf(path: string): string {
  return identifyFile(path) ?? withFileError(`find ${path}`, () => followLinks(path));
}

function startsAsProgram(path: string): boolean {
  try {
    return isExecutableContent(readStart(path));
  } catch {
    // A file that this user cannot read is not one of their programs.
    return false;
  }
}

/** Whether writing to the destination would replace what looks like a program or a test. */
function holdsProgramOrTest({ flag, path }: Destination, options: DestinationOptions): boolean {
  const target = findTarget(path);
  if (target.kind !== 'file' || !target.existing) return false;
  // Feedback is meant to be a zip.
  const names = [path, target.path].filter((name) => flag !== 'feedback' || !isZip(name));
  const languages = loadLanguages(options.languages);
  return names.some((name) => TEST_FILES.test(name) || languageOf(languages, name)) || startsAsProgram(path);
}

/** Throws if a destination is one of `inputs`, or a program or test inside one of them, even with --force. */
export function refuseInputs(
  options: DestinationOptions,
  inputs: readonly string[],
  destinations: readonly Destination[],
): void {
  for (const destination of destinations) {
    const { flag, path, folder } = destination;
    if (!folder && findTarget(path).kind === 'device') continue;
    const [key, real] = [keyOf(path), followLinks(path)];
    const input = inputs.find((one) => {
      const identity = identifyFile(one);
      if (identity === undefined) return one === options.journal && keyOf(one) === key;
      if (identity === key) return statSync(one).isFile() || statSync(one).isDirectory();
      return !folder && isWithin(followLinks(one), real) && holdsProgramOrTest(destination, options);
    });
    if (input !== undefined) {
      const what = keyOf(input) === key ? input : `a file of ${input}`;
      throw new BlackoutError(`--${flag} ${path} would replace ${what}, which this run reads; choose another name`);
    }
  }
}

/**
 * Checks every destination before a long run. An existing file may be replaced, unless the run reads it, or it looks
 * like a program or a test: `--csv *.cpp` is a slip that would destroy somebody's source.
 */
export function checkDestinations(
  options: DestinationOptions,
  inputs: readonly string[] = [],
  destinations: readonly Destination[] = reportsAskedFor(options),
): void {
  for (const { path, folder } of destinations) (folder ? requireWritableFolder : requireWritableFile)(path);
  const { baseline, languages, gradebook, journal, tests = packagePath('testdata') } = options;
  const named = [baseline, languages, gradebook, journal, tests].filter((path) => path !== undefined);
  refuseInputs(options, [...inputs, ...named], destinations);

  // Several reports may share a stream such as stdout, so only files and folders can clash.
  const stored = destinations.filter(({ path, folder }) => folder || findTarget(path).kind === 'file');
  for (const one of stored) {
    const { path, folder } = one;
    const clashing = stored.find(
      (other) =>
        other !== one &&
        (keyOf(other.path) === keyOf(path) || (!folder && isWithin(followLinks(path), followLinks(other.path)))),
    );
    if (clashing)
      throw new BlackoutError(`two reports cannot both go to ${path}: --${one.flag} and --${clashing.flag}`);
    if (!folder && !options.force && holdsProgramOrTest(one, options))
      throw new BlackoutError(
        `${path} does not look like a report; choose another name, or pass --force to replace it`,
      );
  }
}
