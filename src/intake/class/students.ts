// From the items of one folder to the work of each student.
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

/** All that one student handed in. An item that no site named is a student by itself, with no `site`. */
export interface StudentFiles {
  readonly site?: Site;
  readonly pieces: readonly { readonly item: Item; readonly part: ParsedName }[];
}

export type GatheredFiles = { readonly part: ParsedName; readonly path: string } & (
  { readonly location: string; readonly notes: readonly string[] } | { readonly reason: string }
);

type Pieces = StudentFiles['pieces'];

const LINK_REASON = 'it is a link, and links are not followed';

function handinsOf(site: Site, items: readonly Item[], parts: readonly (ParsedName | undefined)[]): StudentFiles[] {
  const named = parts.flatMap((part, at) => (part ? { item: items[at], part } : []));
  return [...groupBy(named, ({ part }) => part.owner).values()].map((pieces) => ({ site, pieces }));
}

function byItself(item: Item): StudentFiles {
  return { pieces: [{ item, part: { owner: item.path, label: item.name, id: null } }] };
}

function mixesPeople({ pieces }: StudentFiles, languages: readonly Language[]): boolean {
  return isLikelyClass(
    measureShape(
      pieces.map(({ item, part }) => ({ name: part.file ?? item.name, kind: item.kind })),
      languages,
    ),
  );
}

/** Groups the items of one folder by student. Each site is shown the whole listing, and says which names are its own. */
export function groupByStudent(
  listing: readonly Item[],
  languages: readonly Language[],
): { handins: StudentFiles[]; indexes: Item[] } {
  const handins: StudentFiles[] = [];
  const indexes: Item[] = [];
  let items = listing.toSorted((a, b) => compareNames(a.path, b.path));
  for (const site of SITES) {
    const { parts, doubtful } = site.read(items.map((item) => ({ name: item.name, head: () => readTextStart(item) })));
    const found = handinsOf(site, items, parts);
    if (found.length === 0 || (doubtful && found.some((handin) => mixesPeople(handin, languages)))) continue;
    handins.push(...found);
    indexes.push(...items.filter(({ name }) => name === site.index));
    items = items.filter(({ name }, at) => !parts[at] && name !== site.index);
  }
  return { handins: [...handins, ...items.map(byItself)], indexes };
}

/** The pieces of the last attempt that has files. */
function lastAttempt(all: Pieces, notes: string[]): Pieces {
  const work = all.filter(({ part }) => !part.aside);
  if (work.length === 0) {
    const typed = all.some(({ part }) => part.aside === 'text');
    throw new NotGradable(`no files were handed in${typed ? ', only online text' : ''}`);
  }
  const attempts = new Map(work.flatMap(({ part: { attempt } }) => (attempt ? [[attempt.date, attempt.order]] : [])));
  const latest = Math.max(...attempts.values());
  const last = [...attempts.keys()].filter((date) => attempts.size === 1 || attempts.get(date) === latest);
  if (attempts.size > 0 && last.length !== 1) {
    const dates = printable([...attempts.keys()].join('; '));
    throw new NotGradable(`it is not clear which attempt is the last (${dates}); leave only the one to grade`);
  }
  if (attempts.size > 1) notes.push(`the last of ${plural(attempts.size, 'attempt')} counts: ${printable(last[0])}`);
  if (all.some(({ part }) => (part.attempt?.order ?? -Infinity) > latest)) notes.push('a later attempt has no files');
  return work.filter(({ part }) => part.attempt?.date === last[0]);
}

/** What each piece is called inside the submission; '' for a folder that is the whole of it. */
function namesFor(site: Site | undefined, pieces: Pieces, reader: SubmissionReader): string[] {
  const [{ item, part }] = pieces;
  if (pieces.length === 1 && (item.kind === 'folder' || (!part.file && item.kind !== 'file'))) return [''];
  const given = pieces.map((piece) => piece.part.file ?? piece.item.name);
  const names = site?.restoreNames?.(given, reader.testNames) ?? given;
  const isUsable = (name: string, at: number): boolean => names.indexOf(name) === at && !/^\.\.?$/.test(name);
  return names.map((name, at) => (isUsable(name, at) ? name : pieces[at].item.name));
}

/** Throws if a zip lost a part of the work; otherwise tells what was left out or changed. */
function notesOnDamage(pieces: Pieces, names: readonly string[], reader: SubmissionReader): string[] {
  const named = <Remark extends { name: string }>(of: (item: Item) => readonly Remark[] | undefined): Remark[] =>
    pieces.flatMap(({ item }, at) =>
      (of(item) ?? []).map((remark) => ({
        ...remark,
        name: [names[at], remark.name].filter(Boolean).join('/') || item.name,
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

/** Where the work can be read. Flat files get a folder made for them, and so does a name that is not UTF-8. */
function locate(site: Site | undefined, pieces: Pieces, reader: SubmissionReader, notes: string[]): string {
  const names = namesFor(site, pieces, reader);
  notes.push(...notesOnDamage(pieces, names, reader));
  const [{ item: first, part }] = pieces;
  if (!pieces.some(({ item }) => isReadable(item))) {
    const reasons = { link: LINK_REASON, special: 'it is neither a file nor a folder' };
    throw new NotGradable(
      reasons[first.kind as keyof typeof reasons] ?? (notes.join('; ') || 'it holds only hidden files'),
    );
  }
  const links = pieces.flatMap(({ item }, at) =>
    item.kind === 'link' || item.kind === 'special' ? [names[at]] : (item.unzipped?.links ?? []),
  );
  const isWhole = pieces.length === 1 && (first.kind === 'folder' || !part.file);
  let location = first.location;
  if (!isWhole || onDisk(location) !== location) {
    const folder = reader.newFolder();
    for (const [at, { item }] of pieces.entries())
      if (isReadable(item)) links.push(...copyItem(item, join(folder, names[at])));
    location = isWhole ? join(folder, names[0]) : folder;
  }
  if (links.length > 0) notes.push(`not read, being links or not regular files: ${printable(links.join(', '))}`);
  return location;
}

/** Brings a student's work together in one place, or says why there is none to grade. */
export function gatherFiles({ site, pieces: all }: StudentFiles, reader: SubmissionReader): GatheredFiles {
  const notes = all.some(({ part }) => part.late) ? ['handed in late'] : [];
  let pieces = all;
  try {
    pieces = lastAttempt(all, notes);
    return { part: pieces[0].part, path: pieces[0].item.path, location: locate(site, pieces, reader, notes), notes };
  } catch (error) {
    if (!(error instanceof NotGradable)) throw error;
    return { part: pieces[0].part, path: pieces[0].item.path, reason: error.message };
  }
}
