import { join, relative } from 'node:path';
import { SNAPSHOT_LIMITS } from '../../intake/submission/take-snapshot.js';
import type { Submission } from '../../intake/submission/submission.js';
import type { TestWithReference } from '../../jury/references/reference.js';
import type { Runner } from '../../run/execute/runner.js';
import { identifyTools } from '../../run/program.js';
import { SystemError } from '../../system/system-error.js';
import { sha256 } from '../../system/hash.js';
import { packageVersion } from '../../system/package.js';
import { readUpTo } from '../../system/read.js';
import { Session } from '../session.js';

/** Returns a submission's key in the journal. `runner` is undefined for a submission that holds only outputs. */
export type KeyMaker = (name: string, submission: Submission, runner?: Runner) => string;

/** Identifies the toolchain that would run a candidate. Returns null if it is missing, as a helper's may well be. */
function describeTools(path: string, runner: Runner): unknown {
  try {
    return identifyTools(path, runner);
  } catch (error) {
    if (error instanceof SystemError) return null;
    throw error;
  }
}

/** A key covers everything that could change the choice of a submission's program, or its results. */
export function keyMaker({ settings, sandboxed, testSet }: Session, tests: readonly TestWithReference[]): KeyMaker {
  const run = sha256(
    JSON.stringify([
      packageVersion(),
      settings,
      sandboxed,
      testSet.fingerprint,
      tests.map(({ name, input, reference }) => [name, input, reference]),
    ]),
  );
  return (name, { top, first, others, unusable, isPicked, notes, listFiles }, runner) => {
    const files = listFiles().map((path) => [relative(top, path), sha256(readUpTo(path, SNAPSHOT_LIMITS.bytes))]);
    const candidates = [first, others].map((some) =>
      some
        .map(({ file, outputs }) => [file, outputs || !runner ? null : describeTools(join(top, file), runner)])
        .toSorted(),
    );
    return sha256(
      JSON.stringify([
        run,
        runner?.isMeasured,
        runner?.lowLimits,
        name,
        files.toSorted(),
        candidates,
        unusable,
        isPicked,
        notes,
      ]),
    );
  };
}
