// Each feedback page or zip ends with a checksum. The judge can then recognise its own feedback wherever it is moved,
// without keeping a list of the class beside it.
import { closeSync, fstatSync, openSync, readFileSync, readSync, type Dirent } from 'node:fs';
import { basename } from 'node:path';
import { isZip } from '../intake/names.js';
import { unlessAbsent } from '../system/system-error.js';
import { isJunkName, onDisk } from '../system/file-names.js';
import { sha256 } from '../system/hash.js';
import { walk } from '../system/listing.js';

export const FEEDBACK_PAGE = 'feedback.html';
/** Canvas needs its ids in the page's own name, rather than in a folder's name. */
export const isCanvasPage = (name: string): boolean => /_\d+_feedback\.html$/.test(name);

const CHECKSUM_PREFIX = '<!-- blackout-judge feedback, format 1, ';
const checksumFor = (content: Uint8Array): Buffer =>
  Buffer.from(`${CHECKSUM_PREFIX}${sha256(content).slice(0, 16)} -->\n`);
export const CHECKSUM_BYTES: number = checksumFor(Buffer.of()).length;

export function withChecksum(content: Uint8Array): Buffer {
  return Buffer.concat([content, checksumFor(content)]);
}

function hasChecksum(path: string): boolean {
  const file = openSync(onDisk(path), 'r');
  try {
    const end = Buffer.alloc(CHECKSUM_BYTES);
    readSync(file, end, 0, CHECKSUM_BYTES, Math.max(0, fstatSync(file).size - CHECKSUM_BYTES));
    return end.toString('latin1').startsWith(CHECKSUM_PREFIX);
  } finally {
    closeSync(file);
  }
}

/** Whether the judge wrote this file, and nobody has changed it since. */
export function isUntouchedFeedback(path: string): boolean {
  if (!hasChecksum(path)) return false;
  const content = readFileSync(onDisk(path));
  return withChecksum(content.subarray(0, -CHECKSUM_BYTES)).equals(content);
}

/** Returns the feedback pages and zips in a folder, or undefined if the folder holds any other file but junk. */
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

/** Whether a zip, a folder or a page for Canvas holds only feedback from an earlier run. A folder needs `entries`. */
export function isFeedback(path: string, entries?: readonly Dirent[]): boolean {
  return unlessAbsent(() => {
    if (!entries) return (isZip(path) || isCanvasPage(path)) && hasChecksum(path);
    const files = feedbackFilesIn(path, entries) ?? [];
    // A page that the coach has edited may have lost its checksum.
    return files.some(hasChecksum) && files.every((file) => file.endsWith(FEEDBACK_PAGE) || hasChecksum(file));
  }, false);
}
