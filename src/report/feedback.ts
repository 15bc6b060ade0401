import { basename } from 'node:path';
import type { BatchReport } from '../results/reports.js';
import { compareNames } from '../system/listing.js';
import { storableName } from '../system/zip-names.js';
import { formatFeedbackPage, formatUngradedPage } from './feedback-page.js';
import type { Publication } from './formats.js';

export interface FeedbackPage {
  /** One name, fit for any system, and unlike the others even where letter case is ignored. */
  readonly folder: string;
  format(): string;
}

function safeName(name: string): string {
  // Neither hidden nor litter, and no way out of the folder.
  const plain = name.replace(/[/\\<>:"|?*\p{Cc}\p{Cs}]|^[.~ ]|[.~ ]$/gu, '-');
  return storableName(plain || '-', 'win32');
}

/** A page for each student. `siteFolder` gives the folder that a site wants, given a name from its download. */
export function feedbackPages(
  { submissions, skipped }: BatchReport,
  run: Pick<Publication, 'tests' | 'outputOf' | 'assets' | 'hideReference' | 'strict'>,
  siteFolder: (name: string) => string | undefined,
): FeedbackPage[] {
  const graded = submissions.map((one) => ({
    name: one.submission,
    path: one.path ?? '',
    format: () => formatFeedbackPage(one, run.tests, (test) => run.outputOf(one.submission, test), run),
  }));
  const ungraded = skipped
    .filter(({ cause }) => cause !== 'interrupted')
    .map((one) => ({ name: one.submission ?? one.path, path: one.path, format: () => formatUngradedPage(one, run) }));

  const taken = new Set<string>();
  const keyOf = (folder: string): string => folder.normalize().toUpperCase();
  // In the order of names, so that a folder does not change hands when the scores change.
  return [...graded, ...ungraded]
    .toSorted((a, b) => compareNames(a.name, b.name))
    .map(({ name, path, format }) => {
      const wanted = siteFolder(basename(path)) ?? name;
      let folder = safeName(wanted);
      for (let copy = 2; taken.has(keyOf(folder)); copy++) folder = safeName(`${wanted} (${copy})`);
      taken.add(keyOf(folder));
      return { folder, format };
    });
}
