// Canvas names a file name_[LATE_]userid_fileid_file, or [LATE_]anon_Ab3dE_fileid_file. Many names that are not from
// Canvas have this shape too.
import { basename, extname } from 'node:path';
import { countBy } from '../../../system/group-by.js';
import type { TestNames } from '../../submission/outputs.js';
import type { DownloadEntry, ParsedName, ParsedListing, Site } from './site.js';

const ENDING = String.raw`_(?:[1-9]\d*_(?<file>.+)|(?:text|link)\.html)$`;
const ANONYMOUS = new RegExp(String.raw`^(?<late>LATE_)?(?<label>anon_(?<id>[A-Za-z0-9]{5}))${ENDING}`, 's');
const NAMED = new RegExp(String.raw`^(?<label>.+?)_(?<late>LATE_|late_)?(?<id>[1-9]\d*)${ENDING}`, 's');
/** A group's name may end in numbers, as in team_1. Such numbers have at most 2 digits, and ids have at least 3. */
const NUMBERED_GROUP = new RegExp(String.raw`^(?<label>.+?(?:_\d{1,2})+)_(?<id>[1-9]\d{2,})${ENDING}`, 's');
const RESUBMISSION_SUFFIX = /-(?:[1-9]\d?|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;
const YEAR_OR_DATE = /^20\d\d([01]\d[0-3]\d)?$/;

function parseName(name: string): ParsedName | undefined {
  const plain = (ANONYMOUS.exec(name) ?? NAMED.exec(name))?.groups;
  const group = plain && !plain.late ? NUMBERED_GROUP.exec(name)?.groups : undefined;
  const isGroup = group !== undefined && /^(_\d{1,2})+$/.test(group.label.slice(plain?.label.length));
  const { label, id, late, file } = (isGroup ? group : plain) ?? {};
  if (label === undefined) return undefined;
  return { owner: id, label, id, file, late: late !== undefined, ungradedKind: file ? undefined : 'text' };
}

function read(listing: readonly DownloadEntry[]): ParsedListing {
  const parsedNames = listing.map(({ name }) => parseName(name));
  const found = parsedNames.filter((parsedName) => parsedName !== undefined);
  const labels = new Map(found.map(({ owner, label }) => [owner, label]));
  // If two names share an id, as in ann_2026_03_main.py and bob_2026_03_main.py, the files are not from Canvas.
  if (found.some(({ owner, label }) => labels.get(owner) !== label)) return { parsedNames: [] };
  const isSurelyCanvas = found.some(({ late, label, id }) => late || label === `anon_${id}`);
  if (isSurelyCanvas || new Set(labels.values()).size > 1) return { parsedNames };
  // A name that all the files share may be the task's rather than a student's, as in blackout_2026_1001_ann.py.
  const amongOthers = found.length < listing.length;
  const unlikely = [...labels.keys()].some((id) => YEAR_OR_DATE.test(id) || (amongOthers && id.length < 3));
  return unlikely ? { parsedNames: [] } : { parsedNames, isAmbiguous: true };
}

/** Canvas renames a file that is handed in again from main.cpp to main-1.cpp, and in the end to main-UUID.cpp. */
function restoreNames(files: readonly string[], tests: TestNames): string[] {
  const stripped = files.map((file) => {
    const stem = basename(file, extname(file));
    return tests.find(stem) ? file : (stem.replace(RESUBMISSION_SUFFIX, '') || stem) + extname(file);
  });
  const nameCounts = countBy(stripped, (name) => name);
  return stripped.map((name, at) => (nameCounts.get(name) === 1 ? name : files[at]));
}

/**
 * Canvas needs a feedback file's name to start with the ids of the student and of one of their files. Typed text and
 * links have no file id, so they have no prefix.
 */
function feedbackPrefix(name: string, id: string): string | undefined {
  const parsedName = parseName(name);
  return parsedName?.id === id && parsedName.file ? name.slice(0, -parsedName.file.length) : undefined;
}

export const canvas: Site = { read, restoreNames, feedbackPrefix };
