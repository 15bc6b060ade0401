// Groups the items of one folder by student, and gathers each student's files in one place.
import { join } from 'node:path';
import { plural, printable } from '../../problem/text.js';
import type { Language } from '../../run/languages/languages.js';
import { compareNames, onDisk } from '../../system/file-names.js';
import { groupBy } from '../../system/group-by.js';
import { NotGradable } from '../refusal.js';
import type { SubmissionReader } from '../submission/reader.js';
import { assessDamage } from '../zip-damage.js';
import { copyItem, readTextStart, type Item } from './item.js';
import { isLikelyClass, measureShape } from './class-shape.js';
import type { ParsedName, Site } from './sites/site.js';
import { SITES } from './sites/known-sites.js';

/** All that one student handed in. An item that no site named counts as a separate student, with no `site`. */
export interface StudentFiles {
  readonly site?: Site;
  readonly parsedItems: readonly { readonly item: Item; readonly parsedName: ParsedName }[];
}

export type GatheredFiles = { readonly parsedName: ParsedName; readonly path: string } & (
  { readonly location: string; readonly notes: readonly string[] } | { readonly reason: string }
);

type ParsedItems = StudentFiles['parsedItems'];

const LINK_REASON = 'it is a link, and links are not followed';

function groupByOwner(
  site: Site,
  items: readonly Item[],
  parsedNames: readonly (ParsedName | undefined)[],
): StudentFiles[] {
  const named = parsedNames.flatMap((parsedName, at) => (parsedName ? { item: items[at], parsedName } : []));
  return [...groupBy(named, ({ parsedName }) => parsedName.owner).values()].map((parsedItems) => ({
    site,
    parsedItems,
  }));
}

function asSeparateStudent(item: Item): StudentFiles {
  return { parsedItems: [{ item, parsedName: { owner: item.path, label: item.name, id: null } }] };
}

function mixesPeople({ parsedItems }: StudentFiles, languages: readonly Language[]): boolean {
  return isLikelyClass(
    measureShape(
      parsedItems.map(({ item, parsedName }) => ({ name: parsedName.file ?? item.name, kind: item.kind })),
      languages,
    ),
  );
}

/** Groups the items of one folder by student. Each site in turn claims the remaining names that fit its format. */
export function groupByStudent(
  listing: readonly Item[],
  languages: readonly Language[],
): { students: StudentFiles[]; indexes: Item[] } {
  const students: StudentFiles[] = [];
  const indexes: Item[] = [];
  let items = listing.toSorted((a, b) => compareNames(a.path, b.path));
  for (const site of SITES) {
    const { parsedNames, isAmbiguous } = site.read(
      items.map((item) => ({ name: item.name, head: () => readTextStart(item) })),
    );
    const found = groupByOwner(site, items, parsedNames);
    if (found.length === 0 || (isAmbiguous && found.some((studentFiles) => mixesPeople(studentFiles, languages))))
      continue;
    students.push(...found);
    indexes.push(...items.filter(({ name }) => name === site.index));
    items = items.filter(({ name }, at) => !parsedNames[at] && name !== site.index);
  }
  return { students: [...students, ...items.map(asSeparateStudent)], indexes };
}

/** Returns the items of the last attempt that has files, and adds to `notes` if there were other attempts. */
function lastAttempt(all: ParsedItems, notes: string[]): ParsedItems {
  const gradableItems = all.filter(({ parsedName }) => !parsedName.ungradedKind);
  if (gradableItems.length === 0) {
    const hasOnlineText = all.some(({ parsedName }) => parsedName.ungradedKind === 'text');
    throw new NotGradable(`no files were handed in${hasOnlineText ? ', only online text' : ''}`);
  }
  const attempts = new Map(
    gradableItems.flatMap(({ parsedName: { attempt } }) => (attempt ? [[attempt.date, attempt.order]] : [])),
  );
  const latest = Math.max(...attempts.values());
  const last = [...attempts.keys()].filter((date) => attempts.size === 1 || attempts.get(date) === latest);
  if (attempts.size > 0 && last.length !== 1) {
    const dates = printable([...attempts.keys()].join('; '));
    throw new NotGradable(`it is not clear which attempt is the last (${dates}); leave only the one to grade`);
  }
  if (attempts.size > 1) notes.push(`the last of ${plural(attempts.size, 'attempt')} counts: ${printable(last[0])}`);
  if (all.some(({ parsedName }) => (parsedName.attempt?.order ?? -Infinity) > latest))
    notes.push('a later attempt has no files');
  return gradableItems.filter(({ parsedName }) => parsedName.attempt?.date === last[0]);
}

/** Returns each item's name inside the submission. The name is '' for a folder that is the whole submission. */
function namesFor(site: Site | undefined, parsedItems: ParsedItems, reader: SubmissionReader): string[] {
  const [{ item, parsedName }] = parsedItems;
  if (parsedItems.length === 1 && (item.kind === 'folder' || (!parsedName.file && item.kind !== 'file'))) return [''];
  const given = parsedItems.map((parsedItem) => parsedItem.parsedName.file ?? parsedItem.item.name);
  const names = site?.restoreNames?.(given, reader.testNames) ?? given;
  const isUsable = (name: string, at: number): boolean => names.indexOf(name) === at && !/^\.\.?$/.test(name);
  return names.map((name, at) => (isUsable(name, at) ? name : parsedItems[at].item.name));
}

/** Returns notes on what unpacking left out or changed. Throws if the zip lost a file that grading may need. */
function notesOnDamage(parsedItems: ParsedItems, names: readonly string[], reader: SubmissionReader): string[] {
  const named = <Diagnostic extends { name: string }>(
    of: (item: Item) => readonly Diagnostic[] | undefined,
  ): Diagnostic[] =>
    parsedItems.flatMap(({ item }, at) =>
      (of(item) ?? []).map((diagnostic) => ({
        ...diagnostic,
        name: [names[at], diagnostic.name].filter(Boolean).join('/') || item.name,
      })),
    );
  const { refusal, notes } = assessDamage(
    {
      faults: named(({ unzipped }) => unzipped?.faults),
      notes: named(({ unzipped }) => unzipped?.notes),
      guesses: named(({ unzipped }) => unzipped?.guesses),
    },
    reader.testNames,
  );
  if (refusal) throw new NotGradable(refusal);
  return [...notes];
}

const isReadable = ({ kind }: Item): boolean => kind === 'file' || kind === 'folder';

/**
 * Returns the path from which the submission can be read. Loose files are first copied into a temporary folder, and so
 * is an item whose name is not UTF-8.
 */
function locate(site: Site | undefined, parsedItems: ParsedItems, reader: SubmissionReader, notes: string[]): string {
  const names = namesFor(site, parsedItems, reader);
  notes.push(...notesOnDamage(parsedItems, names, reader));
  const [{ item: first, parsedName }] = parsedItems;
  if (!parsedItems.some(({ item }) => isReadable(item))) {
    const reasons = { link: LINK_REASON, special: 'it is neither a file nor a folder' };
    throw new NotGradable(
      reasons[first.kind as keyof typeof reasons] ?? (notes.join('; ') || 'it holds only hidden files'),
    );
  }
  const links = parsedItems.flatMap(({ item }, at) =>
    item.kind === 'link' || item.kind === 'special' ? [names[at]] : (item.unzipped?.links ?? []),
  );
  const isWhole = parsedItems.length === 1 && (first.kind === 'folder' || !parsedName.file);
  let location = first.location;
  if (!isWhole || onDisk(location) !== location) {
    const folder = reader.newFolder();
    for (const [at, { item }] of parsedItems.entries())
      if (isReadable(item)) links.push(...copyItem(item, join(folder, names[at])));
    location = isWhole ? join(folder, names[0]) : folder;
  }
  if (links.length > 0) notes.push(`not read, as they are links or special files: ${printable(links.join(', '))}`);
  return location;
}

/** Gathers a student's files in one place, or returns the reason why there is nothing to grade. */
export function gatherFiles({ site, parsedItems: all }: StudentFiles, reader: SubmissionReader): GatheredFiles {
  const notes = all.some(({ parsedName }) => parsedName.late) ? ['handed in late'] : [];
  let parsedItems = all;
  try {
    parsedItems = lastAttempt(all, notes);
    return {
      parsedName: parsedItems[0].parsedName,
      path: parsedItems[0].item.path,
      location: locate(site, parsedItems, reader, notes),
      notes,
    };
  } catch (error) {
    if (!(error instanceof NotGradable)) throw error;
    return { parsedName: parsedItems[0].parsedName, path: parsedItems[0].item.path, reason: error.message };
  }
}
