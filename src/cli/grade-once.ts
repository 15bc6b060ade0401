import { existsSync } from 'node:fs';
import { checkReportOf } from '../grade/check.js';
import { gradeSubmission } from '../grade/grade.js';
import type { SubmissionSource } from '../grade/options.js';
import type { Evidence } from '../grade/grader.js';
import { Keeper, lastingPath } from '../publish/keep.js';
import { isValid } from '../problem/score.js';
import { printable, printableLines } from '../problem/text.js';
import { checkLines, failureLines, stderrLines } from '../report/terminal/check.js';
import { shardOf, type GradeReport } from '../results/reports.js';
import type { Flags } from './flags.js';
import { commandLine, shellPath } from './next-command.js';
import { gradingOptionsOf } from './options.js';
import { Publisher } from './publisher.js';
import type { Terminal } from './terminal.js';

/** Somebody who asks for one test wants their debug prints, and not only the last few. */
const SHOWN_STDERR_BYTES = 16_384;

/** Only a test with an output to look at, and points lost, is worth replaying. */
function worstOf(worst: Evidence | undefined, next: Evidence): Evidence | undefined {
  const { verdict, score } = next.result;
  if (score === 100 || !(isValid(verdict) || verdict === 'invalid')) return worst;
  // Among equals the smallest park is the easiest to follow; names settle the rest, whatever order tests end in.
  const order =
    worst &&
    (score - worst.result.score ||
      next.test.park.size - worst.test.park.size ||
      (next.test.name < worst.test.name ? -1 : 1));
  return order === undefined || order < 0 ? next : worst;
}

function explanationLines(evidence: Evidence, { paint }: Terminal): string[] {
  const { test, result, assessed, stderr = new Uint8Array() } = evidence;
  if (result.verdict === 'compile-error') return [];
  if (!assessed) return ['', ...failureLines(paint, result)];
  const cut = stderr.length > SHOWN_STDERR_BYTES ? '…\n' : '';
  const words = printableLines(cut + new TextDecoder().decode(stderr.subarray(-SHOWN_STDERR_BYTES)).trimEnd());
  return [
    '',
    ...stderrLines(paint, words),
    ...checkLines(paint, checkReportOf(test, { ...evidence, assessed }, 0), evidence.shown().excerpt),
  ];
}

function replayLines(
  worst: Evidence,
  source: SubmissionSource,
  { tests, strict }: Flags,
  { paint }: Terminal,
): string[] {
  const { name, inputPath, answerPath } = worst.test;
  const output = lastingPath(worst) ?? source;
  if (typeof output !== 'string') return [];
  const park = tests === undefined && !existsSync(name) ? name : inputPath;
  const paths = [park, output, ...(tests === undefined || answerPath === undefined ? [] : [answerPath])];
  const replay = commandLine(['replay', ...paths.map(shellPath), ...(strict ? ['--strict'] : [])]);
  return ['', `To see what went wrong on ${printable(name)}:`, `  ${paint.cyan(replay)}`];
}

function sanitizeLines({ tests, path }: GradeReport, flags: Flags, { paint }: Terminal): string[] {
  const crash = tests.find(({ code }) => code === 'signal');
  if (!crash || path === null || flags.sanitize) return [];
  const folder = flags.tests === undefined ? [] : ['--tests', shellPath(flags.tests)];
  const again = commandLine(['grade', shellPath(path), ...folder, '--test', shellPath(crash.name), '--sanitize']);
  return ['', 'To find the line that crashed:', `  ${paint.cyan(again)}`];
}

export async function gradeOnce(
  source: SubmissionSource,
  flags: Flags,
  terminal: Terminal,
): Promise<{ report: GradeReport; code: number }> {
  const inputs =
    typeof source === 'string' ? [source] : (await import('../run/program.js')).filesNamedIn(source.command);
  const publisher = new Publisher(flags, terminal, { inputs });
  const seen: { keeper?: Keeper; worst?: Evidence; last?: Evidence } = {};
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
      seen.last = evidence;
      seen.worst = worstOf(seen.worst, { ...evidence, outputPath: seen.keeper?.keep(evidence) ?? evidence.outputPath });
    },
  );
  const code = await publisher.publish(report, tests);
  seen.keeper?.finish();
  if (flags.json) return { report, code };
  const advice = [
    ...(flags.test && tests.length === 1 && seen.last ? explanationLines(seen.last, terminal) : []),
    ...(canSanitize ? sanitizeLines(report, flags, terminal) : []),
    ...(seen.worst ? replayLines(seen.worst, source, flags, terminal) : []),
  ];
  if (advice.length > 0) terminal.print(advice);
  return { report, code };
}
