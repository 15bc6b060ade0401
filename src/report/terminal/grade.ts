import type { ChalkInstance } from 'chalk';
import { type GradeReport, type TestReport } from '../../results/reports.js';
import { formatScore, isValid } from '../../problem/score.js';
import { plural, printable } from '../../problem/text.js';
import { barParts } from './progress.js';
import { alignRows, paragraphs } from './table.js';
import { paintVerdict } from './check.js';
import { caveatsOf, firstLine, formatMemory, formatPoints, formatTime, formatTotal } from '../wording.js';

const MOST_STDERR_TAILS = 3;

function bar(paint: ChalkInstance, share: number): string {
  const [filled, empty] = barParts(share);
  return paint.cyan(filled) + paint.dim(empty);
}

/** Somebody else's lines, set off so that they cannot pass for the judge's. */
export function quoted(paint: ChalkInstance, text: string): string[] {
  return text.split('\n').map((line) => `  ${paint.dim('│')} ${line}`);
}

/** What a row's figures do not already say. */
function remarkOf({ verdict, message, captured, best, hints = [] }: TestReport): string {
  if (!isValid(verdict)) return firstLine(message);
  return captured > best ? 'beats the reference' : hints.join('; ');
}

function testTable(paint: ChalkInstance, tests: readonly TestReport[]): string[] {
  const timed = tests.some(({ timeMs }) => timeMs !== null);
  const rows = tests.map((test) => [
    printable(test.name),
    paintVerdict(paint, test.verdict),
    `${isValid(test.verdict) ? test.captured : '-'}/${test.best}${test.optimal ? ' ' : '?'}`,
    `${formatScore(test.score)}%`,
    ...(timed ? [formatTime(test), formatMemory(test) || '-'] : []),
    remarkOf(test),
  ]);
  const header = ['test', 'verdict', 'captured', 'score', ...(timed ? ['time', 'memory'] : [])].map((name) =>
    paint.dim(name),
  );
  const unproven = tests.some(({ optimal }) => !optimal)
    ? [paint.dim('? marks a reference that is not proven optimal; try --prove.')]
    : [];
  return [...alignRows([header, ...rows], timed ? 'llrrrrl' : 'llrrl'), ...unproven];
}

function detailLines(paint: ChalkInstance, { tests, notes }: GradeReport): string[] {
  const crashes = new Map<string, string>();
  for (const { name, verdict, stderr } of tests)
    if (stderr && !isValid(verdict) && !crashes.has(stderr)) crashes.set(stderr, name);
  const tails = [...crashes].slice(0, MOST_STDERR_TAILS).flatMap(([stderr, name]) => {
    return [`The end of stderr on ${printable(name)}:`, ...quoted(paint, stderr)];
  });
  const warned = tests.filter(({ verdict, warnings }) => isValid(verdict) && warnings.length > 0);
  const others = warned.length > 1 ? ` (and warnings on ${plural(warned.length - 1, 'more test')})` : '';
  const warnings = (warned[0]?.warnings ?? []).map(
    (warning) => `${paint.yellow('warning:')} ${printable(warned[0].name)}, ${warning}${others}`,
  );
  return [...tails, ...warnings, ...notes.map((note) => `${paint.cyan('note:')} ${note}`)];
}

export function gradeLines(paint: ChalkInstance, report: GradeReport): string[] {
  const { compileError, subtasks, tests } = report;
  const sums = subtasks.map((one) => [
    `Subtask ${one.subtask}`,
    bar(paint, one.points / one.maxPoints),
    `${formatPoints(one)} / ${one.maxPoints}`,
  ]);
  return paragraphs(
    [paint.bold(printable(report.submission))],
    compileError === null
      ? testTable(paint, tests)
      : [`${paintVerdict(paint, 'compile-error')} on every test:`, ...quoted(paint, compileError)],
    detailLines(paint, report),
    alignRows([...sums, [paint.bold('Total'), bar(paint, report.score / 100), paint.bold(formatTotal(report))]], 'llr'),
    caveatsOf(report).map((caveat) => paint.yellow(caveat)),
  );
}
