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

function summariseStderr(run: Run, source: ProgramSource, sanitized: boolean): ExplainedRun {
  const { failure, stderr } = run;
  if (stderr.length === 0) return { ...run, stderrSummary: '' };
  if ('command' in source) return { ...run, stderrSummary: chooseLastWords(run, (text) => text) };
  const stderrSummary = chooseLastWords(run, (text) => restoreOriginalPaths(text, source));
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

/** Adds what the run's author needs: the end of its stderr, the place of an error, and a cause that one of `languages` knows. */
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
