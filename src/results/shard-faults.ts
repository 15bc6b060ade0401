// What stops reports from being all the shards of one run.
import { isDeepStrictEqual } from 'node:util';
import { reaches, totalScores } from '../problem/score.js';
import { compareNames } from '../system/file-names.js';
import { countBy } from '../system/group-by.js';
import { sha256 } from '../system/hash.js';
import { isBatch, skippedOf, submissionsOf, type GradeReport, type NamedReport, type Report } from './reports.js';

const MAX_FAULTS = 20;

const ofGrade = (read: (report: GradeReport) => unknown) => (report: Report) =>
  isBatch(report) ? undefined : read(report);

/** What all the shards of one run have in common. A shard that gives undefined does not say. */
const SHARED: Record<string, (report: Report) => unknown> = {
  command: (report) => (isBatch(report) ? 'batch' : 'grade'),
  'test set': (report) => report.fingerprint,
  'number of shards': (report) => report.shard?.count,
  settings: ({ settings: { testNames = [], sanitize = false, ...others } }) => ({
    ...others,
    testNames: [...new Set(testNames)].toSorted(),
    sanitize,
  }),
  submissions: (report) => (isBatch(report) ? report.roster : report.submission),
  'kind of submission': ofGrade((report) => report.kind),
  "program's hash": ofGrade((report) => report.hash?.slice(0, 16)),
  build: ofGrade((report) => (report.compileError === null ? 'compiled' : 'compile-error')),
  'amount of work': (report) => report.dealt,
};

function mismatches(shards: readonly NamedReport[]): string[] {
  const firsts = Object.entries(SHARED).map(([what, read]) => ({
    what,
    read,
    first: shards.find(({ report }) => read(report) !== undefined) ?? shards[0],
  }));
  return shards.flatMap(({ path, report }) => {
    for (const { what, read, first } of firsts) {
      const [theirs, ours] = [read(report), read(first.report)];
      if (theirs !== undefined && !isDeepStrictEqual(theirs, ours))
        return `${path} does not match ${first.path} in its ${what}: ${JSON.stringify(theirs)} against ${JSON.stringify(ours)}`;
    }
    return [];
  });
}

function numberingFaults(shards: readonly NamedReport[]): string[] {
  const count = shards[0].report.shard?.count ?? 0;
  const faults = shards.flatMap(({ path, report: { shard } }) =>
    shard && shard.index > shard.count ? `${path} is shard ${shard.index}/${shard.count}, which cannot be` : [],
  );
  for (let index = 1; index <= count && faults.length <= MAX_FAULTS; index++) {
    const paths = shards.filter(({ report }) => report.shard?.index === index).map(({ path }) => path);
    if (paths.length === 0) faults.push(`shard ${index}/${count} is missing`);
    if (paths.length > 1) faults.push(`shard ${index}/${count} is repeated, in ${paths.join(' and ')}`);
  }
  return faults;
}

/** A report's totals were summed over all its tests, so they tell of most tests that went missing since. */
function addsUp({ tests, points, maxPoints }: GradeReport): boolean {
  const totals = totalScores(tests);
  return totals.maxPoints === maxPoints && reaches(0, Math.abs(totals.points - points));
}

const testNamesOf = ({ tests }: GradeReport): string[] => tests.map(({ name }) => name);

function repeats(names: readonly string[], what: string): string[] {
  const uses = countBy(names, (name) => name);
  const repeated = names.find((name) => uses.get(name) !== 1);
  return repeated === undefined ? [] : [`the ${what} ${repeated} is there twice`];
}

/** Deals the tests out again: each shard must get those that it has. */
function gradeGaps(shards: readonly NamedReport[]): string[] {
  const all = shards.flatMap(({ report }) => submissionsOf(report).flatMap(testNamesOf)).toSorted(compareNames);
  const total = shards.find(({ report }) => report.dealt !== undefined)?.report.dealt;
  const twice = repeats(all, 'test');
  if (twice.length > 0) return twice;
  const short = shards.flatMap(({ path, report }) => {
    const [one] = submissionsOf(report);
    const index = report.shard?.index ?? 1;
    const due = Math.floor(((total ?? Math.max(all.length, 1)) - index) / shards.length) + 1;
    if (total !== undefined && one.tests.length !== due)
      return `${path} ${one.tests.length < due ? 'lacks' : 'has extra'} tests: it has ${one.tests.length}, not ${due}`;
    if (!addsUp(one)) return `${path} lacks tests, or was changed: its tests do not add up to its total`;
    return one.tests.length < due ? `${path} lacks tests: it has ${one.tests.length}, fewer than its share` : [];
  });
  if (short.length > 0) return short;
  const places = new Map(all.map((name, at) => [name, (at % shards.length) + 1]));
  const fits = ({ report }: NamedReport): boolean =>
    testNamesOf(submissionsOf(report)[0]).every((name) => places.get(name) === report.shard?.index);
  return shards.every(fits) ? [] : ['a shard lacks tests: those that are there were not dealt out in this way'];
}

function batchGaps(shards: readonly NamedReport[]): string[] {
  const reports = shards.map(({ report }) => report).filter(isBatch);
  const graded = reports.flatMap(submissionsOf);
  const names = graded.map(({ submission }) => submission).toSorted(compareNames);
  const tests = new Set(graded.flatMap(testNamesOf));
  const faults = shards.flatMap(({ path, report }) =>
    submissionsOf(report)
      .filter((one) => one.tests.length !== Math.max(tests.size, 1) || !addsUp(one))
      .map(({ submission }) => `${path} lacks tests of ${submission}, or was changed`),
  );
  const found = graded.length + reports.flatMap(skippedOf).length;
  const total = reports.find(({ dealt }) => dealt !== undefined)?.dealt;
  // The first release gave no count, and no name to those skipped. Its roster is the hash of the sorted names.
  const fitsRoster = (): boolean => sha256(JSON.stringify(names)).startsWith(reports[0].roster);
  if (total === undefined ? found === graded.length && !fitsRoster() : found !== total)
    faults.push(
      `a shard lacks submissions, or has extra ones: together they have ${found}${total === undefined ? '' : `, not ${total}`}`,
    );
  return [...repeats(names, 'submission'), ...faults];
}

/** Each fault in words; none if the shards can be merged. */
export function findShardFaults(shards: readonly NamedReport[]): string[] {
  const unsharded = shards.filter(({ report }) => !report.shard);
  if (unsharded.length > 0) return unsharded.map(({ path }) => `${path} is not a shard: it was made without --shard`);
  const misfits = [
    ...mismatches(shards),
    ...shards
      .filter(({ report }) => report.incomplete)
      .map(({ path }) => `${path} is incomplete: run that shard again`),
    ...numberingFaults(shards),
  ];
  const faults = misfits.length > 0 ? misfits : (isBatch(shards[0].report) ? batchGaps : gradeGaps)(shards);
  return faults.length > MAX_FAULTS ? [...faults.slice(0, MAX_FAULTS), 'and more'] : faults;
}
