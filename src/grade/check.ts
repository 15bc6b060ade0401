import { dirname } from 'node:path';
import { BlackoutError } from '../problem/error.js';
import { showOutput, type ShownOutput } from '../results/shown-output.js';
import { assess } from '../problem/judge.js';
import { replay } from '../problem/replay.js';
import type { Park, Plan } from '../problem/park.js';
import type { Solution } from '../solve/solution.js';
import { asBlackoutError } from './run-setup.js';
import { displayName, STDIN } from '../system/read.js';
import { hashPark, manifestIn, type ManifestEntry } from '../jury/manifest.js';
import { findReference, requireWithinBound, type ReferenceOptions } from '../jury/reference.js';
import { SCHEMA_VERSION, type CheckReport } from '../results/reports.js';
import { bundledTests, readAnswer, readLimited, readPark } from '../jury/test-files.js';

export interface CheckOptions extends ReferenceOptions {
  /** A file with the plan to score against. */
  readonly answer?: string;
  readonly strict?: boolean;
}

export interface Checked {
  readonly report: CheckReport;
  readonly park: Park;
  readonly shown: ShownOutput;
  readonly reference: Solution;
  /** Only a valid output has this. */
  readonly plan?: Plan;
}

/** The manifests that may hold a proof of an answer: the one beside it, and the bundled one. */
function manifestsFor(answer: string): ManifestEntry[] {
  return [dirname(answer), bundledTests()].flatMap((folder) => {
    try {
      return manifestIn(folder) ?? [];
    } catch {
      // An answer can lie anywhere, and a manifest that cannot be read only leaves it unproven.
      return [];
    }
  });
}

export async function checkFiles(inputPath: string, outputPath: string, options: CheckOptions): Promise<Checked> {
  const { answer: answerPath, strict } = options;
  if ([inputPath, outputPath, answerPath].filter((path) => path === STDIN).length > 1) {
    throw new BlackoutError('only one of the files can be read from stdin');
  }
  const park = readPark(inputPath);
  const output = readLimited(outputPath);
  const answer =
    answerPath === undefined ? undefined : readAnswer(park, hashPark(park), answerPath, manifestsFor(answerPath));
  const reference = await findReference(park, displayName(inputPath), answer, options);
  const assessed = assess(park, output, reference.captured, { strict, file: displayName(outputPath) });
  const { assessment, plan } = assessed;
  requireWithinBound(displayName(inputPath), assessment.captured, reference);
  const rexes = plan ? replay(park, plan) : [];
  const report: CheckReport = { schemaVersion: SCHEMA_VERSION, ...assessment, rexes, optimal: reference.optimal };
  return { report, park, reference, plan, shown: showOutput(output, assessed) };
}

/** Judges the plan in one file against the park in another. */
export async function check(inputPath: string, outputPath: string, options: CheckOptions = {}): Promise<CheckReport> {
  try {
    return (await checkFiles(inputPath, outputPath, options)).report;
  } catch (error) {
    throw asBlackoutError(error);
  }
}
