import type { ChalkInstance } from 'chalk';
import { formatScore, isValid } from '../../problem/score.js';
import { plural, printable } from '../../problem/text.js';
import type { Diagnosis, GradeReport, TestReport } from '../../results/reports.js';
import { groupBy } from '../../system/group-by.js';
import { listCaveats, formatMemory, formatPoints, formatTime, formatTotal, oneLine } from '../wording.js';
import { paintResult, compileErrorLines, stderrLines } from './check-lines.js';
import { barSegments } from './progress-line.js';
import { alignRows, paragraphs } from './table.js';

const MAX_MESSAGES_PER_KIND = 3;

/** `grade` with no path grades ".", which is a useless title, so the main file's name is shown instead. */
export const titleOf = ({ submission, main }: GradeReport): string =>
  printable(submission === '.' ? (main ?? submission) : submission);

/**
 * Returns the causes of a failed run that no diagnosis repeats. The hints of a valid or invalid plan are omitted: they
 * are guesses from one test, and the diagnoses of the whole run are more reliable.
 */
export function causesOf({ verdict, hints = [] }: TestReport, diagnoses: readonly Diagnosis[]): readonly string[] {
  if (isValid(verdict) || verdict === 'invalid') return [];
  return hints.filter((hint) => !diagnoses.some(({ message }) => message === hint));
}

function bar(paint: ChalkInstance, share: number): string {
  const [filled, empty] = barSegments(share);
  return paint.cyan(filled) + paint.dim(empty);
}

/** Returns the last column of each row. No message is repeated, and each kind of fault gets at most 3 messages. */
function rowMessages(tests: readonly TestReport[]): string[] {
  const shownByKind = new Map<string, Set<string>>();
  return tests.map(({ verdict, code, message, captured, best }) => {
    if (verdict === 'partial') return captured === 0 ? 'captures none' : '';
    if (verdict === 'accepted') return captured > best ? 'beats the reference' : '';
    const ofItsKind = shownByKind.get(code ?? verdict) ?? new Set();
    shownByKind.set(code ?? verdict, ofItsKind);
    if (ofItsKind.has(message) || ofItsKind.size === MAX_MESSAGES_PER_KIND) return '';
    ofItsKind.add(message);
    return oneLine(message);
  });
}

function testTable(paint: ChalkInstance, tests: readonly TestReport[]): string[] {
  const timed = tests.some(({ timeMs }) => timeMs !== null);
  const messages = rowMessages(tests);
  const rows = tests.map((test, at) => [
    printable(test.name),
    paintResult(paint, test),
    `${isValid(test.verdict) ? test.captured : '-'}/${test.best}${test.optimal ? ' ' : '?'}`,
    `${formatScore(test.score)}%`,
    ...(timed ? [formatTime(test), formatMemory(test) || '-'] : []),
    messages[at],
  ]);
  const header = ['test', 'verdict', 'captured/best', 'score', ...(timed ? ['time', 'memory'] : [])].map((name) =>
    paint.dim(name),
  );
  const unproven = tests.some(({ optimal }) => !optimal)
    ? [paint.dim('? marks a reference that is not proven optimal; try --prove.')]
    : [];
  return [...alignRows([header, ...rows], timed ? 'llrrrrl' : 'llrrl'), ...unproven];
}

function detailLines(paint: ChalkInstance, { tests, notes, settings, diagnoses = [] }: GradeReport): string[] {
  const failed = tests.filter(({ verdict, message, stderr }) => stderr && stderr !== message && !isValid(verdict));
  const crashes = groupBy(failed, ({ stderr }) => stderr);
  // A test that was asked for by name is explained in full, after the table.
  const isExplained = settings.testNames !== undefined && tests.length === 1;
  const tails = [...(isExplained ? [] : crashes)].slice(0, MAX_MESSAGES_PER_KIND).flatMap(([stderr, [{ name }]]) => {
    return stderrLines(paint, stderr, `The end of stderr on ${printable(name)}:`);
  });
  const causes = new Set(isExplained ? [] : tests.flatMap((test) => causesOf(test, diagnoses)));
  const hints = [...causes].slice(0, MAX_MESSAGES_PER_KIND).map((cause) => `${paint.cyan('hint:')} ${cause}`);
  const warned = tests.filter(({ verdict, warnings }) => isValid(verdict) && warnings.length > 0);
  const others = warned.length > 1 ? ` (and warnings on ${plural(warned.length - 1, 'more test')})` : '';
  const warnings = (warned[0]?.warnings ?? []).map(
    (warning) => `${paint.yellow('warning:')} ${printable(warned[0].name)}, ${warning}${others}`,
  );
  return [...tails, ...hints, ...warnings, ...notes.map((note) => `${paint.cyan('note:')} ${note}`)];
}

export function gradeLines(paint: ChalkInstance, report: GradeReport): string[] {
  const { compileError, subtasks, tests, diagnoses = [] } = report;
  // After a compile error, the subtasks' empty bars are omitted to leave room for the compiler's output.
  const subtaskRows = (compileError === null ? subtasks : []).map((one) => [
    `Subtask ${one.subtask}`,
    bar(paint, one.points / one.maxPoints),
    `${formatPoints(one)} / ${one.maxPoints}`,
  ]);
  return paragraphs(
    [paint.bold(titleOf(report))],
    compileError === null ? testTable(paint, tests) : compileErrorLines(paint, compileError, ' on every test'),
    detailLines(paint, report),
    alignRows(
      [...subtaskRows, [paint.bold('Total'), bar(paint, report.score / 100), paint.bold(formatTotal(report))]],
      'llr',
    ),
    diagnoses.map(({ message }) => `${paint.cyan('hint:')} ${printable(message)}`),
    listCaveats(report).map((caveat) => paint.yellow(caveat)),
  );
}
