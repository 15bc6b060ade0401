import type { ChalkInstance } from 'chalk';
import { formatScore } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import { ranksOf, type BatchReport, type GradeReport } from '../../results/reports.js';
import { listToCheck, summariseIgnored, type PickOption, type ToCheckEntry } from '../../results/to-check.js';
import { groupBy } from '../../system/group-by.js';
import {
  listCaveats,
  describeToCheckEntry,
  formatPoints,
  hardestTests,
  nameEntry,
  summariseFailures,
} from '../wording.js';
import { wrap } from './fit.js';
import { alignRows, paragraphs, widthOf } from './table.js';

const WIDTH = 80;
const PICK_COLUMN = 40;

const indented = (text: string, first: number = 2, later: number = first + 2): string[] =>
  wrap(' '.repeat(first - 1), text, WIDTH, ' '.repeat(later));

/** A note that several submissions have is shown once. */
function noteLines(submissions: readonly GradeReport[]): string[] {
  const all = submissions.flatMap(({ submission, notes }) => notes.map((note) => ({ submission, note })));
  return [...groupBy(all, ({ note }) => note)].flatMap(([note, alike]) =>
    indented(`${printable(alike.map(({ submission }) => submission).join(', '))}: ${note}`),
  );
}

/** A flag is never wrapped, so that it can be pasted. */
function choiceLines(paint: ChalkInstance, { text, pick }: PickOption): string[] {
  const lines = indented(text, 4);
  if (pick === undefined) return lines;
  const start = Math.min(PICK_COLUMN, Math.max(WIDTH - widthOf(pick), 0));
  const last = lines[lines.length - 1];
  return widthOf(last) + 2 <= start
    ? [...lines.slice(0, -1), last + ' '.repeat(start - widthOf(last)) + paint.cyan(pick)]
    : [...lines, ' '.repeat(start) + paint.cyan(pick)];
}

function toCheckLines(paint: ChalkInstance, entry: ToCheckEntry): string[] {
  return [
    ...indented(describeToCheckEntry({ ...entry, choices: [] }), 2, 6),
    ...entry.choices.flatMap((choice) => choiceLines(paint, choice)),
  ];
}

/** "To check" comes last, so that it stays on the screen. `extraLines`, such as a comparison, go before it. */
export function batchLines(paint: ChalkInstance, report: BatchReport, extraLines: readonly string[] = []): string[] {
  const { submissions, duplicates = [] } = report;
  const ids = submissions.some(({ submission, student }) => student?.id && student.id !== submission) ? ['id'] : [];
  const ranks = ranksOf(submissions);
  const subtasks = submissions[0]?.subtasks.map(({ subtask }) => `sub ${subtask}`) ?? [];
  const header = ['rank', 'submission', ...ids, ...subtasks, `total / ${submissions[0]?.maxPoints}`].map((name) =>
    paint.dim(name),
  );
  const rows = submissions.map((one, at) => {
    return [
      String(ranks[at]),
      nameEntry(one),
      ...ids.map(() => printable(one.student?.id ?? '')),
      ...one.subtasks.map(formatPoints),
      paint.bold(formatPoints(one)),
    ];
  });
  const hardest = hardestTests(submissions).map(({ name, meanScore, accepted }) => {
    return [
      `  ${printable(name)}`,
      `mean ${formatScore(meanScore)}%`,
      `accepted for ${accepted} of ${submissions.length}`,
    ];
  });
  const addFailures = (line: string, at: number): string[] => {
    const failures = at > 0 ? summariseFailures(submissions[at - 1]) : '';
    if (failures === '') return [line];
    const fits = widthOf(line) + 2 + failures.length <= WIDTH;
    return fits ? [`${line}  ${paint.red(failures)}`] : [line, ...indented(failures, 8).map((part) => paint.red(part))];
  };
  const titled = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [paint.bold(title), ...lines] : [];
  return paragraphs(
    rows.length > 0
      ? alignRows([header, ...rows], `rl${'r'.repeat(ids.length + subtasks.length)}r`).flatMap(addFailures)
      : ['Nothing was graded.'],
    titled('Hardest tests', alignRows(hardest, 'lll')),
    titled('Notes', noteLines(submissions)),
    titled(
      'Alike',
      duplicates.flatMap((alike) => indented(printable(`${alike.submissions.join(', ')}: ${alike.reason}`))),
    ),
    extraLines,
    titled(
      'Ignored',
      summariseIgnored(report).flatMap((line) => indented(line)),
    ),
    listCaveats(report).map((caveat) => paint.yellow(caveat)),
    titled(
      'To check',
      listToCheck(report).flatMap((entry) => toCheckLines(paint, entry)),
    ),
  );
}
