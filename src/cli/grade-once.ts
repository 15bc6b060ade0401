import { checkReportOf } from '../grade/check.js';
import { gradeSubmission } from '../grade/grade.js';
import type { Evidence } from '../grade/grader.js';
import type { SubmissionSource } from '../grade/options.js';
import { printable, printableLines } from '../problem/text.js';
import { Keeper } from '../publish/keep.js';
import { checkLines, failureLines, stderrLines } from '../report/terminal/check.js';
import { changeLines } from '../report/terminal/comparison.js';
import { gradeScreen } from '../report/terminal/grade-screen.js';
import { gradeLines } from '../report/terminal/grade.js';
import { parkLines } from '../report/terminal/park.js';
import { paragraphs } from '../report/terminal/table.js';
import { compareReports } from '../results/compare.js';
import { shardOf, type GradeReport } from '../results/reports.js';
import type { Flags } from './flags.js';
import { shellPath } from './next-command.js';
import { chooseLesson, findNextStep, type Lesson } from './next-step.js';
import { gradingOptionsOf } from './options.js';
import { Publisher } from './publisher.js';
import type { Terminal } from './terminal.js';

/** Somebody who asks for one test wants their debug prints, and not only the last few. */
const SHOWN_STDERR_BYTES = 16_384;
/** The smallest usual terminal has one more line, for the prompt. */
const SCREEN_LINES = 23;
const SCREEN_COLUMNS = { fewest: 60, usual: 80, most: 100 };
const CHANGES_ON_SCREEN = 2;

function explainTest(evidence: Evidence, { paint }: Terminal): string[] {
  const { test, result, assessed, stderr = new Uint8Array() } = evidence;
  if (result.verdict === 'compile-error') return [];
  const park = [`The park is ${printable(shellPath(test.inputPath))}`, ...parkLines(paint, test.park, assessed?.plan)];
  if (!assessed) return paragraphs(park, failureLines(paint, result));
  const cut = stderr.length > SHOWN_STDERR_BYTES ? '…\n' : '';
  const words = printableLines(cut + new TextDecoder().decode(stderr.subarray(-SHOWN_STDERR_BYTES)).trimEnd());
  return paragraphs(park, [
    ...stderrLines(paint, words),
    ...checkLines(paint, checkReportOf(test, { ...evidence, assessed }, 0), evidence.shown().excerpt),
  ]);
}

/** Fifty tests that "got worse" would push a compile error off the screen. */
export const canCompare = ({ compileError, incomplete }: GradeReport): boolean => compileError === null && !incomplete;

/** Grades and publishes. `lastRun` is for `--watch`. */
export async function gradeOnce(
  source: SubmissionSource,
  flags: Flags,
  terminal: Terminal,
  lastRun?: GradeReport,
): Promise<{ report: GradeReport; code: number }> {
  const inputs =
    typeof source === 'string' ? [source] : (await import('../run/program.js')).filesNamedIn(source.command);
  const publisher = new Publisher(flags, terminal, { inputs });
  const seen: { keeper?: Keeper; lesson?: Lesson; last?: Evidence } = {};
  const { report, tests, canSanitize } = await gradeSubmission(
    source,
    {
      ...gradingOptionsOf(flags, terminal.observer()),
      onTestSet(fingerprint, selected) {
        publisher.expect(false, fingerprint);
        if (flags.keep) seen.keeper = new Keeper(flags.keep, shardOf(selected, flags.shard), flags.force ?? false);
      },
      onFiles: (paths) => publisher.protect(paths),
    },
    (evidence) => {
      publisher.keepShown(typeof source === 'string' ? source : source.command, evidence.test.name, evidence.shown);
      seen.keeper?.keep(evidence);
      seen.last = evidence;
      seen.lesson = chooseLesson(seen.lesson, evidence);
    },
  );

  const { paint, stdout } = terminal;
  const hasScreen =
    stdout.isTTY && !flags.json && !flags.test && report.compileError === null && report.tests.length > 0;
  const sinceLast =
    lastRun && canCompare(report)
      ? changeLines(paint, compareReports(lastRun, report), hasScreen ? CHANGES_ON_SCREEN : undefined)
      : [];
  const step = seen.lesson && findNextStep(seen.lesson, report, flags, canSanitize);
  const next = step ? [step[0], `  ${paint.cyan(step[1])}`] : [];
  const describe = (againstBaseline: readonly string[], linesAfter: number): string[] => {
    if (hasScreen) {
      const { fewest, usual, most } = SCREEN_COLUMNS;
      const width = Math.min(Math.max(stdout.columns || usual, fewest), most);
      const height = SCREEN_LINES - linesAfter - Number(flags.watch ?? false);
      return gradeScreen(paint, report, { width, height, changes: [...sinceLast, ...againstBaseline], next });
    }
    const explained = flags.test && tests.length === 1 && seen.last ? explainTest(seen.last, terminal) : [];
    return paragraphs(gradeLines(paint, report), againstBaseline, explained, next, sinceLast);
  };
  const code = await publisher.publish(report, tests, describe);
  seen.keeper?.finish();
  if (flags.json && sinceLast.length > 0) terminal.aside(sinceLast);
  return { report, code };
}
