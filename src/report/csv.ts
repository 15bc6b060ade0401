import { isBatch, ranksOf, type BatchReport, type GradeReport, type Report } from '../results/reports.js';
import { printable, printableLines } from '../problem/text.js';
import { caveatsOf, summariseFailures } from './wording.js';

type Cell = string | number | null;

/** Without it, Excel reads UTF-8 in the local code page. */
const BYTE_ORDER_MARK = '\ufeff';

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell === null ? '' : String(Number(cell.toFixed(4)));
  // Spreadsheets run a cell that starts with one of these as a formula, quoted or not.
  const text = /^\s*[=+\-@＝＋－＠]/.test(cell) ? `'${cell}` : cell;
  return /[",;\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function gradeRows(report: GradeReport): Cell[][] {
  const submission = printable(report.submission);
  return [
    ['submission', 'test', 'subtask', 'verdict', 'score', 'captured', 'best', 'time_ms', 'memory_kb', 'message'],
    ...report.tests.map(({ name, subtask, verdict, score, captured, best, timeMs, memoryKb, message }) => {
      return [
        submission,
        printable(name),
        subtask,
        verdict,
        score,
        captured,
        best,
        timeMs,
        memoryKb,
        printableLines(message),
      ];
    }),
  ];
}

function batchRows({ submissions, skipped }: BatchReport): Cell[][] {
  const ranks = ranksOf(submissions);
  const { subtasks = [], tests = [] } = submissions[0] ?? {};
  const figures = ['score', 'points', ...subtasks.map(({ subtask }) => `subtask ${subtask}`)];
  return [
    ['rank', 'submission', ...figures, 'remarks', ...tests.map(({ name }) => printable(name))],
    ...submissions.map((one, at) => {
      const remarks = [summariseFailures(one), ...one.notes].filter(Boolean).join('; ');
      const points = one.subtasks.map((subtask) => subtask.points);
      return [
        ranks[at],
        printable(one.submission),
        one.score,
        one.points,
        ...points,
        remarks,
        ...one.tests.map(({ score }) => score),
      ];
    }),
    ...skipped.map(({ path, reason }) => [null, printable(path), ...figures.map(() => null), `not graded: ${reason}`]),
  ];
}

/** For a batch, a row for each submission; otherwise a row for each test. */
export function formatCsv(report: Report): string {
  const rows = [
    ...(isBatch(report) ? batchRows(report) : gradeRows(report)),
    ...caveatsOf(report).map((caveat) => [caveat]),
  ];
  return (
    BYTE_ORDER_MARK +
    rows.map((row) => `${rows[0].map((_, column) => formatCell(row[column] ?? null)).join(',')}\r\n`).join('')
  );
}
