import { BlackoutError } from '../problem/error.js';
import { totalScores } from '../problem/score.js';
import { compareNames } from '../system/listing.js';
import { bestFirst, isBatch, type BatchReport, type GradeReport, type NamedReport, type Report } from './reports.js';

/** What all the shards of one run have in common. */
const SHARED: Record<string, (report: Report) => unknown> = {
  command: (report) => (isBatch(report) ? 'batch' : 'grade'),
  'test set': (report) => report.fingerprint,
  'number of shards': (report) => report.shard?.count,
  settings: (report) => report.settings,
  submissions: (report) => (isBatch(report) ? report.roster : report.submission),
};

function faultsOf(shards: readonly NamedReport[]): string[] {
  const unsharded = shards.filter(({ report }) => !report.shard);
  if (unsharded.length > 0) return unsharded.map(({ path }) => `${path} is not a shard: it was made without --shard`);
  const [first] = shards;
  const faults: string[] = [];
  for (const { path, report } of shards) {
    const differing = Object.entries(SHARED).find(
      ([, read]) => JSON.stringify(read(report)) !== JSON.stringify(read(first.report)),
    );
    if (differing) {
      const [theirs, ours] = [report, first.report].map((one) => JSON.stringify(differing[1](one)));
      faults.push(`${path} does not match ${first.path} in its ${differing[0]}: ${theirs} against ${ours}`);
    }
    if (report.incomplete) faults.push(`${path} is incomplete: run that shard again`);
  }
  const count = first.report.shard?.count ?? 0;
  for (let index = 1; index <= count && faults.length < 50; index++) {
    const paths = shards.filter(({ report }) => report.shard?.index === index).map(({ path }) => path);
    if (paths.length === 0) faults.push(`shard ${index}/${count} is missing`);
    if (paths.length > 1) faults.push(`shard ${index}/${count} is repeated, in ${paths.join(' and ')}`);
  }
  return faults;
}

function mergeGrades(reports: readonly GradeReport[]): GradeReport {
  const tests = reports.flatMap((report) => report.tests).toSorted((a, b) => compareNames(a.name, b.name));
  const compileError = reports.find((report) => report.compileError !== null)?.compileError ?? null;
  return { ...reports[0], ...totalScores(tests), shard: null, compileError, tests };
}

function mergeBatches(reports: readonly BatchReport[]): BatchReport {
  const submissions = bestFirst(reports.flatMap((report) => report.submissions));
  const skipped = reports.flatMap((report) => report.skipped).toSorted((a, b) => compareNames(a.path, b.path));
  return { ...reports[0], shard: null, submissions, skipped };
}

/** Joins all the shards of a run into the report of an unsharded one, or throws, naming each fault. */
export function mergeReports(shards: readonly NamedReport[]): Report {
  const faults = faultsOf(shards);
  if (faults.length > 0) throw new BlackoutError(`cannot merge: ${faults.join('; ')}`);
  const reports = shards.map(({ report }) => report);
  return reports.every(isBatch) ? mergeBatches(reports) : mergeGrades(reports as GradeReport[]);
}
