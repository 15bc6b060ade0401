import { isValid } from '../problem/score.js';
import { nonBlankLines, shorten } from '../problem/text.js';
import { groupBy } from '../system/group-by.js';
import { findCompilerErrorLine, findRuntimeErrorLine } from '../system/error-line.js';
import type { GradeReport } from './reports.js';

export interface FailureCause {
  /** The verdict, followed by the line of the error message that explains it. */
  readonly cause: string;
  /** The advice that `grade` gives, if it has any. */
  readonly hint?: string;
}

const MAX_QUOTE_LENGTH = 160;

const quote = (line: string = ''): string => shorten(line.trim(), MAX_QUOTE_LENGTH);

/** Explains a submission's compile error, or else its most common failure. Returns undefined if no test failed. */
export function explainFailures({
  tests,
  compileError,
  diagnoses = [],
}: Pick<GradeReport, 'tests' | 'compileError' | 'diagnoses'>): FailureCause | undefined {
  const failures = groupBy(
    tests.filter(({ verdict }) => !isValid(verdict)),
    ({ verdict }) => verdict,
  );
  const test = [...failures.values()].toSorted((a, b) => b.length - a.length)[0]?.[0];
  if (!test) return undefined;
  const hint = diagnoses[0]?.message ?? test.hints?.[0];
  if (compileError !== null)
    return { cause: `compile-error: ${quote(findCompilerErrorLine(compileError).replace(/^error: /, ''))}`, hint };
  // In a report of the first release, stderr is in the message.
  const [message, ...rest] = nonBlankLines(test.message);
  const errorLine = findRuntimeErrorLine(test.stderr ?? rest.join('\n'));
  return {
    cause: [test.verdict, quote(message), errorLine === message ? '' : quote(errorLine)].filter(Boolean).join(': '),
    hint,
  };
}
