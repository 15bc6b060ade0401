import { findException, splitStderr } from '../system/telling-line.js';
import { findErrorPlace } from './error-place.js';
import { textOf } from './execute/job.js';
import { stderrTail } from './execute/outcome.js';
import type { Run } from './execute/run-all.js';
import { sanitizerFinding } from './sanitizer.js';
import { withOwnPaths, type ProgramSource } from './snapshot.js';

export interface ExplainedRun extends Run {
  /** The part of its stderr that is worth showing, with the user's own paths in it. */
  readonly lastWords: string;
}

/** The line that names an exception, and the innermost calls after it. */
const EXCEPTION_LINES = 3;

/** The end of stderr, after the line that names an exception if a deep trace has pushed that out. */
function chooseLastWords(run: Run, rename: (text: string) => string): string {
  // The paths are changed before the end is cut out, so that the cut cannot fall inside one.
  const tail = stderrTail({ ...run, stderr: Buffer.from(rename(textOf(run.stderr.subarray(-16_384)))) });
  if (!run.failure && !run.suspectedFailure) return tail;
  const lines = splitStderr(rename(textOf(run.stderr)).trimEnd());
  const at = findException(lines);
  const kept = splitStderr(tail);
  if (at < 0 || kept.includes(lines[at])) return tail;
  const start = lines.slice(at, at + EXCEPTION_LINES);
  // The tail's first line may be cut, and the whole must grow no longer.
  const end = kept.slice(start.length + 1);
  return [...start, ...(at + start.length < lines.length ? ['    …', ...end] : [])].join('\n');
}

/** Adds what the run's author needs of its stderr. A sanitiser's finding also becomes the message, and an exception's place joins it. */
export function addLastWords(run: Run, source: ProgramSource, sanitized: boolean): ExplainedRun {
  if (run.stderr.length === 0) return { ...run, lastWords: '' };
  if ('command' in source) return { ...run, lastWords: chooseLastWords(run, (text) => text) };
  const finding = sanitized && run.failure?.verdict === 'runtime-error' ? sanitizerFinding(run, source) : undefined;
  if (finding && run.failure)
    return { ...run, failure: { ...run.failure, message: finding.message }, lastWords: finding.details };
  const lastWords = chooseLastWords(run, (text) => withOwnPaths(text, source));
  const { failure, stderr } = run;
  const place =
    failure?.verdict === 'runtime-error' &&
    findErrorPlace(textOf(stderr), [source.main, ...source.files, ...source.beside]);
  return { ...run, lastWords, failure: place ? { ...failure, message: `${failure.message} at ${place}` } : failure };
}
