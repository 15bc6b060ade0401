import type { Comparison } from '../results/compare.js';
import { isBatch, ranksOf, type BatchReport, type GradeReport, type Report } from '../results/reports.js';
import { formatScore } from '../problem/score.js';
import { printable } from '../problem/text.js';
import {
  caveatsOf,
  classOf,
  firstLine,
  formatMemory,
  formatPoints,
  formatTime,
  formatTotal,
  hardestTests,
  summariseFailures,
  VERDICT_MARKS,
} from './wording.js';
import { describeChanges } from './wording-gates.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Text that makes no markup, link, mention or new table cell. */
function plain(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]|~#!$@]|:(?=\S)|(?<=www)\.|^[-+]|(?<=^\d+)[.)]/gi, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character]);
}

function table(header: readonly string[], alignment: string, rows: readonly (readonly string[])[]): string {
  const rule = [...alignment].map((side) => (side === 'r' ? '--:' : '---'));
  return [header, rule, ...rows.map((row) => row.map(plain))].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function list(title: string, items: readonly string[]): string[] {
  return items.length > 0 ? [`### ${title}`, items.map((item) => `- ${plain(item)}`).join('\n')] : [];
}

function gradeBlocks(report: GradeReport): string[] {
  const sums = report.subtasks.map((one) => [String(one.subtask), `${formatPoints(one)} / ${one.maxPoints}`]);
  const rows = report.tests.map((test) => {
    const { name, verdict, score, message } = test;
    return [
      name,
      `${VERDICT_MARKS[classOf(verdict)]} ${verdict}`,
      `${formatScore(score)}%`,
      formatTime(test),
      formatMemory(test),
      firstLine(message),
    ];
  });
  return [
    `## ${plain(report.submission)}: ${formatTotal(report)}`,
    ...(report.compileError === null ? [] : [report.compileError.replace(/^/gm, '    ')]),
    ...(sums.length > 0 ? [table(['Subtask', 'Points'], 'lr', sums)] : []),
    table(['Test', 'Verdict', 'Score', 'Time', 'Memory', 'Message'], 'llrrrl', rows),
    ...list('Notes', report.notes),
  ];
}

function batchBlocks({ submissions, skipped }: BatchReport): string[] {
  const ranks = ranksOf(submissions);
  const subtasks = submissions[0]?.subtasks.map(({ subtask }) => `Subtask ${subtask}`) ?? [];
  const rows = submissions.map((one, at) => [
    String(ranks[at]),
    one.submission,
    ...one.subtasks.map(formatPoints),
    formatPoints(one),
    summariseFailures(one),
  ]);
  return [
    '## Ranking',
    table(['Rank', 'Submission', ...subtasks, 'Total', 'Failures'], `rl${'r'.repeat(subtasks.length)}rl`, rows),
    ...list(
      'Hardest tests',
      hardestTests(submissions).map(({ name, meanScore }) => `${name}: mean ${formatScore(meanScore)}%`),
    ),
    ...list(
      'Notes',
      submissions.flatMap(({ submission, notes }) => notes.map((note) => `${submission}: ${note}`)),
    ),
    ...list(
      'Not graded',
      skipped.map(({ path, reason }) => `${path}: ${reason}`),
    ),
  ];
}

export function formatMarkdown(report: Report, comparison?: Comparison): string {
  const [heading, ...body] = isBatch(report) ? batchBlocks(report) : gradeBlocks(report);
  const changes = (['worse', 'better'] as const).flatMap((way) => {
    return list(`Tests that got ${way}`, comparison ? describeChanges(comparison, way, isBatch(report)) : []);
  });
  return `${[heading, ...caveatsOf(report).map((caveat) => `**${caveat}**`), ...changes, ...body].join('\n\n')}\n`;
}
