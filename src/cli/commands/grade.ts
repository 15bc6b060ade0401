import { compareReports } from '../../results/compare.js';
import { gradeSubmission, type SubmissionSource } from '../../grade/grade.js';
import type { Evidence } from '../../grade/grader.js';
import { keep, lastingPath, startKeeping } from '../../grade/keep.js';
import type { GradeReport } from '../../results/reports.js';
import { BlackoutError } from '../../problem/error.js';
import { SystemError } from '../../system/error.js';
import { isValid } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import { comparisonLines } from '../../report/terminal/comparison.js';
import { formatTotal } from '../../report/wording.js';
import { loadLanguages } from '../../run/languages.js';
import type { Command } from '../command.js';
import { reportFiles } from '../destinations.js';
import { GRADING_FLAGS, type Flags } from '../flags.js';
import { optionsOf, submissionOf } from '../options.js';
import { Publisher } from '../publisher.js';
import { replayCommand } from '../replay-hint.js';
import type { Terminal } from '../terminal.js';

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

async function gradeOnce(
  source: SubmissionSource,
  flags: Flags,
  terminal: Terminal,
): Promise<{ report: GradeReport; code: number }> {
  const publisher = new Publisher(flags, terminal);
  let worst = undefined as Evidence | undefined;
  const { report, tests } = await gradeSubmission(source, {
    ...optionsOf(flags, terminal.observer()),
    onTestSet(testSet) {
      publisher.expect(false, testSet.fingerprint);
      if (flags.keep) startKeeping(flags.keep, testSet.tests, flags.force ?? false);
    },
    onEvidence(evidence) {
      publisher.collect(evidence);
      worst = worstOf(worst, flags.keep ? { ...evidence, outputPath: keep(flags.keep, evidence) } : evidence);
    },
  });
  const code = publisher.publish(report, tests);
  if (worst && !flags.json) {
    const { name, inputPath, answerPath } = worst.test;
    const replay = replayCommand(
      [inputPath, lastingPath(worst), flags.tests === undefined ? undefined : answerPath],
      flags.strict,
    );
    terminal.print(['', `To see what went wrong on ${printable(name)}:`, `  ${terminal.paint.cyan(replay)}`]);
  }
  return { report, code };
}

async function watch(source: SubmissionSource, flags: Flags, terminal: Terminal): Promise<never> {
  const { nextSave, stampOf } = await import('../../grade/watch.js');
  const languages = loadLanguages(flags.languages);
  const stamp = (): string | undefined =>
    stampOf(source, languages, [...reportFiles(flags), ...(flags.keep ? [flags.keep] : [])]);
  if (stamp() === '[]' && typeof source !== 'string')
    throw new BlackoutError('--watch has nothing to watch: the command names no file');
  for (let previous: GradeReport | undefined; ;) {
    // Taken first, so that a save during the run is not missed.
    const graded = stamp();
    try {
      const { report } = await gradeOnce(source, flags, terminal);
      if (previous && !report.incomplete) {
        const changes = comparisonLines(terminal.paint, compareReports(previous, report), 'the last run', false);
        terminal[flags.json ? 'aside' : 'print']([
          '',
          ...changes,
          `Total: ${formatTotal(previous)} → ${formatTotal(report)}`,
        ]);
      }
      previous = report;
    } catch (error) {
      if (!previous || !(error instanceof BlackoutError || error instanceof SystemError)) throw error;
      terminal.error(error.message);
    }
    if (!terminal.interrupted) terminal.notice('watching for changes; Ctrl-C stops');
    await nextSave(stamp, graded, terminal.catchInterrupts());
  }
}

export const command: Command = {
  operands: '[submission]',
  summary: 'Score a program, or a folder of outputs, on a test set',
  flags: ['cmd', ...GRADING_FLAGS, 'keep', 'watch'],
  examples: [
    ['main.cpp', 'Compile a program and score it out of 100'],
    ['outputs/ --subtask 5', 'Score the files NAME.out of one subtask'],
    ['--cmd "ruby a.rb" --min-score 90', 'Score a command, and fail below 90'],
    ['main.py --watch --html report.html', 'Grade at each save, with a page of replays'],
  ],
  async run([path], flags, terminal) {
    const source = submissionOf(path, flags);
    return flags.watch ? watch(source, flags, terminal) : (await gradeOnce(source, flags, terminal)).code;
  },
};
