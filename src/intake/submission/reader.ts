import { realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { JudgeFiles } from '../../publish/judge-files.js';
import { languageOf, type Language } from '../../run/languages/languages.js';
import { folderForPrograms } from '../../system/cache/cache-folder.js';
import { withFileError, unlessAbsent } from '../../system/system-error.js';
import { onDisk, readableName } from '../../system/file-names.js';
import { listFiles, readFolder, realPath, type Listing } from '../../system/listing.js';
import { memoize } from '../../system/memoize.js';
import { isWithin } from '../../system/paths.js';
import { forEachInterruptibly } from '../../system/progress.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../../system/temporary.js';
import { isZip } from '../names.js';
import { formatNames, noteOnFiles, NotGradable } from '../refusal.js';
import { assessDamage } from '../zip-damage.js';
import { findCandidates, listUnrelatedPrograms, type Candidate, type Candidates } from './candidates.js';
import { matchOutputs, noteUnused, TestNames } from './outputs.js';
import { findPickedContainer, findPicked, isSamePath } from './pick-path.js';
import { refuseUnusable, requireRunnable } from './runnable.js';
import { SourceReader } from './sources.js';
import { copyToTemporary, SNAPSHOT_LIMITS, takeSnapshot, type ProgramFiles } from './take-snapshot.js';
import { chooseSnapshotFiles, filesNearby, type AccessRules } from './nearby-files.js';
import { isToolFolder, withoutDotnetOutput } from './tool-folders.js';
import { describeUnusable, findSourceName } from './unusable.js';
import type { Submission, Gradable } from './submission.js';

interface ReaderOptions {
  readonly languages: readonly Language[];
  readonly sandboxed: boolean;
  readonly testFolder?: string;
  readonly testNames?: readonly string[];
  /** The names of the tests that are worth points. Without them, the reader finds programs but no outputs. */
  readonly scoringTests?: ReadonlySet<string>;
  /** The paths that this run writes to, which are never part of a submission. */
  readonly outputPaths?: readonly string[];
  /** Aborting ends the reading of a large folder. */
  readonly signal?: AbortSignal;
}

interface ReadRequest {
  /** The user's own program may use the files around it. In a batch, those files are other students'. */
  readonly isOwn: boolean;
  /** The path inside the submission of what to grade. */
  readonly pick?: string;
  /** The path through picked folders and zips to this folder. The paths in a report start with it. */
  readonly prefix?: string;
  readonly zipDepth?: number;
}

const MAX_ZIP_DEPTH = 2;

const onlyCandidate = (candidate: Candidate): Candidates => ({
  first: [candidate],
  others: [],
  bundled: [],
  unusable: [],
});

/** Works out what files, folders and zips hold, and copies programs. Close it to remove the copies. */
export class SubmissionReader {
  readonly languages: readonly Language[];
  readonly testNames: TestNames;
  readonly judgeFiles: JudgeFiles;
  private readonly options: ReaderOptions;
  /** The entries of each folder that `listAndCache` has listed, by path. */
  private readonly cachedListings: Map<string, readonly Dirent[]>;
  private readonly temporary: string[] = [];

  constructor(options: ReaderOptions, sharedWith?: SubmissionReader) {
    this.options = options;
    this.languages = options.languages;
    this.testNames = sharedWith?.testNames ?? new TestNames(options.testNames ?? []);
    this.judgeFiles = sharedWith?.judgeFiles ?? new JudgeFiles(options.testFolder, options.outputPaths);
    this.cachedListings = sharedWith?.cachedListings ?? new Map();
  }

  async read(path: string, request: ReadRequest): Promise<Submission> {
    const stats = withFileError(`read ${path}`, () => statSync(path));
    if (stats.isDirectory()) return this.readFolder(realPath(path), path, request);
    if (!stats.isFile()) throw new NotGradable('it is neither a file nor a folder');
    return isZip(path) ? this.readZip(path, request) : this.readFile(path, request);
  }

  /** Returns a folder's top-level entries, or none if it cannot be read. `read` reuses the listing. */
  listAndCache(folder: string): readonly Dirent[] {
    const entries = unlessAbsent(() => readFolder(folder), undefined);
    if (entries) this.cachedListings.set(folder, entries);
    return entries ?? [];
  }

  /** Returns the files for `--watch` to poll: those that could change the score of the user's own submission. */
  listWatched(path: string): string[] {
    const real = realPath(path);
    return statSync(real).isDirectory()
      ? this.listSubmissionFiles(real)
      : filesNearby(real, this.accessRules(dirname(real)));
  }

  /** Returns the real paths of the files in a folder, without junk and the judge's own files. */
  listSubmissionFiles(folder: string): string[] {
    const real = realPath(folder);
    const paths = this.list(real).files.map((file) => join(real, file));
    return paths.filter((file) => !this.judgeFiles.includes(file, real));
  }

  /** Returns a reader that shares this reader's options and caches, but has its own temporary folders to close. */
  sibling(): SubmissionReader {
    return new SubmissionReader(this.options, this);
  }

  newFolder(parent?: string): string {
    const folder = createTemporaryFolder(parent);
    this.temporary.push(folder);
    return folder;
  }

  close(): void {
    this.temporary.splice(0).forEach(removeTemporaryFolder);
  }

  private accessRules(top: string): AccessRules {
    return { ...this.options, mayUse: (path) => !this.judgeFiles.hides(path, top) };
  }

  private list(folder: string, entries?: readonly Dirent[]): Listing {
    const listing = listFiles(
      folder,
      (target) => isWithin(folder, target),
      (name, names) => isToolFolder(name, names) || this.judgeFiles.hides(join(folder, name), folder),
      entries,
    );
    return { ...listing, files: withoutDotnetOutput(listing.files) };
  }

  /** Takes a snapshot of a program. `hasWholeFolder` says that `selection` has all of its folder. */
  private async copy(
    selection: ProgramFiles,
    main: string,
    isOwn: boolean,
    hasWholeFolder: boolean,
  ): Promise<Gradable[]> {
    const wanted = chooseSnapshotFiles(selection, { isOwn, hasWholeFolder }, this.accessRules(selection.top));
    return takeSnapshot(wanted, readableName(main), this.newFolder(folderForPrograms()), this.options);
  }

  private async readFile(path: string, request: ReadRequest): Promise<Submission> {
    const { isOwn, pick } = request;
    const { languages } = this;
    const file = basename(path);
    if (pick !== undefined && pick !== file) throw new NotGradable(`it is the one file ${readableName(file)}`);
    if (pick !== undefined && findSourceName(file, languages))
      return this.readRenamed(dirname(path), [file], file, request);
    requireRunnable(path, isOwn, languages, this.testNames);
    // A link is resolved, so that the files near its target are found, unless the target is in another language.
    const real = realpathSync(path);
    const main =
      languageOf(languages, real) === languageOf(languages, path) ? real : join(realpathSync(dirname(path)), file);
    const top = dirname(main);
    const shownAs = isOwn && dirname(path) !== '.' ? dirname(path) : '';
    const open = (): Promise<Gradable[]> => this.copy({ top, shownAs, main, files: [main] }, file, isOwn, false);
    const listMain = (pattern?: RegExp): string[] => (pattern?.test(main) === false ? [] : [main]);
    return {
      ...onlyCandidate({ file, dependencies: [] }),
      top,
      prefix: '',
      listFiles: listMain,
      notes: [],
      open: memoize(open),
    };
  }

  /** Copies the files, renaming sources such as main.py.txt to main.py, and reads the copy. */
  private readRenamed(
    top: string,
    files: readonly string[],
    picked: string,
    request: ReadRequest,
  ): Promise<Submission> {
    const folder = this.newFolder();
    const rename = (file: string): string => readableName(findSourceName(file, this.languages) ?? file);
    const names = new Set(files);
    // The picked file is copied last, so that it replaces any file that already has the same name without .txt.
    for (const file of [...files.filter((one) => !names.has(findSourceName(one, this.languages) ?? '')), picked])
      copyToTemporary(onDisk(join(top, file)), join(folder, rename(file)));
    return this.readFolder(folder, '', { ...request, pick: rename(picked) });
  }

  private async readZip(path: string, request: ReadRequest): Promise<Submission> {
    const { zipDepth = 0 } = request;
    if (zipDepth === MAX_ZIP_DEPTH) throw new NotGradable('it has too many zips inside zips');
    const { BadZip, unpackZip } = await import('../../system/zip/zip.js');
    const folder = this.newFolder();
    const unzipped = await unpackZip(path, folder, SNAPSHOT_LIMITS).catch((error: unknown) => {
      throw error instanceof BadZip ? new NotGradable(`the zip is refused: ${error.message}`) : error;
    });
    const { refusal, notes } = assessDamage(unzipped, this.testNames);
    if (refusal) throw new NotGradable(refusal);
    const inner = await this.readFolder(folder, '', { ...request, isOwn: false, zipDepth: zipDepth + 1 });
    return {
      ...inner,
      notes: [...notes, ...noteOnFiles('not read, as they are links', unzipped.links), ...inner.notes],
    };
  }

  /** `given` is the folder's path as the user gave it. */
  private async readFolder(top: string, given: string, request: ReadRequest): Promise<Submission> {
    const { languages, scoringTests, sandboxed, signal } = this.options;
    const { isOwn, pick, prefix = '' } = request;
    const { files, refused, unreadable, aliases } = this.list(top, this.cachedListings.get(given));
    if (unreadable.length > 0 && !isOwn)
      throw new NotGradable(`cannot read ${readableName(unreadable[0].name)}: ${unreadable[0].reason}`);
    const notes = [
      ...noteOnFiles('not read, as they are special files or links that lead out of the submission', refused),
      ...noteOnFiles(
        'folders that cannot be read',
        unreadable.map(({ name }) => name),
      ),
    ];

    const matches = matchOutputs(files, this.testNames);
    const outputFiles = new Set([...matches.values()].flatMap(({ outputs }) => [...outputs.values()]));
    const isSubmitted = (file: string): boolean => !this.judgeFiles.includes(join(top, file), top);
    const rest: string[] = [];
    const sources = new SourceReader(top, languages);
    const notOutputs = files.filter((file) => !outputFiles.has(file));
    await forEachInterruptibly(notOutputs, signal, (file) => {
      if (!isSubmitted(file)) return;
      rest.push(file);
      sources.add(join(top, file));
    });
    const found = findCandidates(top, rest, sources.list(), matches, {
      languages,
      scoringTests: scoringTests ?? new Set(),
      excludesBundled: !isOwn || sandboxed,
    });
    const zips = rest.filter(isZip);
    const unusableNames = new Set(found.unusable.map(({ file }) => file));
    const otherFiles = rest.filter((file) => !unusableNames.has(file));

    const open = async (candidate: Candidate): Promise<Gradable[]> => {
      const { file, outputs, linked, fallbackLinkSets } = candidate;
      if (outputs)
        return [{ kind: 'outputs', folder: top, outputs: outputs.outputs, notes: noteUnused(outputs, otherFiles) }];
      const shownAs = join(isOwn ? given : '.').replace(/^\.[/\\]?$|[/\\]$/, '');
      const paths = [...rest, ...[...outputFiles].filter(isSubmitted)].map((name) => join(top, name));
      const selection = { top, shownAs, main: join(top, file), linked, fallbackLinkSets, files: paths, aliases };
      const unrelated = new Set(listUnrelatedPrograms(found, candidate).map((other) => join(top, other.file)));
      return this.copy({ ...selection, unrelated }, prefix + file, isOwn, true);
    };
    const listAll = (pattern?: RegExp): string[] =>
      [...rest, ...outputFiles].filter((file) => pattern?.test(file) ?? true).map((file) => join(top, file));
    const submission = { ...found, top, prefix, listFiles: listAll, notes, open: memoize(open) };
    const enter = async (name: string, inner: Partial<ReadRequest>): Promise<Submission> => {
      const within = await this.read(join(top, name), { ...request, ...inner });
      return { ...within, notes: [...notes, ...within.notes] };
    };

    if (pick !== undefined) {
      const picked = findPicked(found, pick);
      if (picked) return { ...submission, ...onlyCandidate(picked), isPicked: true };
      const text = rest.find((file) => isSamePath(file, pick) && findSourceName(file, languages));
      if (text) return this.readRenamed(top, rest, text, request);
      const container = findPickedContainer(files, pick);
      if (container) return enter(container.name, { pick: container.rest, prefix: `${prefix + container.name}/` });
    }
    if (found.first.length === 0 && zips.length === 1) {
      const inner = await enter(zips[0], {});
      const beside = pick === undefined ? found.unusable.filter(({ file }) => file !== zips[0]) : [];
      return {
        ...inner,
        unusable: [...inner.unusable, ...beside],
        notes: [...noteOnFiles('not used', otherFiles), ...inner.notes],
      };
    }
    if (pick !== undefined) {
      const [advice] = describeUnusable(found.unusable.filter(({ file }) => file === pick));
      throw new NotGradable(advice ?? `it has no program ${pick}; it has ${formatNames(files) || 'no files'}`);
    }
    if (found.first.length > 0) return submission;

    if (found.unusable.length > 0) throw refuseUnusable(found.unusable, prefix);
    // The user's outputs are misnamed or not yet written, so the report will show every test as missing.
    if (scoringTests && isOwn && (files.length === 0 || files.some((file) => /\.(out|ans)$/i.test(file))))
      return {
        ...submission,
        ...onlyCandidate({ file: './', dependencies: [], outputs: { outputs: new Map(), duplicates: [] } }),
      };
    const example = scoringTests ? `, and no output for a test with points (such as ${[...scoringTests][0]}.out)` : '';
    throw new NotGradable([`it holds no program${example}`, ...noteOnFiles('it has', files), ...notes].join('; '));
  }
}
