// From the paths that the user gave to the items that are, or are parts of, submissions.
import { lstatSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import { withFileError, isPathFault } from '../../system/system-error.js';
import { isJunkName, onDisk, readableName } from '../../system/file-names.js';
import { matchOutputs } from '../submission/outputs.js';
import type { SubmissionReader } from '../submission/reader.js';
import { isCsharpProject } from '../submission/tool-folders.js';
import { mayHoldProgram } from '../submission/unusable.js';
import { existingPaths, expandGlob } from './glob.js';
import { itemsIn, kindOf, unpacked, type Item } from './item.js';
import { isBundle, isLikelyClass, isSurelyClass, mayBeClass, measureShape, type FolderShape } from './class-shape.js';
import type { ParsedListing } from './sites/site.js';
import { SITES } from './sites/known-sites.js';

export interface IgnoredItem {
  readonly path: string;
  readonly reason: string;
}

const MAX_WRAPPER_DEPTH = 8;

function itemAt(location: string, followLink: boolean): Item {
  const path = readableName(location);
  const stats = withFileError(`read ${path}`, () => (followLink ? statSync : lstatSync)(onDisk(location)));
  return { name: basename(resolve(path)), path, location, kind: kindOf(stats) };
}

function readingsOf(items: readonly Item[]): ParsedListing[] {
  const listing = items.map(({ name }) => ({ name, head: () => '' }));
  return SITES.map((site) => site.read(listing)).filter(({ parts }) => parts.some(Boolean));
}

const isStudentsOwn = (item: Item): boolean => readingsOf([item]).some(({ doubtful }) => !doubtful);

const isDownload = (items: readonly Item[]): boolean =>
  readingsOf(items).some(({ parts, doubtful }) => !doubtful || parts.every(Boolean));

/** What a folder or zip holds: the items that somebody handed in, and the rest. */
interface Opened {
  readonly folder: Item;
  readonly items: readonly Item[];
  readonly ignored: readonly IgnoredItem[];
}

class EntryFinder {
  readonly ignored: IgnoredItem[] = [];
  private readonly reader: SubmissionReader;
  private readonly opened: Map<Item, Opened> = new Map();

  constructor(reader: SubmissionReader) {
    this.reader = reader;
  }

  /** Leaves out litter and the judge's own files, and names them in `ignored`. */
  sift(items: readonly Item[], ignored: IgnoredItem[] = this.ignored): Item[] {
    const { ownFiles } = this.reader;
    return items.filter(({ name, path, location, kind }) => {
      const entries = kind === 'folder' ? this.reader.glanceAt(location) : undefined;
      const own = entries || kind === 'file' ? ownFiles.describe(location, entries) : undefined;
      const reason = kind !== 'stray' && isJunkName(name) ? 'hidden, or left by a system or a tool' : own;
      // This run's own results are no part of the download, and are not there the first time.
      if (reason !== undefined && !ownFiles.isWrittenNow(location)) ignored.push({ path, reason });
      return reason === undefined;
    });
  }

  /** Several paths usually come from a shell's glob, so each is one submission; unless a site made it, or all are classes. */
  async expand(given: readonly Item[]): Promise<Item[]> {
    const downloads = new Set<Item>();
    let areClasses = true;
    for (const item of given) {
      const items = await this.peek(item);
      if (isDownload(items)) downloads.add(item);
      else areClasses &&= isLikelyClass(this.measure(items));
    }
    const entries: Item[] = [];
    for (const item of given)
      entries.push(...(areClasses || downloads.has(item) ? await this.entriesIn(item) : this.sift([item])));
    return entries;
  }

  /** The entries of a class's folder or zip, looking through what only wraps them. */
  async entriesIn(source: Item, isZipped: boolean = source.kind === 'file'): Promise<Item[]> {
    const { folder, items, ignored } = await this.open(source);
    const work = this.listWork(items);
    const names = items.map(({ name }) => name);
    // Outputs at the top are one person's, unless they lie among other submissions.
    if (work.length === 0 && matchOutputs(names, this.reader.testNames).size > 0) return [folder];
    if (names.some(isCsharpProject) && !isDownload(items)) return [folder];
    this.ignored.push(...ignored);
    if (work.length !== 1 || isDownload(items)) return [...items];

    const inner = await this.peek(work[0]);
    // Outside a zip, a lone folder of sources is more likely one person's several programs.
    const isClass = isZipped && work[0].kind === 'folder' ? mayBeClass : isSurelyClass;
    if (!isDownload(inner) && !isClass(this.measure(inner))) return [...items];
    return [...items.filter((item) => item !== work[0]), ...(await this.entriesIn(work[0], isZipped))];
  }

  private measure(items: readonly Item[]): FolderShape {
    return measureShape(items, this.reader.languages);
  }

  private listWork(items: readonly Item[]): Item[] {
    return items.filter(
      ({ kind, name }) => kind !== 'stray' && (kind !== 'file' || mayHoldProgram(name, this.reader.languages)),
    );
  }

  /** The items in a bundle, below any bundles that only wrap them. None if it is a student's, or cannot be read. */
  private async peek(item: Item, depth: number = 0): Promise<readonly Item[]> {
    if (!isBundle(item) || isStudentsOwn(item) || depth === MAX_WRAPPER_DEPTH) return [];
    try {
      const { items } = await this.open(item);
      const work = this.listWork(items);
      const wraps =
        work.length === 1 && work[0].kind === 'folder' && !isDownload(items) && !this.measure(items).isProject;
      return wraps ? await this.peek(work[0], depth + 1) : items;
    } catch (error) {
      // It is reported when its turn comes to be graded.
      if (error instanceof BlackoutError || isPathFault(error)) return [];
      throw error;
    }
  }

  private async open(source: Item): Promise<Opened> {
    const known = this.opened.get(source);
    if (known) return known;
    const folder = source.kind === 'folder' ? source : await unpacked(source, this.reader.newFolder());
    const ignored: IgnoredItem[] = [];
    const opened = { folder, items: this.sift(itemsIn(folder), ignored), ignored };
    this.opened.set(source, opened);
    return opened;
  }
}

/** The items that some folders, zips, files and globs stand for, each once. */
export async function findItems(
  sources: readonly string[],
  reader: SubmissionReader,
): Promise<{ items: Item[]; ignored: IgnoredItem[] }> {
  const finder = new EntryFinder(reader);
  const existing = sources.map(existingPaths);
  const paths = existing.flat();
  const only = sources.length === 1 && paths.length === 1 ? itemAt(paths[0], true) : undefined;
  // A class may be given as "." or under a hidden name, so litter is not yet left out.
  const listGiven = (): Item[] =>
    paths.map((path) => itemAt(path, false)).filter((item) => isJunkName(item.name) || finder.sift([item]).length > 0);
  const items = await (only && isBundle(only) ? finder.entriesIn(only) : finder.expand(listGiven()));
  for (const pattern of sources.filter((_, at) => existing[at].length === 0))
    items.push(...finder.sift((await expandGlob(pattern)).map((path) => itemAt(path, false))));
  const keyOf = ({ path, location, kind }: Item): string =>
    kind === 'stray' ? path : resolve(onDisk(location) === location ? path : location);
  return { items: [...new Map(items.map((item) => [keyOf(item), item])).values()], ignored: finder.ignored };
}
