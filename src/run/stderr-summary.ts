import { findException, splitStderr } from '../system/error-line.js';
import { findErrorPlace } from './error-place.js';
import { textOf } from './execute/job.js';
import { stderrTail } from './execute/outcome.js';
import type { Run } from './execute/run-all.js';
import { findKnownCause } from './languages/known-causes.js';
import type { Language } from './languages/languages.js';
import { sanitizerFinding } from './sanitizer.js';
import { restoreOriginalPaths, type ProgramSource } from './snapshot.js';

export interface ExplainedRun extends Run {
  /** The part of its stderr that is worth showing, with the user's own paths in it. */
  readonly stderrSummary: string;
}

/** How many lines to keep of an exception: the line that names it, and the innermost calls after that. */
const EXCEPTION_LINES = 3;

/**
 * Returns the end of stderr. If a deep trace has pushed out the line that names the exception, that line is put first.
 */
function excerptStderr(run: Run, restorePaths: (text: string) => string): string {
  // The paths are changed before the end is cut out, so that the cut cannot fall inside one.
  const tail = stderrTail({ ...run, stderr: Buffer.from(restorePaths(textOf(run.stderr.subarray(-16_384)))) });
  if (!run.failure && !run.suspectedFailure) return tail;
  const lines = splitStderr(restorePaths(textOf(run.stderr)).trimEnd());
  const at = findException(lines);
  const kept = splitStderr(tail);
  if (at < 0 || kept.includes(lines[at])) return tail;
  const start = lines.slice(at, at + EXCEPTION_LINES);
  // The added lines replace as many lines at the start of the tail, whose first line may be partial anyway.
  const end = kept.slice(start.length + 1);
  return [...start, ...(at + start.length < lines.length ? ['    …', ...end] : [])].join('\n');
}

function summariseStderr(run: Run, source: ProgramSource, sanitized: boolean): ExplainedRun {
  const { failure, stderr } = run;
  if (stderr.length === 0) return { ...run, stderrSummary: '' };
  if ('command' in source) return { ...run, stderrSummary: excerptStderr(run, (text) => text) };
  const stderrSummary = excerptStderr(run, (text) => restoreOriginalPaths(text, source));
  if (failure?.verdict !== 'runtime-error') return { ...run, stderrSummary };
  const finding = sanitized && sanitizerFinding(run, source);
  if (finding) return { ...run, failure: { ...failure, message: finding.message }, stderrSummary: finding.details };
  const place = findErrorPlace(textOf(stderr), [source.main, ...source.files, ...source.beside]);
  return {
    ...run,
    stderrSummary,
    failure: place ? { ...failure, message: `${failure.message} at ${place}` } : failure,
  };
}

/** Adds what the program's author needs: the stderr summary, the place of an error, and any cause in `languages`. */
export function explainRun(
  run: Run,
  source: ProgramSource,
  languages: readonly Language[],
  sanitized: boolean,
): ExplainedRun {
  const explained = summariseStderr(run, source, sanitized);
  const key = run.failure ? 'failure' : 'suspectedFailure';
  const failure = explained[key];
  const cause = failure && !failure.hint && findKnownCause(languages, 'run', textOf(run.stderr), source);
  return cause ? { ...explained, [key]: { ...failure, hint: cause.message, diagnosis: cause.diagnosis } } : explained;
}
