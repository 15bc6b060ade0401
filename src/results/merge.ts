import { diagnose } from '../problem/hints/diagnose.js';
import { BlackoutError } from '../problem/error.js';
import { totalScores } from '../problem/score.js';
import { compareNames } from '../system/file-names.js';
import { findDuplicates } from './duplicates.js';
import { bestFirst, isBatch, type BatchReport, type GradeReport, type NamedReport, type Report } from './reports.js';
import { findShardFaults } from './shard-faults.js';

function withoutShardFields<Kind extends Report>(shard: Kind & { readonly comparison?: unknown }): Kind {
  const { comparison: _comparison, dealt: _dealt, ...common } = shard;
  return { ...common, shard: null } as Kind;
}

function mergeGrades(reports: readonly GradeReport[]): GradeReport {
  const tests = reports.flatMap((report) => report.tests).toSorted((a, b) => compareNames(a.name, b.name));
  return {
    ...withoutShardFields(reports[0]),
    ...totalScores(tests),
    notes: [...new Set(reports.flatMap(({ notes }) => notes))],
    ...(reports.some(({ diagnoses }) => diagnoses) && { diagnoses: diagnose(tests) }),
    tests: tests.map(({ clues: _clues, ...test }) => test),
  };
}

function mergeBatches(reports: readonly BatchReport[]): BatchReport {
  const submissions = bestFirst(reports.flatMap((report) => report.submissions));
  // Every shard reads the whole download, so several shards may list the same ignored entry.
  const ignored = new Map(reports.flatMap((report) => report.ignored ?? []).map((one) => [one.path, one]));
  return {
    ...withoutShardFields(reports[0]),
    submissions,
    skipped: reports.flatMap((report) => report.skipped).toSorted((a, b) => compareNames(a.path, b.path)),
    ...(ignored.size > 0 && { ignored: [...ignored.values()] }),
    ...(reports.some(({ duplicates }) => duplicates) && { duplicates: findDuplicates(submissions) }),
  };
}

/** Merges all the shards of a run into the report of an unsharded run. Throws an error that lists any faults. */
export function mergeReports(shards: readonly NamedReport[]): Report {
  const faults = findShardFaults(shards);
  if (faults.length > 0) throw new BlackoutError(`cannot merge: ${faults.join('; ')}`);
  const reports = shards.map(({ report }) => report).toSorted((a, b) => (a.shard?.index ?? 0) - (b.shard?.index ?? 0));
  return reports.every(isBatch) ? mergeBatches(reports) : mergeGrades(reports as GradeReport[]);
}
