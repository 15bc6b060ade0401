import {
  isBatch,
  ranksOf,
  type BatchReport,
  type GradeReport,
  type Report,
  type Skipped,
  type TestReport,
} from '../results/reports.js';
import { printable, printableLines } from '../problem/text.js';
import { listCaveats, summariseFailures } from './wording.js';

type Cell = string | number | null;

/** Without a byte-order mark, Excel reads UTF-8 in the local code page. */
const BYTE_ORDER_MARK = '\ufeff';

function formatCell(cell: Cell, decimalMark: string): string {
  if (typeof cell !== 'string') return cell === null ? '' : String(Number(cell.toFixed(4))).replace('.', decimalMark);
  // Spreadsheets run a cell that starts with one of these characters as a formula, quoted or not.
  const text = /^\s*[=+\-@＝＋－＠]/.test(cell) ? `'${cell}` : cell;
  return /[",;\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function gradeRows({ submission, tests }: GradeReport): Cell[][] {
  const columns: Record<string, (test: TestReport) => Cell> = {
    submission: () => printable(submission),
    test: (test) => printable(test.name),
    subtask: (test) => test.subtask,
    verdict: (test) => test.verdict,
    score: (test) => test.score,
    captured: (test) => test.captured,
    best: (test) => test.best,
    time_ms: (test) => test.timeMs,
    memory_kb: (test) => test.memoryKb,
    message: (test) => printableLines(test.message),
    code: (test) => printable(test.code ?? ''),
    hints: (test) => printable(test.hints?.join('; ') ?? ''),
    stderr: (test) => printableLines(test.stderr ?? ''),
  };
  return [Object.keys(columns), ...tests.map((test) => Object.values(columns).map((cellOf) => cellOf(test)))];
}

function studentCells({ student, kind }: GradeReport | Skipped): Cell[] {
  return [student?.name, student?.id, kind].map((text) => printable(text ?? ''));
}

function batchRows({ submissions, skipped }: BatchReport): Cell[][] {
  const ranks = ranksOf(submissions);
  const { subtasks = [], tests = [] } = submissions[0] ?? {};
  const figures = ['score', 'points', ...subtasks.map(({ subtask }) => `subtask ${subtask}`)];
  return [
    [
      'rank',
      'submission',
      ...figures,
      'remarks',
      ...tests.map(({ name }) => printable(name)),
      'student_name',
      'student_id',
      'kind',
      'main',
    ],
    ...submissions.map((one, at) => {
      const diagnoses = one.diagnoses?.map(({ message }) => message) ?? [];
      return [
        ranks[at],
        printable(one.submission),
        one.score,
        one.points,
        ...one.subtasks.map(({ points }) => points),
        printable([summariseFailures(one), one.doubt, ...one.notes, ...diagnoses].filter(Boolean).join('; ')),
        ...one.tests.map(({ score }) => score),
        ...studentCells(one),
        printable(one.main ?? ''),
      ];
    }),
    ...skipped.map((one) => [
      null,
      printable(one.path),
      ...figures.map(() => null),
      `not graded: ${printable(one.reason)}`,
      ...tests.map(() => null),
      ...studentCells(one),
    ]),
  ];
}

/** Writes a row for each submission of a batch, or else a row for each test. */
export function formatCsv(report: Report, decimalComma: boolean): string {
  const [separator, decimalMark] = decimalComma ? [';', ','] : [',', '.'];
  const rows = [
    ...(isBatch(report) ? batchRows(report) : gradeRows(report)),
    ...listCaveats(report).map((caveat) => [caveat]),
  ];
  const lines = rows.map((row) =>
    rows[0].map((_, column) => formatCell(row[column] ?? null, decimalMark)).join(separator),
  );
  return `${BYTE_ORDER_MARK}${lines.join('\r\n')}\r\n`;
}
