// Checks that some reports are exactly the shards of one run, so that they can be merged.
import { isDeepStrictEqual } from 'node:util';
import { reaches, totalScores } from '../problem/score.js';
import { compareNames } from '../system/file-names.js';
import { countBy } from '../system/group-by.js';
import { sha256 } from '../system/hash.js';
import { isBatch, skippedOf, submissionsOf, type GradeReport, type NamedReport, type Report } from './reports.js';

const MAX_LISTED_FAULTS = 20;

const gradeField = (read: (report: GradeReport) => unknown) => (report: Report) =>
  isBatch(report) ? undefined : read(report);

/** The properties that all the shards of a run share. A shard for which a getter returns undefined is not compared. */
const SHARED_PROPERTIES: Record<string, (report: Report) => unknown> = {
  command: (report) => (isBatch(report) ? 'batch' : 'grade'),
  'test set': (report) => report.fingerprint,
  'number of shards': (report) => report.shard?.count,
  settings: ({ settings: { testNames = [], sanitize = false, ...others } }) => ({
    ...others,
    testNames: [...new Set(testNames)].toSorted(),
    sanitize,
  }),
  submissions: (report) => (isBatch(report) ? report.roster : report.submission),
  'kind of submission': gradeField((report) => report.kind),
  "program's hash": gradeField((report) => report.hash?.slice(0, 16)),
  build: gradeField((report) => (report.compileError === null ? 'compiled' : 'compile-error')),
  'number of tests or submissions': (report) => report.dealt,
};

function mismatchFaults(shards: readonly NamedReport[]): string[] {
  const firsts = Object.entries(SHARED_PROPERTIES).map(([what, read]) => ({
    what,
    read,
    first: shards.find(({ report }) => read(report) !== undefined) ?? shards[0],
  }));
  return shards.flatMap(({ path, report }) => {
    for (const { what, read, first } of firsts) {
      const [actual, wanted] = [read(report), read(first.report)];
      if (actual !== undefined && !isDeepStrictEqual(actual, wanted))
        return `${path} does not match ${first.path} in its ${what}: ${JSON.stringify(actual)} against ${JSON.stringify(wanted)}`;
    }
    return [];
  });
}

function numberingFaults(shards: readonly NamedReport[]): string[] {
  const count = shards[0].report.shard?.count ?? 0;
  const faults = shards.flatMap(({ path, report: { shard } }) =>
    shard && shard.index > shard.count ? `${path} is shard ${shard.index}/${shard.count}, which cannot be` : [],
  );
  for (let index = 1; index <= count && faults.length <= MAX_LISTED_FAULTS; index++) {
    const paths = shards.filter(({ report }) => report.shard?.index === index).map(({ path }) => path);
    if (paths.length === 0) faults.push(`shard ${index}/${count} is missing`);
    if (paths.length > 1) faults.push(`shard ${index}/${count} is repeated, in ${paths.join(' and ')}`);
  }
  return faults;
}

/** A report's totals were summed over all its tests, so a mismatch reveals most tests that were removed later. */
function totalsMatchTests({ tests, points, maxPoints }: GradeReport): boolean {
  const totals = totalScores(tests);
  return totals.maxPoints === maxPoints && reaches(0, Math.abs(totals.points - points));
}

const testNamesOf = ({ tests }: GradeReport): string[] => tests.map(({ name }) => name);

function duplicateFaults(names: readonly string[], what: string): string[] {
  const counts = countBy(names, (name) => name);
  const repeated = names.find((name) => counts.get(name) !== 1);
  return repeated === undefined ? [] : [`the ${what} ${repeated} is there twice`];
}

/** Assigns the tests to shards again, and checks that each shard has exactly the tests that it is assigned. */
function missingTestFaults(shards: readonly NamedReport[]): string[] {
  const all = shards.flatMap(({ report }) => submissionsOf(report).flatMap(testNamesOf)).toSorted(compareNames);
  const total = shards.find(({ report }) => report.dealt !== undefined)?.report.dealt;
  const duplicates = duplicateFaults(all, 'test');
  if (duplicates.length > 0) return duplicates;
  const countFaults = shards.flatMap(({ path, report }) => {
    const [one] = submissionsOf(report);
    const index = report.shard?.index ?? 1;
    const expected = Math.floor(((total ?? Math.max(all.length, 1)) - index) / shards.length) + 1;
    if (total !== undefined && one.tests.length !== expected)
      return `${path} ${one.tests.length < expected ? 'lacks' : 'has extra'} tests: it has ${one.tests.length}, not ${expected}`;
    if (!totalsMatchTests(one)) return `${path} lacks tests, or was changed: its tests do not add up to its total`;
    return one.tests.length < expected ? `${path} lacks tests: it has ${one.tests.length}, fewer than its share` : [];
  });
  if (countFaults.length > 0) return countFaults;
  const shardOfTest = new Map(all.map((name, at) => [name, (at % shards.length) + 1]));
  const fits = ({ report }: NamedReport): boolean =>
    testNamesOf(submissionsOf(report)[0]).every((name) => shardOfTest.get(name) === report.shard?.index);
  return shards.every(fits) ? [] : ['a shard lacks tests: the remaining tests do not match how --shard splits them'];
}

function missingSubmissionFaults(shards: readonly NamedReport[]): string[] {
  const reports = shards.map(({ report }) => report).filter(isBatch);
  const graded = reports.flatMap(submissionsOf);
  const names = graded.map(({ submission }) => submission).toSorted(compareNames);
  const tests = new Set(graded.flatMap(testNamesOf));
  const faults = shards.flatMap(({ path, report }) =>
    submissionsOf(report)
      .filter((one) => one.tests.length !== Math.max(tests.size, 1) || !totalsMatchTests(one))
      .map(({ submission }) => `${path} lacks tests of ${submission}, or was changed`),
  );
  const found = graded.length + reports.flatMap(skippedOf).length;
  const total = reports.find(({ dealt }) => dealt !== undefined)?.dealt;
  // The first release wrote no `dealt`, and no names for skipped submissions. Its roster is a hash of the sorted names.
  const matchesRoster = (): boolean => sha256(JSON.stringify(names)).startsWith(reports[0].roster);
  if (total === undefined ? found === graded.length && !matchesRoster() : found !== total)
    faults.push(
      `a shard lacks submissions, or has extra ones: together they have ${found}${total === undefined ? '' : `, not ${total}`}`,
    );
  return [...duplicateFaults(names, 'submission'), ...faults];
}

/** Returns a message for each fault. The list is empty if the shards can be merged. */
export function findShardFaults(shards: readonly NamedReport[]): string[] {
  const unsharded = shards.filter(({ report }) => !report.shard);
  if (unsharded.length > 0) return unsharded.map(({ path }) => `${path} is not a shard: it was made without --shard`);
  const metadataFaults = [
    ...mismatchFaults(shards),
    ...shards
      .filter(({ report }) => report.incomplete)
      .map(({ path }) => `${path} is incomplete: run that shard again`),
    ...numberingFaults(shards),
  ];
  const faults =
    metadataFaults.length > 0
      ? metadataFaults
      : (isBatch(shards[0].report) ? missingSubmissionFaults : missingTestFaults)(shards);
  return faults.length > MAX_LISTED_FAULTS ? [...faults.slice(0, MAX_LISTED_FAULTS), 'and more'] : faults;
}
