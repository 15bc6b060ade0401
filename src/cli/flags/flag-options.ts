import { statSync } from 'node:fs';
import type { SessionOptions } from '../../grade/session.js';
import type { ReferenceOptions } from '../../jury/references/reference.js';
import { BlackoutError } from '../../problem/error.js';
import type { Observer } from '../../system/progress.js';
import { FLAGS, type FlagName, type Flags } from './flags.js';

// These functions turn each group of flags into the library's options.

export function readProofOptions(flags: Flags, observer: Observer): ReferenceOptions {
  const { prove, 'proof-time': proofSeconds } = flags;
  if (proofSeconds !== undefined && !prove && !flags.manifest && !flags.contest)
    throw new BlackoutError('--proof-time goes with --prove');
  return { prove, proofSeconds, ...observer };
}

export function readSessionOptions(flags: Flags, observer: Observer): SessionOptions {
  const { tests, subtask: subtasks, test: testNames, strict, shard, jobs, sandbox, languages, sanitize } = flags;
  if (
    tests !== undefined &&
    !statSync(tests, { throwIfNoEntry: false })?.isDirectory() &&
    /\.in$|^(s\d-|sample$)/.test(tests)
  )
    throw new BlackoutError(`--tests takes a folder; to run one test, use --test ${tests}`);
  return {
    tests,
    subtasks,
    testNames,
    strict,
    shard,
    jobs,
    sandbox,
    languages,
    sanitize,
    bail: flags.bail,
    timeLimitSeconds: flags['time-limit'],
    memoryLimitMb: flags['memory-limit'],
    keepsOutputs: Boolean(flags.html ?? flags.feedback),
    outputPaths: listOutputPaths(flags),
    otherNamedFiles: [flags.baseline, flags.gradebook, flags.keep, flags.languages].filter(
      (path) => path !== undefined,
    ),
    ...readProofOptions(flags, observer),
  };
}

/** Returns the paths that a command writes to, which must not be taken for part of a submission. */
export function listOutputPaths(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, path]) =>
    'isWritten' in FLAGS[name as FlagName] ? [String(path)] : [],
  );
}
