// Expands the paths that the user gave into items: the files and folders that make up the submissions.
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
import { itemsIn, kindOf, unpackItem, type Item } from './item.js';
import {
  isContainer,
  isLikelyClass,
  isSurelyClass,
  mayBeClass,
  measureShape,
  type FolderShape,
} from './class-shape.js';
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

function parseWithEachSite(items: readonly Item[]): ParsedListing[] {
  const listing = items.map(({ name }) => ({ name, head: () => '' }));
  return SITES.map((site) => site.read(listing)).filter(({ parsedNames }) => parsedNames.some(Boolean));
}

const isNamedAfterStudent = (item: Item): boolean => parseWithEachSite([item]).some(({ isAmbiguous }) => !isAmbiguous);

const isDownload = (items: readonly Item[]): boolean =>
  parseWithEachSite(items).some(({ parsedNames, isAmbiguous }) => !isAmbiguous || parsedNames.every(Boolean));

/** The contents of a folder or zip, split into the items that were handed in and the ignored ones. */
interface ContainerContents {
  readonly folder: Item;
  readonly items: readonly Item[];
  readonly ignored: readonly IgnoredItem[];
}

class EntryFinder {
  readonly ignored: IgnoredItem[] = [];
  private readonly reader: SubmissionReader;
  private readonly opened: Map<Item, ContainerContents> = new Map();

  constructor(reader: SubmissionReader) {
    this.reader = reader;
  }

  /** Returns the items without junk and the judge's own files, which it adds to `ignored`. */
  dropIgnored(items: readonly Item[], ignored: IgnoredItem[] = this.ignored): Item[] {
    const { judgeFiles } = this.reader;
    return items.filter(({ name, path, location, kind }) => {
      const entries = kind === 'folder' ? this.reader.listAndCache(location) : undefined;
      const judgeFileKind = entries || kind === 'file' ? judgeFiles.describe(location, entries) : undefined;
      const reason = kind !== 'stray' && isJunkName(name) ? 'hidden, or left by a system or a tool' : judgeFileKind;
      // This run's own reports are not listed as ignored, because a first run would not find them there.
      if (reason !== undefined && !judgeFiles.isWrittenByThisRun(location)) ignored.push({ path, reason });
      return reason === undefined;
    });
  }

  /**
   * Several paths usually come from a shell's glob, so each path is one submission. A path is replaced by its entries
   * only if it is a course site's download, or if every path but the downloads looks like a class.
   */
  async expand(given: readonly Item[]): Promise<Item[]> {
    const downloads = new Set<Item>();
    let areClasses = true;
    for (const item of given) {
      const items = await this.listUnwrapped(item);
      if (isDownload(items)) downloads.add(item);
      else areClasses &&= isLikelyClass(this.measure(items));
    }
    const entries: Item[] = [];
    for (const item of given)
      entries.push(...(areClasses || downloads.has(item) ? await this.entriesIn(item) : this.dropIgnored([item])));
    return entries;
  }

  /** Returns the entries of a class's folder or zip, descending through any folder or zip that only wraps them. */
  async entriesIn(source: Item, isZipped: boolean = source.kind === 'file'): Promise<Item[]> {
    const { folder, items, ignored } = await this.open(source);
    const submissions = this.listPossibleSubmissions(items);
    const names = items.map(({ name }) => name);
    // Output files at the top level are one person's submission, unless they lie among other submissions.
    if (submissions.length === 0 && matchOutputs(names, this.reader.testNames).size > 0) return [folder];
    if (names.some(isCsharpProject) && !isDownload(items)) return [folder];
    this.ignored.push(...ignored);
    if (submissions.length !== 1 || isDownload(items)) return [...items];

    const inner = await this.listUnwrapped(submissions[0]);
    // Outside a zip, a lone folder of sources is more likely one person's several programs.
    const isClass = isZipped && submissions[0].kind === 'folder' ? mayBeClass : isSurelyClass;
    if (!isDownload(inner) && !isClass(this.measure(inner))) return [...items];
    return [...items.filter((item) => item !== submissions[0]), ...(await this.entriesIn(submissions[0], isZipped))];
  }

  private measure(items: readonly Item[]): FolderShape {
    return measureShape(items, this.reader.languages);
  }

  private listPossibleSubmissions(items: readonly Item[]): Item[] {
    return items.filter(
      ({ kind, name }) => kind !== 'stray' && (kind !== 'file' || mayHoldProgram(name, this.reader.languages)),
    );
  }

  /**
   * Returns the items in a folder or zip, below any wrapper folders. Returns no items if a course site named the folder
   * or zip after a student, or if it cannot be read.
   */
  private async listUnwrapped(item: Item, depth: number = 0): Promise<readonly Item[]> {
    if (!isContainer(item) || isNamedAfterStudent(item) || depth === MAX_WRAPPER_DEPTH) return [];
    try {
      const { items } = await this.open(item);
      const submissions = this.listPossibleSubmissions(items);
      const wraps =
        submissions.length === 1 &&
        submissions[0].kind === 'folder' &&
        !isDownload(items) &&
        !this.measure(items).isProject;
      return wraps ? await this.listUnwrapped(submissions[0], depth + 1) : items;
    } catch (error) {
      // The error is reported later, when the item is graded.
      if (error instanceof BlackoutError || isPathFault(error)) return [];
      throw error;
    }
  }

  private async open(source: Item): Promise<ContainerContents> {
    const known = this.opened.get(source);
    if (known) return known;
    const folder = source.kind === 'folder' ? source : await unpackItem(source, this.reader.newFolder());
    const ignored: IgnoredItem[] = [];
    const opened = { folder, items: this.dropIgnored(itemsIn(folder), ignored), ignored };
    this.opened.set(source, opened);
    return opened;
  }
}

/** Expands folders, zips, files and globs into items, without duplicates. */
export async function findItems(
  sources: readonly string[],
  reader: SubmissionReader,
): Promise<{ items: Item[]; ignored: IgnoredItem[] }> {
  const finder = new EntryFinder(reader);
  const existing = sources.map(existingPaths);
  const paths = existing.flat();
  const only = sources.length === 1 && paths.length === 1 ? itemAt(paths[0], true) : undefined;
  // A class may be given as "." or under a hidden name, so a path with a junk name is kept at this stage.
  const listGiven = (): Item[] =>
    paths
      .map((path) => itemAt(path, false))
      .filter((item) => isJunkName(item.name) || finder.dropIgnored([item]).length > 0);
  const items = await (only && isContainer(only) ? finder.entriesIn(only) : finder.expand(listGiven()));
  for (const pattern of sources.filter((_, at) => existing[at].length === 0))
    items.push(...finder.dropIgnored((await expandGlob(pattern)).map((path) => itemAt(path, false))));
  const keyOf = ({ path, location, kind }: Item): string =>
    kind === 'stray' ? path : resolve(onDisk(location) === location ? path : location);
  return { items: [...new Map(items.map((item) => [keyOf(item), item])).values()], ignored: finder.ignored };
}
