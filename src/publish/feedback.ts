import { existsSync, lstatSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { BlackoutError } from '../problem/error.js';
import { plural } from '../problem/text.js';
import { formatFeedbackPage, formatUngradedPage } from '../report/html/feedback-page.js';
import type { FormatInput } from '../report/formats.js';
import { isBatch, type BatchReport } from '../results/reports.js';
import { withFileError } from '../system/system-error.js';
import { readFolder } from '../system/listing.js';
import { isZip } from '../intake/names.js';
import { namePages, type PageName, type Recipient } from './feedback-names.js';
import type { Gradebook } from './marks-file.js';
import type { PlannedWrite, Save } from './planned-writes.js';
import { FEEDBACK_PAGE, isCanvasPage, isUntouchedFeedback, CHECKSUM_BYTES, withChecksum } from './feedback-checksum.js';

interface FeedbackOptions {
  readonly path: string;
  readonly force?: boolean;
  readonly gradebook?: Gradebook;
}

interface FeedbackPage extends Recipient, PageName {
  format(): string;
}

/** Some tools garble the UTF-8 names of a zip that says it comes from DOS. */
const UNIX_FILE = { os: 3, attrs: 0o100644 << 16 };

/** Returns the paths of the feedback pages that are already in a folder, whoever wrote them. */
function pagesIn(folder: string): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return withFileError(`read the folder ${folder}`, () => readFolder(folder))
    .map(({ name }) => (isCanvasPage(name) ? join(folder, name) : join(folder, name, FEEDBACK_PAGE)))
    .filter((path) => existsSync(path));
}

function refuseOthersFiles(paths: readonly string[]): void {
  const isOthers = (path: string): boolean =>
    existsSync(path) && statSync(path).isFile() && !withFileError(`read ${path}`, () => isUntouchedFeedback(path));
  const taken = paths.find(isOthers);
  if (taken === undefined) return;
  throw new BlackoutError(
    `${taken} was not written by --feedback, or was changed since; choose another name, or pass --force to replace it`,
  );
}

function listPages({ submissions, skipped }: BatchReport, run: FormatInput, isGroupWork: boolean): FeedbackPage[] {
  const graded = submissions.map((one) => ({
    name: one.submission,
    path: one.path ?? '',
    student: one.student,
    format: () => formatFeedbackPage(one, run.tests, (test) => run.outputOf(one.submission, test), run),
  }));
  const ungraded = skipped
    .filter(({ cause }) => cause !== 'interrupted')
    .map((one) => ({ ...one, name: one.submission ?? one.path, format: () => formatUngradedPage(one, run) }));
  return namePages([...graded, ...ungraded], isGroupWork);
}

const formatWithChecksum = (page: FeedbackPage): Buffer => withChecksum(Buffer.from(page.format()));

function zipPages(pages: readonly FeedbackPage[]): Buffer {
  const files = pages.map((page) => [page.file, formatWithChecksum(page)]);
  const zip = Buffer.from(zipSync(Object.fromEntries(files), UNIX_FILE));
  // A zip ends with the length of its comment, so setting that length makes the appended checksum the comment.
  zip.writeUInt16LE(CHECKSUM_BYTES, zip.length - 2);
  return withChecksum(zip);
}

function savePages(folder: string, pages: readonly FeedbackPage[], save: Save): void {
  const paths = pages.map(({ file }) => join(folder, file));
  const link = paths
    .flatMap((path, at) => (pages[at].file.includes('/') ? [dirname(path), path] : [path]))
    .find((path) => withFileError(`write ${path}`, () => lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink());
  if (link !== undefined)
    throw new BlackoutError(`cannot write ${link}: it is a link, and could lead out of ${folder}`);
  for (const [at, page] of pages.entries()) save(paths[at], formatWithChecksum(page));
}

/** Plans the write for `--feedback`. The files that it would replace are checked at once, before the run. */
export function openFeedback({ path: wanted, force, gradebook }: FeedbackOptions): PlannedWrite {
  const folder = !isZip(wanted);
  const check = (path: string): void => (force ? undefined : refuseOthersFiles(folder ? pagesIn(path) : [path]));
  check(wanted);

  const write: PlannedWrite['write'] = (run, path, save) => {
    const { report } = run;
    if (!isBatch(report)) throw new BlackoutError('--feedback needs the report of a class');
    check(path);
    const pages = listPages(report, run, gradebook?.isGroupWork(report) ?? false);
    const written = new Set(pages.map(({ file }) => join(path, file)));
    const older = pagesIn(path).filter((page) => !written.has(page)).length;
    if (folder) savePages(path, pages, save);
    else save(path, zipPages(pages));
    const byHand = pages.filter(({ isAddressed }) => !isAddressed).map(({ name }) => name);
    return [
      `${path} has feedback for ${plural(pages.length, 'student')}`,
      ...(older > 0 ? [`${path} also still has ${plural(older, 'page')} from an earlier run`] : []),
      ...(byHand.length > 0 && byHand.length < pages.length
        ? [`the site cannot tell whose these pages are, so give them out by hand: ${byHand.join('; ')}`]
        : []),
    ];
  };
  return { flag: 'feedback', path: wanted, folder, write, isTaken: () => pagesIn(wanted).length > 0 };
}
