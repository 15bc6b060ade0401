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

/** A user who runs one test wants to see their debug prints, so much more than the last lines of stderr is shown. */
const MAX_SHOWN_STDERR_BYTES = 16_384;
/** The smallest usual terminal has 24 lines, and the prompt needs one. */
const SCREEN_LINES = 23;
const SCREEN_COLUMNS = { min: 60, usual: 80, max: 100 };
const MAX_CHANGES_ON_SCREEN = 2;

function explainTest(outcome: TestOutcome, { paint }: Terminal): string[] {
  const { test, result, assessed, stderr = new Uint8Array() } = outcome;
  if (result.verdict === 'compile-error') return [];
  const park = [`The park is ${printable(shellPath(test.inputPath))}`, ...parkLines(paint, test.park, assessed?.plan)];
  if (!assessed) return paragraphs(park, failureLines(paint, result));
  const cut = stderr.length > MAX_SHOWN_STDERR_BYTES ? '…\n' : '';
  const stderrText = printableLines(cut + new TextDecoder().decode(stderr.subarray(-MAX_SHOWN_STDERR_BYTES)).trimEnd());
  return paragraphs(park, [
    ...stderrLines(paint, stderrText),
    ...checkLines(
      paint,
      buildCheckReport(test, { ...outcome, assessed }, 0),
      previewOutput(outcome.output, assessed).excerpt,
    ),
  ]);
}

/** A run that did not compile or finish is not compared: fifty tests that "got worse" would hide the real error. */
export const canCompare = ({ compileError, incomplete }: GradeReport): boolean => compileError === null && !incomplete;

interface OwnRun extends Graded<GradeReport> {
  readonly keepFolder: KeepFolder | undefined;
  /** The test that is most worth replaying. */
  readonly suggested?: SuggestedTest;
  /** The test that finished last. */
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
  publisher.checkBaseline(false, session.testSet.fingerprint);
  const keepFolder = flags.keep ? new KeepFolder(flags.keep, tests, flags.force ?? false) : undefined;
  const gradable = await readOwnSubmission(session, source);
  if (gradable.kind === 'program') publisher.protect(gradable.originals);

  let suggested: SuggestedTest | undefined;
  let last: TestOutcome | undefined;
  const graded = await gradeOwnSubmission(session, source, gradable, (outcome) => {
    keepFolder?.keep(outcome);
    suggested = chooseTestToReplay(suggested, outcome);
    last = outcome;
  });
  const canSanitize = languageOf(session.languages, graded.report.main ?? '')?.sanitize !== undefined;
  return { ...graded, keepFolder, suggested, last, canSanitize };
}

/** Grades the user's own submission, and publishes the report. `--watch` passes `lastRun` to show what changed. */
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
  const { report, tests, keepFolder, suggested, last, canSanitize } = run;

  const { paint, stdout } = terminal;
  const hasScreen =
    stdout.isTTY && !flags.json && !flags.test && report.compileError === null && report.tests.length > 0;
  const sinceLast =
    lastRun && canCompare(report)
      ? changeLines(paint, compareReports(lastRun, report), hasScreen ? MAX_CHANGES_ON_SCREEN : undefined)
      : [];
  const step = suggested && findNextStep(suggested, report, flags, canSanitize);
  const next = step ? [step[0], `  ${paint.cyan(step[1])}`] : [];
  const describe = (againstBaseline: readonly string[], linesAfter: number): string[] => {
    if (hasScreen) {
      const { min, usual, max } = SCREEN_COLUMNS;
      const width = Math.min(Math.max(stdout.columns || usual, min), max);
      const height = SCREEN_LINES - linesAfter - Number(flags.watch ?? false);
      return gradeScreen(paint, report, { width, height, changes: [...sinceLast, ...againstBaseline], next });
    }
    const explained = flags.test && tests.length === 1 && last ? explainTest(last, terminal) : [];
    return paragraphs(gradeLines(paint, report), againstBaseline, explained, next, sinceLast);
  };
  const code = await publisher.publish(run, describe);
  keepFolder?.finish();
  if (flags.json && sinceLast.length > 0) terminal.printToStderr(sinceLast);
  return { report, code };
}
