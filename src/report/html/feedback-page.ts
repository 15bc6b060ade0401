// One student's feedback page. It is made only from that student's report, so it cannot reveal anything about the
// class.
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

/** Removes the class's folder from the full paths that compilers and the system put in their messages. */
function withoutClassFolder(text: string, path: string | null): string {
  if (path === null) return text;
  const folders = [resolve(dirname(path)), dirname(path)].filter((folder) => dirname(folder) !== folder);
  // A match inside a word is kept: a folder named "test" must not match the end of "latest/".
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
  const redact = (text: string): string => withoutClassFolder(text, path);
  const studentReport: GradeReport = {
    ...report,
    // If two students share a name, the report's name is a path, or reveals that the other student exists.
    submission: student?.name ?? basename(submission),
    shard: null,
    compileError: compileError && redact(compileError),
    notes: notes.map(redact),
    tests: report.tests.map((test) => ({
      ...test,
      message: redact(test.message),
      stderr: test.stderr && redact(test.stderr),
    })),
  };
  // A program that never ran has nothing to replay, so its page reveals no park.
  const replayed = compileError === null ? tests : [];
  return formatReportPage(studentReport, replayed, (_, test) => outputOf(test), { ...options, gates: [] });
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
