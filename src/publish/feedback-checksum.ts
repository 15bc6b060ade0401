// Each feedback page or zip ends with a seal. So it is known for the judge's own wherever it is moved, with no list
// of the class beside it.
import { closeSync, fstatSync, openSync, readFileSync, readSync, type Dirent } from 'node:fs';
import { basename } from 'node:path';
import { isZip } from '../intake/names.js';
import { unlessAbsent } from '../system/system-error.js';
import { isJunkName, onDisk } from '../system/file-names.js';
import { sha256 } from '../system/hash.js';
import { walk } from '../system/listing.js';

export const FEEDBACK_PAGE = 'feedback.html';
/** Canvas wants its ids in the page's own name, rather than in a folder's. */
export const isCanvasPage = (name: string): boolean => /_\d+_feedback\.html$/.test(name);

const SEAL_START = '<!-- blackout-judge feedback, format 1, ';
const sealFor = (content: Uint8Array): Buffer => Buffer.from(`${SEAL_START}${sha256(content).slice(0, 16)} -->\n`);
export const CHECKSUM_BYTES: number = sealFor(Buffer.of()).length;

export function withChecksum(content: Uint8Array): Buffer {
  return Buffer.concat([content, sealFor(content)]);
}

function hasSeal(path: string): boolean {
  const file = openSync(onDisk(path), 'r');
  try {
    const end = Buffer.alloc(CHECKSUM_BYTES);
    readSync(file, end, 0, CHECKSUM_BYTES, Math.max(0, fstatSync(file).size - CHECKSUM_BYTES));
    return end.toString('latin1').startsWith(SEAL_START);
  } finally {
    closeSync(file);
  }
}

/** Whether the judge wrote this file, and nobody has changed it since. */
export function isUntouchedFeedback(path: string): boolean {
  if (!hasSeal(path)) return false;
  const content = readFileSync(onDisk(path));
  return withChecksum(content.subarray(0, -CHECKSUM_BYTES)).equals(content);
}

/** The feedback pages and zips in a folder, or undefined as soon as anything else is found. */
function feedbackFilesIn(folder: string, entries: readonly Dirent[]): string[] | undefined {
  const found: string[] = [];
  for (const { path, entry } of walk(folder, (inner) => !isJunkName(basename(inner)), entries)) {
    const { name } = entry;
    if (isJunkName(name) || entry.isDirectory()) continue;
    if (!entry.isFile() || !(name === FEEDBACK_PAGE || isCanvasPage(name) || isZip(name))) return undefined;
    found.push(path);
  }
  return found;
}

/** Whether a zip, folder or Canvas's page is feedback from an earlier run, and nothing else. A folder comes with its entries. */
export function isFeedback(path: string, entries?: readonly Dirent[]): boolean {
  return unlessAbsent(() => {
    if (!entries) return (isZip(path) || isCanvasPage(path)) && hasSeal(path);
    const files = feedbackFilesIn(path, entries) ?? [];
    // A page that the coach has edited may have lost its seal.
    return files.some(hasSeal) && files.every((file) => file.endsWith(FEEDBACK_PAGE) || hasSeal(file));
  }, false);
}
