import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { languageOf, type Language } from '../../run/languages.js';
import type { ProgramSource } from '../../run/snapshot.js';
import { folderForPrograms } from '../../system/cache.js';
import { attempt, isPathFault } from '../../system/error.js';
import { listFiles, readableName, type Listing } from '../../system/listing.js';
import { isWithin } from '../../system/paths.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../../system/temporary.js';
import { contentsOf, isZip, renamingAdvice, type Rivals } from './contents.js';
import { foreignSystemOf, looksExecutable } from './executables.js';
import { isKeepFolder, isToolFolder, KEEP_MARKER, KEPT_FILE } from './leftovers.js';
import { looksLikeOutput, TestNames } from './outputs.js';
import { note, NotGradable } from '../refusal.js';
import { damageOf } from '../zip-damage.js';
import { fitsSnapshot, LARGEST_SNAPSHOT, takeSnapshot, type Selection } from './snapshot.js';
import { isBundledSolution, withSurroundings } from './surroundings.js';

interface Outputs {
  readonly folder: string;
  /** By test name, the file in the folder that answers it. */
  readonly outputs: ReadonlyMap<string, string>;
}

interface ProgramWork {
  readonly program: ProgramSource;
  /** The files that the snapshot was taken of. */
  readonly originals?: readonly string[];
  fingerprint?(): string | null;
}

/** What there is to grade. */
export type Work = { readonly notes: readonly string[] } & (Outputs | ProgramWork);

/** A submission that has been looked into, and not yet copied. */
type Found = { readonly notes: readonly string[] } & (
  Outputs | { readonly selection: Selection; readonly from: 'file' | 'folder' | 'zip'; readonly rivals: Rivals }
);

/** As much of a test set as it takes to tell outputs, and the set itself, from other files. */
interface KnownTests {
  readonly folder: string;
  readonly tests: readonly { readonly name: string; readonly subtask: number | null }[];
}

interface ReaderOptions {
  readonly languages: readonly Language[];
  readonly sandboxed: boolean;
  readonly testSet?: KnownTests;
  /** What this run writes to, which is no part of any submission. */
  readonly written?: readonly string[];
}

const DEEPEST_ZIP = 2;

/** The system's own is far quicker, but where names ignore case it spells some paths unlike the rest of Node. */
const realPath: (path: string) => string = process.platform === 'linux' ? realpathSync.native : realpathSync;
const realPathOf = (path: string): string => (existsSync(path) ? realPath(path) : resolve(path));

/** Works out what files, folders and zips hold, and copies programs. Close it to remove the copies. */
export class SubmissionReader {
  readonly testNames: TestNames;
  private readonly options: ReaderOptions;
  private readonly samples: readonly string[];
  private readonly excluded: readonly string[];
  private readonly temporary: string[] = [];

  constructor(options: ReaderOptions, like?: SubmissionReader) {
    const { testSet, written = [] } = options;
    const tests = testSet?.tests ?? [];
    this.options = options;
    this.testNames = like?.testNames ?? new TestNames(tests.map(({ name }) => name));
    this.excluded = like?.excluded ?? [...(testSet ? [testSet.folder] : []), ...written].map(realPathOf);
    const unscored = tests.filter(({ subtask }) => subtask === null);
    this.samples = unscored.length < tests.length ? unscored.map(({ name }) => name) : [];
  }

  /** With `isOwn`, a program may use the files around it; in a batch those are other people's. */
  async read(path: string, isOwn: boolean): Promise<Work> {
    const found = await this.lookInto(path, isOwn, 0);
    if (!('selection' in found)) return found;
    const { languages, sandboxed } = this.options;
    const { from, selection } = found;
    const foreign = languageOf(languages, selection.main) ? undefined : foreignSystemOf(selection.main);
    if (foreign)
      throw new NotGradable(
        `${readableName(basename(selection.main))} was built for ${foreign}, and cannot run here; hand in its source`,
      );

    const isOpen = (isOwn && from !== 'zip') || isBundledSolution(selection.main);
    const fits = fitsSnapshot(selection.files);
    if (!fits && !isOpen)
      throw new NotGradable(
        `it has more than ${LARGEST_SNAPSHOT.bytes / 2 ** 20} MiB or ${LARGEST_SNAPSHOT.entries} files`,
      );
    const mayUse = (other: string): boolean => this.mayUse(other, selection.top);
    const wanted = isOpen
      ? withSurroundings(fits ? selection : { ...selection, files: [] }, fits && from === 'folder', {
          languages,
          sandboxed,
          mayUse,
        })
      : selection;
    const { snapshot, notes, fingerprint } = takeSnapshot(wanted, this.newFolder(true), languages);
    const advice = isOwn && found.rivals === 'apart' ? ['if this is a whole class, use "blackout batch"'] : [];
    return { program: snapshot, fingerprint, originals: wanted.files, notes: [...found.notes, ...advice, ...notes] };
  }

  /** Whether a place holds the work of several people, as far as can be told. With `loosely`, any two programs are. */
  holdsSeveral(path: string, loosely: boolean = false): Promise<boolean> {
    return this.lookInto(path, false, 0).then(
      (found) => 'rivals' in found && (found.rivals === 'apart' || (loosely && found.rivals === 'beside')),
      (error: unknown) => {
        if (error instanceof NotGradable) return error.ambiguous;
        if (isPathFault(error)) return false;
        throw error;
      },
    );
  }

  /** Whether a path is the test set, or something that the judge writes. */
  isExcluded(path: string): boolean {
    return (
      this.excluded.includes(realPathOf(path)) ||
      (existsSync(join(path, KEEP_MARKER)) && isKeepFolder(readdirSync(path)))
    );
  }

  /** A reader like this one, which can be closed by itself. */
  sibling(): SubmissionReader {
    return new SubmissionReader(this.options, this);
  }

  newFolder(forPrograms: boolean = false): string {
    const folder = createTemporaryFolder(forPrograms ? folderForPrograms() : undefined);
    this.temporary.push(folder);
    return folder;
  }

  close(): void {
    this.temporary.splice(0).forEach(removeTemporaryFolder);
  }

  /** A folder's files, less what tools and the judge have put there. */
  private list(folder: string): Listing {
    const listWith = (keepsKept: boolean): Listing =>
      listFiles(
        folder,
        (target) => isWithin(folder, target),
        (name, names) =>
          isToolFolder(name, names) ||
          this.excluded.includes(join(folder, name)) ||
          (!keepsKept && isKeepFolder(names)),
      );
    const listing = listWith(false);
    // Outputs that were made with --keep are a submission, if they are all that was handed in.
    return listing.files.length === 0 && listing.skipped.length > 0 ? listWith(true) : listing;
  }

  /** A program never gets an answer, nor the test set, unless it lies in that folder itself. */
  private mayUse(path: string, top: string): boolean {
    return (
      !/\.ans$/i.test(path) && !this.excluded.some((excluded) => isWithin(excluded, path) && !isWithin(excluded, top))
    );
  }

  private async lookInto(path: string, isOwn: boolean, zipsAround: number): Promise<Found> {
    const stats = attempt(`read ${path}`, () => statSync(path));
    if (stats.isDirectory()) return this.lookIntoFolder(realPath(path), isOwn ? path : undefined, [], zipsAround);
    if (!stats.isFile()) throw new NotGradable('it is neither a file nor a folder');
    if (isZip(path)) return this.lookIntoZip(path, zipsAround);
    const { languages } = this.options;
    if (!languageOf(languages, path) && !attempt(`read ${path}`, () => looksExecutable(path))) {
      const [renaming] = renamingAdvice([basename(path)], languages);
      const advice = isOwn && looksLikeOutput(path) ? '; to judge one output, use "blackout check"' : '';
      throw new NotGradable(renaming ?? `it is not a source file of a known language, an executable or a zip${advice}`);
    }
    // A link is followed to the files around the real one, unless that would change its language.
    const real = realpathSync(path);
    const main =
      languageOf(languages, real) === languageOf(languages, path)
        ? real
        : join(realpathSync(dirname(path)), basename(path));
    const shownAs = isOwn && dirname(path) !== '.' ? dirname(path) : '';
    return {
      selection: { top: dirname(main), shownAs, main, linked: [], files: [main] },
      from: 'file',
      rivals: 'none',
      notes: [],
    };
  }

  private async lookIntoZip(path: string, zipsAround: number): Promise<Found> {
    if (zipsAround === DEEPEST_ZIP) throw new NotGradable('it has too many zips inside zips');
    const { BadZip, unpackZip } = await import('../../system/zip.js');
    const folder = this.newFolder();
    const unzipped = await unpackZip(path, folder, LARGEST_SNAPSHOT).catch((error: unknown) => {
      throw error instanceof BadZip ? new NotGradable(`the zip is refused: ${error.message}`) : error;
    });
    const { refusal, notes } = damageOf(unzipped, this.testNames);
    if (refusal) throw new NotGradable(refusal);
    const found = await this.lookIntoFolder(folder, undefined, unzipped.links, zipsAround + 1);
    return { ...found, ...('from' in found && { from: 'zip' }), notes: [...notes, ...found.notes] };
  }

  /** `ownName` is the folder's path as the user gave it, if the folder is the user's own. */
  private async lookIntoFolder(
    folder: string,
    ownName: string | undefined,
    links: readonly string[],
    zipsAround: number,
  ): Promise<Found> {
    const { languages, testSet } = this.options;
    const { files, refused, unreadable, aliases } = this.list(folder);
    if (unreadable.length > 0 && ownName === undefined)
      throw new NotGradable(`cannot read ${readableName(unreadable[0].name)}: ${unreadable[0].reason}`);
    const ignored = [
      ...note('not read, being links out of the submission or not regular files', [...links, ...refused]),
      ...note(
        'folders that cannot be read',
        unreadable.map(({ name }) => name),
      ),
    ];
    const isKept = (path: string): boolean => KEPT_FILE.test(path) && existsSync(join(dirname(path), KEEP_MARKER));
    const isJudges = (path: string): boolean =>
      isKept(path) || (testSet !== undefined && /\.ans$/i.test(path) && isWithin(this.excluded[0], path));
    const contents = contentsOf(folder, files, {
      languages,
      testNames: this.testNames,
      samples: this.samples,
      isJudges,
    });
    const notes = [...ignored, ...contents.notes];

    if (contents.kind === 'outputs') return { folder, outputs: contents.outputs, notes };
    if (contents.kind === 'zip') {
      const inner = await this.lookIntoZip(join(folder, contents.zip), zipsAround);
      return { ...inner, notes: [...notes, ...inner.notes] };
    }
    if (contents.kind === 'program') {
      const inFolder = (file: string): string => join(folder, file);
      const { program, rivals } = contents;
      const shownAs = join(ownName ?? '.').replace(/^\.[/\\]?$|[/\\]$/, '');
      // A link inside the folder could lead to an answer inside it.
      const paths = files
        .map(inFolder)
        .filter((path) => !isKept(path) && this.mayUse(path, folder) && this.mayUse(realPathOf(path), folder));
      const selection = {
        top: folder,
        shownAs,
        main: inFolder(program.main),
        linked: program.linked.map(inFolder),
        files: paths,
        aliases,
      };
      return { selection, from: 'folder', rivals, notes };
    }
    // Misnamed outputs, or the user's own folder with none in it yet: every test is missing.
    if (testSet && (files.some((file) => /\.(out|ans)$/i.test(file)) || (ownName !== undefined && files.length === 0)))
      return { folder, outputs: new Map(), notes: [...notes, ...note('matches no test', files)] };
    const example = testSet ? `, and no output named after a test (such as ${testSet.tests[0].name}.out)` : '';
    throw new NotGradable([`it holds no program${example}`, ...note('it has', files), ...notes].join('; '));
  }
}
