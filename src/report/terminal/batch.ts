import type { ChalkInstance } from 'chalk';
import { formatScore } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import { ranksOf, type BatchReport } from '../../results/reports.js';
import { caveatsOf, formatPoints, hardestTests, summariseFailures } from '../wording.js';
import { alignRows, paragraphs } from './table.js';

export function batchLines(paint: ChalkInstance, report: BatchReport): string[] {
  const { submissions, skipped } = report;
  const ranks = ranksOf(submissions);
  const subtasks = submissions[0]?.subtasks.map(({ subtask }) => `sub ${subtask}`) ?? [];
  const header = ['rank', 'submission', ...subtasks, 'total'].map((name) => paint.dim(name));
  const rows = submissions.map((one, at) => {
    return [
      String(ranks[at]),
      printable(one.submission),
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
    rows.length > 0 ? alignRows([header, ...rows], `rl${'r'.repeat(subtasks.length)}rl`) : ['Nothing was graded.'],
    titled('Hardest tests', alignRows(hardest, 'lll')),
    titled(
      'Notes',
      submissions.flatMap(({ submission, notes }) => notes.map((note) => `  ${printable(submission)}: ${note}`)),
    ),
    titled(
      'Not graded',
      skipped.map(({ path, reason }) => `  ${printable(path)}: ${reason}`),
    ),
    caveatsOf(report).map((caveat) => paint.yellow(caveat)),
  );
}
