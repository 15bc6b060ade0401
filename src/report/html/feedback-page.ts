// One student's page. It is made from their own entry alone, so it cannot hold anything of the class.
import { basename, dirname, resolve, sep } from 'node:path';
import { printable } from '../../problem/text.js';
import type { GradeReport, Skipped } from '../../results/reports.js';
import type { OutputPreview } from '../../results/output-preview.js';
import { formatDocument, formatReportPage, type PageOptions, type ReferencedPark } from './html.js';
import { escapeMarkup } from '../markup.js';

const CAUSES: Record<Skipped['cause'], string> = {
  submission: 'The judge could not grade what was handed in.',
  judge: 'The judge could not grade it on this computer. That is not a fault in your work.',
  interrupted: 'The judge was stopped before it had graded your work. That is not a fault in your work.',
};

/** Compilers and the system name files by their whole paths. This leaves out the folder that holds the class. */
function withoutClassFolder(text: string, path: string | null): string {
  if (path === null) return text;
  const folders = [resolve(dirname(path)), dirname(path)].filter((folder) => dirname(folder) !== folder);
  // A folder named "test" is not the end of "latest/".
  const leaveOut = (found: string, at: number, whole: string): string => (/\w/.test(whole[at - 1] ?? '') ? found : '');
  return folders.reduce((rest, folder) => rest.replaceAll(printable(folder) + sep, leaveOut), text);
}

export function formatFeedbackPage(
  report: GradeReport,
  tests: readonly ReferencedPark[],
  outputOf: (test: string) => OutputPreview | undefined,
  options: PageOptions,
): string {
  const { student, submission, path, compileError, notes } = report;
  const own = (text: string): string => withoutClassFolder(text, path);
  const theirs: GradeReport = {
    ...report,
    // The report's name for a namesake is a path, or shows that there is another.
    submission: student?.name ?? basename(submission),
    shard: null,
    compileError: compileError && own(compileError),
    notes: notes.map(own),
    tests: report.tests.map((test) => ({
      ...test,
      message: own(test.message),
      stderr: test.stderr && own(test.stderr),
    })),
  };
  // A program that never ran has nothing to replay, so its page reveals no park.
  const replayed = compileError === null ? tests : [];
  return formatReportPage(theirs, replayed, (_, test) => outputOf(test), { ...options, gates: [] });
}

export function formatUngradedPage(skipped: Skipped, { assets }: PageOptions): string {
  const { student, path, cause, reason, programs = [] } = skipped;
  const causes = programs.flatMap((one) => (one.cause ? `${one.file}: ${one.cause}` : []));
  const name = printable(student?.name ?? basename(path));
  const body = `<nav><span class="brand">Blackout</span></nav>
<main>
<h1>${escapeMarkup(name)}</h1>
<p class="card verdict failed"><strong>Not graded</strong>${CAUSES[cause]}</p>
${[`The reason: ${reason}`, ...causes].map((text) => `<p class="card">${escapeMarkup(withoutClassFolder(printable(text), path))}</p>`).join('\n')}
</main>`;
  return formatDocument(name, body, assets);
}
