import { stderrTail } from './execute/outcome.js';
import type { Run } from './execute/run-all.js';
import { sanitizerFinding } from './sanitizer.js';
import { withOwnPaths, type ProgramSource } from './snapshot.js';

export interface ToldRun extends Run {
  /** The part of its stderr that is worth showing, with the user's own paths in it. */
  readonly lastWords: string;
}

/** A run as its author would want to hear of it. */
export function retold(run: Run, source: ProgramSource, sanitized: boolean): ToldRun {
  if (run.stderr.length === 0 || 'command' in source) return { ...run, lastWords: stderrTail(run) };
  const finding = sanitized && run.failure?.verdict === 'runtime-error' ? sanitizerFinding(run, source) : undefined;
  if (finding && run.failure)
    return { ...run, failure: { ...run.failure, message: finding.message }, lastWords: finding.details };
  // The paths are changed before the end is cut out, so that the cut cannot fall inside one.
  const stderr = Buffer.from(withOwnPaths(Buffer.from(run.stderr.subarray(-16_384)).toString(), source));
  return { ...run, lastWords: stderrTail({ ...run, stderr }) };
}
