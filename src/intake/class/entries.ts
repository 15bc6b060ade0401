// From the paths that the user gave to the items that are, or are parts of, submissions.
import { lstatSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import { attempt } from '../../system/error.js';
import { isLitter, onDisk, readableName } from '../../system/listing.js';
import { matchOutputs } from '../submission/outputs.js';
import { SITES } from './sites/sites.js';
import type { Reading } from './sites/site.js';
import { isZip } from '../submission/contents.js';
import type { SubmissionReader } from '../submission/reader.js';
import { existingPaths, expandGlob } from './glob.js';
import { itemsIn, kindOf, unpacked, type Item } from './item.js';
import { isFeedback } from '../../publish/seal.js';
import { byItself, holdsSeveral } from './students.js';

function itemAt(location: string, followLink: boolean): Item {
  const path = readableName(location);
  const stats = attempt(`read ${path}`, () => (followLink ? statSync : lstatSync)(onDisk(location)));
  return { name: basename(resolve(path)), path, location, kind: kindOf(stats) };
}

const isBundle = ({ kind, name }: Item): boolean => kind === 'folder' || (kind === 'file' && isZip(name));

function readingsOf(items: readonly Item[]): Reading[] {
  const listing = items.map(({ name }) => ({ name, head: () => '' }));
  return SITES.map((site) => site.read(listing)).filter(({ parts }) => parts.some(Boolean));
}

const isStudentsOwn = (item: Item): boolean => readingsOf([item]).some(({ doubtful }) => !doubtful);

const isDownload = (items: readonly Item[]): boolean =>
  readingsOf(items).some(({ parts, doubtful }) => !doubtful || parts.every(Boolean));

class ClassFinder {
  private readonly reader: SubmissionReader;
  private readonly zips: Map<Item, Item> = new Map();

  constructor(reader: SubmissionReader) {
    this.reader = reader;
  }

  /** The test set, kept outputs and earlier feedback may lie among the submissions. */
  isWanted({ kind, location }: Item): boolean {
    if (kind !== 'file' && kind !== 'folder') return true;
    return !this.reader.isExcluded(location) && !isFeedback(location, kind === 'folder');
  }

  /** Several paths usually come from a shell's glob, so each is one submission unless none can be. */
  async areClasses(items: readonly Item[]): Promise<boolean> {
    let oneIsSure = false;
    for (const item of items) {
      if (!isBundle(item) || isStudentsOwn(item)) return false;
      const inner = await this.open(item).then(
        (folder) => this.wantedIn(folder),
        (error: unknown) => {
          // A zip that is none is reported when its turn comes.
          if (error instanceof BlackoutError) return [];
          throw error;
        },
      );
      if (isDownload(inner) || (await this.holdsSeveral(item, false))) oneIsSure = true;
      else if (!(await this.holdsSeveral(item, true))) return false;
    }
    return oneIsSure;
  }

  /** The entries of a class's folder or zip, looking through folders that only wrap them. */
  async entriesOf(source: Item): Promise<Item[]> {
    const strays: Item[] = [];
    for (let folder = await this.open(source); ;) {
      const all = this.wantedIn(folder);
      const items = all.filter(({ kind }) => kind !== 'stray');
      if (await this.isOnesOutputs(folder, items)) return [...strays, folder];
      strays.push(...all.filter(({ kind }) => kind === 'stray'));
      if (items.length !== 1 || !(await this.isWrapper(items[0], source.kind === 'file'))) return [...strays, ...items];
      [folder] = items;
    }
  }

  private async open(source: Item): Promise<Item> {
    if (source.kind === 'folder') return source;
    const folder = this.zips.get(source) ?? (await unpacked(source, this.reader.newFolder()));
    this.zips.set(source, folder);
    return folder;
  }

  private wantedIn(folder: Item): Item[] {
    return itemsIn(folder).filter((item) => this.isWanted(item));
  }

  /** With `loosely`, even if one program could be chosen for its name. */
  private holdsSeveral(item: Item, loosely: boolean): Promise<boolean> {
    return holdsSeveral(byItself({ ...item, unzipped: undefined }), this.reader, loosely);
  }

  /** Outputs at the top are one person's, unless they lie among other submissions. */
  private async isOnesOutputs(folder: Item, items: readonly Item[]): Promise<boolean> {
    const names = items.map(({ name }) => name);
    if (matchOutputs(names, this.reader.testNames).size === 0) return false;
    return !items.some(isBundle) && !(await this.holdsSeveral(folder, true));
  }

  private async isWrapper(item: Item, zipped: boolean): Promise<boolean> {
    if (item.kind !== 'folder' || isStudentsOwn(item)) return false;
    const items = this.wantedIn(item);
    if (isDownload(items)) return true;
    // What a zip lost cannot be read, so it may be the second of two people.
    if (items.length > 1 && item.unzipped?.faults.length) return true;
    // Outside a zip, a lone folder of sources is more likely one person's several programs.
    if (!zipped && !items.some(isBundle)) return false;
    // A solution.py may lie among a class's files, but a main.py marks a project.
    return this.holdsSeveral(item, zipped && !items.some(({ name }) => /^main\./i.test(name)));
  }
}

/** The items that some folders, zips, files and globs stand for, each once. */
export async function findItems(sources: readonly string[], reader: SubmissionReader): Promise<Item[]> {
  const finder = new ClassFinder(reader);
  const isKept = (item: Item): boolean => !isLitter(item.name) && finder.isWanted(item);
  const existing = sources.map(existingPaths);
  const paths = existing.flat();
  const items: Item[] = [];

  const only = sources.length === 1 && paths.length === 1 ? itemAt(paths[0], true) : undefined;
  if (only && isBundle(only)) items.push(...(await finder.entriesOf(only)));
  else {
    // A class may be given as "." or under a hidden name, so litter is only left out of submissions.
    const given = paths.map((path) => itemAt(path, false)).filter((item) => finder.isWanted(item));
    if (await finder.areClasses(given)) for (const item of given) items.push(...(await finder.entriesOf(item)));
    else items.push(...given.filter(isKept));
  }
  for (const pattern of sources.filter((_, at) => existing[at].length === 0))
    items.push(...(await expandGlob(pattern)).map((path) => itemAt(path, false)).filter(isKept));
  const keyOf = ({ path, location, kind }: Item): string =>
    kind === 'stray' ? path : resolve(onDisk(location) === location ? path : location);
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}
