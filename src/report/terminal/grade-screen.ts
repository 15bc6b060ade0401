// What `grade` shows in a terminal: the score, the mistake and the next step, on one screen.
import { stripVTControlCharacters } from 'node:util';
import type { ChalkInstance } from 'chalk';
import { isValid, type Verdict } from '../../problem/score.js';
import { plural, printable } from '../../problem/text.js';
import type { GradeReport, TestReport } from '../../results/reports.js';
import { groupBy } from '../../system/group-by.js';
import { findRuntimeErrorLine } from '../../system/error-line.js';
import { listCaveats, formatMemory, formatPoints, formatTime, formatTotal } from '../wording.js';
import { paintResult } from './check-lines.js';
import { truncateToWidth, firstLines, fitBlocks, wrap, type Block } from './fit.js';
import { causesOf, titleOf } from './grade-table.js';
import { alignRows, widthOf } from './table.js';

export interface Screen {
  readonly width: number;
  readonly height: number;
  /** The lines that compare this run with the last run, or with a baseline. */
  readonly changes: readonly string[];
  /** The command to try next, under a line that says why. It is never wrapped, so that it can be pasted. */
  readonly next: readonly string[];
}

/** The abbreviation of each failing verdict. Only its first character is shown if there is no room for three. */
const FAULT_CELLS: Record<Exclude<Verdict, 'accepted' | 'partial'>, string> = {
  invalid: 'INV',
  missing: '---',
  'compile-error': 'CE',
  'runtime-error': 'RTE',
  'time-limit': 'TLE',
  'memory-limit': 'MLE',
  'output-limit': 'OUT',
};
/** The columns that are reserved for a row's name and its points. */
const ROW_LABELS_WIDTH = 24;
const IMPORTANCE = { gap: 0, note: 1, shortfall: 2, change: 3, laterFault: 4, detail: 5, fault: 6, hint: 7 };

function cellText({ verdict, score }: TestReport): string {
  if (verdict === 'accepted') return '✓';
  // Rounding must not turn a positive score into 0%, or a partial score into 100%.
  const rounded = Math.min(99, Math.max(Math.sign(score), Math.round(score)));
  return verdict === 'partial' ? `${rounded}%` : FAULT_CELLS[verdict];
}

/** Shows each test as three characters, or else as one. If neither fits, shows a count for each kind of result. */
function formatCells(paint: ChalkInstance, tests: readonly TestReport[], longest: number, room: number): string {
  const letter = (test: TestReport): string => (test.verdict === 'partial' && test.score > 0 ? '~' : cellText(test)[0]);
  if (4 * longest <= room) return tests.map((test) => paintResult(paint, test, cellText(test).padStart(3))).join(' ');
  if (longest <= room) return tests.map((test) => paintResult(paint, test, letter(test))).join('');
  return [...groupBy(tests, letter)]
    .map(([mark, alike]) => `${paintResult(paint, alike[0], mark)}×${alike.length}`)
    .join(' ');
}

function scoreLines(paint: ChalkInstance, report: GradeReport, width: number): string[] {
  const { subtasks, tests } = report;
  const groups = [...groupBy(tests, ({ subtask }) => subtask).values()].toSorted(
    ([a], [b]) => (a.subtask ?? 99) - (b.subtask ?? 99),
  );
  const longest = Math.max(...groups.map((group) => group.length));
  const room = width - ROW_LABELS_WIDTH;
  const rows = groups.map((group) => {
    const subtaskScore = subtasks.find(({ subtask }) => subtask === group[0].subtask);
    const cells = formatCells(paint, group, longest, room);
    if (subtaskScore)
      return [`Subtask ${subtaskScore.subtask}`, cells, `${formatPoints(subtaskScore)} / ${subtaskScore.maxPoints}`];
    return subtasks.length > 0 ? [paint.dim('No points'), cells] : ['Tests', cells];
  });
  const legend = 4 * longest <= room ? '✓ is full marks' : '✓ is full marks, ~ some, 0 none';
  const name = truncateToWidth(titleOf(report), width - legend.length - 4);
  const testWithMax = (read: (test: TestReport) => number | null): TestReport =>
    tests.reduce((top, test) => ((read(test) ?? 0) > (read(top) ?? 0) ? test : top));
  const used = [
    formatTime(testWithMax(({ timeMs }) => timeMs)),
    formatMemory(testWithMax(({ memoryKb }) => memoryKb)),
  ].filter(Boolean);
  return [
    `${paint.bold(name)}  ${paint.dim(`(${legend})`)}`,
    ...alignRows(rows, 'llr'),
    paint.bold(`Total      ${formatTotal(report)}`) + (used.length > 0 ? `   at most ${used.join(' and ')}` : ''),
  ];
}

/** Describes the first test with each kind of fault. Valid plans that capture too few come last. */
function faultBlocks(paint: ChalkInstance, { tests, diagnoses = [] }: GradeReport, width: number): Block[] {
  const notAccepted = tests.filter(({ verdict }) => verdict !== 'accepted');
  const kinds = [...groupBy(notAccepted, ({ verdict, code }) => code ?? verdict).values()].toSorted(
    ([a], [b]) => Number(isValid(a.verdict)) - Number(isValid(b.verdict)),
  );
  return kinds.flatMap((alike, at): Block[] => {
    const [test] = alike;
    const label = isValid(test.verdict)
      ? paint.yellow('short of the best')
      : paint.red(`${cellText(test)} ${test.verdict}`);
    const others = alike.length > 1 ? ` and ${alike.length - 1} more` : '';
    const lines = wrap(label, `on ${printable(test.name)}${others}: ${printable(test.message)}`, width);
    if (isValid(test.verdict)) return [{ lines, minLines: Number(at === 0), importance: IMPORTANCE.shortfall }];
    const isFirstOfVerdict = kinds.findIndex(([one]) => one.verdict === test.verdict) === at;
    const errorLine = findRuntimeErrorLine(test.stderr ?? '');
    const details = [
      ...(errorLine && !test.message.includes(errorLine)
        ? firstLines(wrap('  │', errorLine, width, '  │ '), 2, width)
        : []),
      ...(diagnoses.length === 0 && test.verdict === 'invalid'
        ? (test.hints ?? [])
        : causesOf(test, diagnoses)
      ).flatMap((hint) => wrap(`  ${paint.cyan('hint:')}`, hint, width)),
    ];
    const importance = isFirstOfVerdict ? IMPORTANCE.fault : IMPORTANCE.laterFault;
    return [
      { lines, minLines: Number(isFirstOfVerdict), importance },
      { lines: details, minLines: 0, importance: isFirstOfVerdict ? IMPORTANCE.detail : importance },
    ];
  });
}

function hintAndNoteBlocks(paint: ChalkInstance, report: GradeReport, width: number): Block[] {
  const { tests, notes, diagnoses = [] } = report;
  const [warned, ...alsoWarned] = tests.filter(({ verdict, warnings }) => isValid(verdict) && warnings.length > 0);
  const more = alsoWarned.length > 0 ? ` (and on ${plural(alsoWarned.length, 'more test')})` : '';
  const unproven = tests.filter(({ optimal }) => !optimal).length;
  const allNotes = [
    ...notes,
    ...(unproven > 0 ? [`the best plan is not proven optimal on ${plural(unproven, 'test')}; try --prove`] : []),
  ];
  const minor = [
    ...allNotes.flatMap((note) => wrap(paint.cyan('note:'), note, width)),
    ...(warned ? wrap(paint.yellow('warning:'), `${printable(warned.name)}, ${warned.warnings[0]}${more}`, width) : []),
  ];
  return [
    ...diagnoses.map(({ message }) => ({
      lines: wrap(paint.cyan('hint:'), printable(message), width),
      minLines: 1,
      importance: IMPORTANCE.hint,
    })),
    { lines: minor, minLines: 1, importance: IMPORTANCE.note },
  ];
}

/** Returns the screen's lines. The program must have compiled, and have been run on at least one test. */
export function gradeScreen(
  paint: ChalkInstance,
  report: GradeReport,
  { width, height, changes, next }: Screen,
): string[] {
  const gap: Block = { lines: [''], minLines: 0, importance: IMPORTANCE.gap };
  const top = [
    ...scoreLines(paint, report, width),
    ...listCaveats(report).flatMap((caveat) => wrap('', caveat, width).map((line) => paint.yellow(line))),
  ];
  const sections: Block[][] = [
    [
      {
        lines: changes.flatMap((line) =>
          widthOf(line) > width ? wrap('', stripVTControlCharacters(line), width) : line,
        ),
        minLines: 1,
        importance: IMPORTANCE.change,
      },
    ],
    faultBlocks(paint, report, width),
    hintAndNoteBlocks(paint, report, width),
  ];
  const blocks = sections.flatMap((section) =>
    section.some(({ lines }) => lines.length > 0) ? [{ ...gap }, ...section] : [],
  );
  const nextRows = next.reduce((rows, line) => rows + Math.ceil(widthOf(line) / width), 0);
  const room = height - top.length - nextRows;
  return [...top, ...fitBlocks([...blocks, ...(next.length > 0 ? [{ ...gap }] : [])], room, width), ...next];
}
