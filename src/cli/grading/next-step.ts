// Chooses the one command that `grade` suggests running next.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TestOutcome } from '../../grade/grade-on-tests.js';
import { isValid } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import type { GradeReport } from '../../results/reports.js';
import { shellQuote } from '../../results/shell-quote.js';
import type { Flags } from '../flags/flags.js';
import { commandLine, shellPath } from './suggested-command.js';

export type SuggestedTest = Pick<TestOutcome, 'test' | 'result' | 'outputPath'>;

/**
 * Returns whichever test is more worth replaying. A failure beats a valid plan that falls short. Ties go to the lowest
 * score, and then to the smallest park, which is the easiest to follow.
 */
export function chooseTestToReplay<Kind extends SuggestedTest>(chosen: Kind | undefined, next: Kind): Kind | undefined {
  if (['accepted', 'missing', 'compile-error'].includes(next.result.verdict)) return chosen;
  if (!chosen) return next;
  const order =
    Number(isValid(next.result.verdict)) - Number(isValid(chosen.result.verdict)) ||
    next.result.score - chosen.result.score ||
    Number(next.test.subtask === null) - Number(chosen.test.subtask === null) ||
    next.test.park.size - chosen.test.park.size ||
    // Names break any remaining tie, so that the choice does not depend on the order in which tests finish.
    (next.test.name < chosen.test.name ? -1 : 1);
  return order < 0 ? next : chosen;
}

/** Returns the path to suggest: the main file if it lies directly in the graded folder, or else the graded path. */
function nameProgram(path: string, main: string | null | undefined): string {
  const file =
    main && !main.includes('/') && statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, main) : path;
  return shellPath(existsSync(file) ? file : path);
}

/** Returns a command to suggest and the reason for it, or undefined if it would show no more than this run did. */
export function findNextStep(
  { test, result, outputPath }: SuggestedTest,
  report: GradeReport,
  flags: Flags,
  canSanitize: boolean,
): [why: string, command: string] | undefined {
  const { name, inputPath } = test;
  const isNameClear = !flags.test?.includes(inputPath) && !existsSync(name) && !name.startsWith('-');
  const park = isNameClear ? shellQuote(name) : shellPath(inputPath);
  const program = report.path === null ? undefined : nameProgram(report.path, report.main);
  const again = ['grade', ...(program ? [program] : ['--cmd', shellQuote(report.submission)]), '--test', park];
  if (result.code === 'signal' && canSanitize && !flags.sanitize)
    return ['To find the line that crashed:', commandLine([...again, '--sanitize'], flags)];

  const why = `To see what went wrong on ${printable(name)}:`;
  const output = outputPath !== undefined && existsSync(outputPath) ? shellPath(outputPath) : undefined;
  const replayed = report.kind === 'program' ? program : output;
  if (replayed && (isValid(result.verdict) || result.verdict === 'invalid'))
    return [why, commandLine(['replay', park, replayed], flags)];
  return flags.test && report.tests.length === 1 ? undefined : [why, commandLine(again, flags)];
}
