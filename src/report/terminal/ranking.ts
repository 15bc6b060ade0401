import type { ChalkInstance } from 'chalk';
import { formatScore } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import { ranksOf, type BatchReport, type GradeReport } from '../../results/reports.js';
import { listConcerns, summariseIgnored } from '../../results/to-check.js';
import { groupBy } from '../../system/group-by.js';
import { listCaveats, describeConcern, formatPoints, hardestTests, nameEntry, summariseFailures } from '../wording.js';
import { alignRows, paragraphs } from './table.js';

/** A note that several submissions have is shown once. */
function noteLines(submissions: readonly GradeReport[]): string[] {
  const all = submissions.flatMap(({ submission, notes }) => notes.map((note) => ({ submission, note })));
  return [...groupBy(all, ({ note }) => note)].map(
    ([note, alike]) => `  ${printable(alike.map(({ submission }) => submission).join(', '))}: ${note}`,
  );
}

/** "To check" comes last, where it stays on the screen, so `more` lines, such as a comparison, go before it. */
export function batchLines(paint: ChalkInstance, report: BatchReport, more: readonly string[] = []): string[] {
  const { submissions, duplicates = [] } = report;
  const ids = submissions.some(({ submission, student }) => student?.id && student.id !== submission) ? ['id'] : [];
  const ranks = ranksOf(submissions);
  const subtasks = submissions[0]?.subtasks.map(({ subtask }) => `sub ${subtask}`) ?? [];
  const header = ['rank', 'submission', ...ids, ...subtasks, 'total'].map((name) => paint.dim(name));
  const rows = submissions.map((one, at) => {
    return [
      String(ranks[at]),
      nameEntry(one),
      ...ids.map(() => printable(one.student?.id ?? '')),
      ...one.subtasks.map(formatPoints),
      paint.bold(formatPoints(one)),
      paint.red(summariseFailures(one)),
    ];
  });
  const hardest = hardestTests(submissions).map(({ name, meanScore, accepted }) => {
    return [
      `  ${printable(name)}`,
      `mean ${formatScore(meanScore)}%`,
      `accepted for ${accepted} of ${submissions.length}`,
    ];
  });
  const titled = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [paint.bold(title), ...lines] : [];
  return paragraphs(
    rows.length > 0
      ? alignRows([header, ...rows], `rl${'r'.repeat(ids.length + subtasks.length)}rl`)
      : ['Nothing was graded.'],
    titled('Hardest tests', alignRows(hardest, 'lll')),
    titled('Notes', noteLines(submissions)),
    titled(
      'Alike',
      duplicates.map((alike) => `  ${printable(`${alike.submissions.join(', ')}: ${alike.reason}`)}`),
    ),
    more,
    titled(
      'Ignored',
      summariseIgnored(report).map((line) => `  ${line}`),
    ),
    listCaveats(report).map((caveat) => paint.yellow(caveat)),
    titled(
      'To check',
      listConcerns(report).map((concern) => `  ${describeConcern(concern)}`),
    ),
  );
}
