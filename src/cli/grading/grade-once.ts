import { buildCheckReport } from '../../grade/check.js';
import type { TestOutcome, Graded } from '../../grade/grade-on-tests.js';
import type { SubmissionSource } from '../../grade/options.js';
import { gradeOwnSubmission, readOwnSubmission } from '../../grade/own-submission.js';
import { Session, withSession } from '../../grade/session.js';
import { printable, printableLines } from '../../problem/text.js';
import { KeepFolder } from '../../publish/keep.js';
import { checkLines, failureLines, stderrLines } from '../../report/terminal/check-lines.js';
import { changeLines } from '../../report/terminal/comparison-lines.js';
import { gradeScreen } from '../../report/terminal/grade-screen.js';
import { gradeLines } from '../../report/terminal/grade-table.js';
import { parkLines } from '../../report/terminal/park-lines.js';
import { paragraphs } from '../../report/terminal/table.js';
import { compareReports } from '../../results/compare.js';
import { shardOf, type GradeReport } from '../../results/reports.js';
import { previewOutput } from '../../results/output-preview.js';
import { languageOf } from '../../run/languages/languages.js';
import type { Flags } from '../flags/flags.js';
import { shellPath } from './suggested-command.js';
import { chooseTestToReplay, findNextStep, type SuggestedTest } from './next-step.js';
import { readSessionOptions } from '../flags/flag-options.js';
import { Publisher } from './publisher.js';
import type { Terminal } from '../terminal.js';

/** Somebody who asks for one test wants their debug prints, and not only the last few. */
const SHOWN_STDERR_BYTES = 16_384;
/** The smallest usual terminal has one more line, for the prompt. */
const SCREEN_LINES = 23;
const SCREEN_COLUMNS = { fewest: 60, usual: 80, most: 100 };
const CHANGES_ON_SCREEN = 2;

function explainTest(evidence: TestOutcome, { paint }: Terminal): string[] {
  const { test, result, assessed, stderr = new Uint8Array() } = evidence;
  if (result.verdict === 'compile-error') return [];
  const park = [`The park is ${printable(shellPath(test.inputPath))}`, ...parkLines(paint, test.park, assessed?.plan)];
  if (!assessed) return paragraphs(park, failureLines(paint, result));
  const cut = stderr.length > SHOWN_STDERR_BYTES ? '…\n' : '';
  const words = printableLines(cut + new TextDecoder().decode(stderr.subarray(-SHOWN_STDERR_BYTES)).trimEnd());
  return paragraphs(park, [
    ...stderrLines(paint, words),
    ...checkLines(
      paint,
      buildCheckReport(test, { ...evidence, assessed }, 0),
      previewOutput(evidence.output, assessed).excerpt,
    ),
  ]);
}

/** Fifty tests that "got worse" would push a compile error off the screen. */
export const canCompare = ({ compileError, incomplete }: GradeReport): boolean => compileError === null && !incomplete;

interface OwnRun extends Graded<GradeReport> {
  readonly keeper: KeepFolder | undefined;
  /** The test that has most to teach, and the last to end. */
  readonly lesson?: SuggestedTest;
  readonly last?: TestOutcome;
  readonly canSanitize: boolean;
}

async function checkAndRun(
  session: Session,
  source: SubmissionSource,
  flags: Flags,
  publisher: Publisher,
): Promise<OwnRun> {
  const tests = shardOf(session.selected, session.shard);
  publisher.expect(false, session.testSet.fingerprint);
  const keeper = flags.keep ? new KeepFolder(flags.keep, tests, flags.force ?? false) : undefined;
  const work = await readOwnSubmission(session, source);
  if (work.kind === 'program') publisher.protect(work.originals);

  let lesson: SuggestedTest | undefined;
  let last: TestOutcome | undefined;
  const graded = await gradeOwnSubmission(session, source, work, (evidence) => {
    keeper?.keep(evidence);
    lesson = chooseTestToReplay(lesson, evidence);
    last = evidence;
  });
  const canSanitize = languageOf(session.languages, graded.report.main ?? '')?.sanitize !== undefined;
  return { ...graded, keeper, lesson, last, canSanitize };
}

/** Grades and publishes. `lastRun` is for `--watch`. */
export async function gradeOnce(
  source: SubmissionSource,
  flags: Flags,
  terminal: Terminal,
  lastRun?: GradeReport,
): Promise<{ report: GradeReport; code: number }> {
  const inputs =
    typeof source === 'string' ? [source] : (await import('../../run/program.js')).filesNamedIn(source.command);
  const publisher = new Publisher(flags, terminal, { inputs });
  const options = readSessionOptions(flags, terminal.observer());
  const run = await withSession(options, (session) => checkAndRun(session, source, flags, publisher));
  const { report, tests, keeper, lesson, last, canSanitize } = run;

  const { paint, stdout } = terminal;
  const hasScreen =
    stdout.isTTY && !flags.json && !flags.test && report.compileError === null && report.tests.length > 0;
  const sinceLast =
    lastRun && canCompare(report)
      ? changeLines(paint, compareReports(lastRun, report), hasScreen ? CHANGES_ON_SCREEN : undefined)
      : [];
  const step = lesson && findNextStep(lesson, report, flags, canSanitize);
  const next = step ? [step[0], `  ${paint.cyan(step[1])}`] : [];
  const describe = (againstBaseline: readonly string[], linesAfter: number): string[] => {
    if (hasScreen) {
      const { fewest, usual, most } = SCREEN_COLUMNS;
      const width = Math.min(Math.max(stdout.columns || usual, fewest), most);
      const height = SCREEN_LINES - linesAfter - Number(flags.watch ?? false);
      return gradeScreen(paint, report, { width, height, changes: [...sinceLast, ...againstBaseline], next });
    }
    const explained = flags.test && tests.length === 1 && last ? explainTest(last, terminal) : [];
    return paragraphs(gradeLines(paint, report), againstBaseline, explained, next, sinceLast);
  };
  const code = await publisher.publish(run, describe);
  keeper?.finish();
  if (flags.json && sinceLast.length > 0) terminal.aside(sinceLast);
  return { report, code };
}
