import { existsSync, lstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { FEEDBACK_PAGE, isUntouchedFeedback, SEAL_BYTES, sealed } from './seal.js';
import { siteFeedbackFolder } from '../intake/class/sites/sites.js';
import { BlackoutError } from '../problem/error.js';
import { plural } from '../problem/text.js';
import { feedbackPages, type FeedbackPage } from '../report/feedback.js';
import { isBatch } from '../results/reports.js';
import { attempt } from '../system/error.js';
import { readFolder } from '../system/listing.js';
import { saveFile } from '../system/write.js';
import type { Flags } from '../cli/flags.js';
import type { Output } from '../cli/publisher.js';
import type { Terminal } from '../cli/terminal.js';

/** Some tools garble the UTF-8 names of a zip that says it comes from DOS. */
const UNIX_FILE = { os: 3, attrs: 0o100644 << 16 };

/** The pages that a folder holds now, whoever wrote them. */
function pagesIn(folder: string): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return attempt(`read the folder ${folder}`, () => readFolder(folder))
    .map(({ name }) => join(folder, name, FEEDBACK_PAGE))
    .filter((path) => existsSync(path));
}

function refuseOthersFiles(paths: readonly string[]): void {
  const isOthers = (path: string): boolean =>
    existsSync(path) && statSync(path).isFile() && !attempt(`read ${path}`, () => isUntouchedFeedback(path));
  const taken = paths.find(isOthers);
  if (taken === undefined) return;
  throw new BlackoutError(
    `${taken} was not written by --feedback, or was changed since; choose another name, or pass --force to replace it`,
  );
}

const contentOf = (page: FeedbackPage): Buffer => sealed(Buffer.from(page.format()));

function zipOf(pages: readonly FeedbackPage[]): Buffer {
  const files = pages.map((page) => [`${page.folder}/${FEEDBACK_PAGE}`, contentOf(page)]);
  const zip = Buffer.from(zipSync(Object.fromEntries(files), UNIX_FILE));
  // A zip ends with the length of its comment, and the seal is that comment.
  zip.writeUInt16LE(SEAL_BYTES, zip.length - 2);
  return sealed(zip);
}

function savePages(folder: string, pages: readonly FeedbackPage[]): void {
  const paths = pages.map((page) => join(folder, page.folder, FEEDBACK_PAGE));
  const link = pages
    .flatMap((page, at) => [join(folder, page.folder), paths[at]])
    .find((path) => attempt(`write ${path}`, () => lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink());
  if (link !== undefined)
    throw new BlackoutError(`cannot write ${link}: it is a link, and could lead out of ${folder}`);
  for (const [at, page] of pages.entries()) saveFile(paths[at], contentOf(page));
}

/** The pages of `--feedback`. What they would replace is checked now, before the run. */
export function feedbackOutputs(
  { feedback: path, force }: Pick<Flags, 'feedback' | 'force'>,
  terminal: Pick<Terminal, 'notice'>,
): Output[] {
  if (path === undefined) return [];
  const folder = !/\.zip$/i.test(path);
  const check = (): void => (force ? undefined : refuseOthersFiles(folder ? pagesIn(path) : [path]));
  check();

  const write: Output['write'] = ({ report, ...run }) => {
    if (!isBatch(report)) throw new BlackoutError('--feedback needs the report of a class');
    check();
    const pages = feedbackPages(report, run, siteFeedbackFolder);
    if (folder) savePages(path, pages);
    else saveFile(path, zipOf(pages));
    const older = pagesIn(path).length - pages.length;
    terminal.notice(`${path} has feedback for ${plural(pages.length, 'student')}`);
    if (older > 0) terminal.notice(`${path} also still has ${plural(older, 'page')} from an earlier run`);
  };
  return [{ flag: 'feedback', path, folder, write }];
}
