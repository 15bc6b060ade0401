import { BlackoutError } from '../problem/error.js';
import { readJson } from '../system/read.js';
import {
  isBatch,
  SCHEMA_VERSION,
  type BatchReport,
  type GradeReport,
  type Report,
  type RunFacts,
  type TestReport,
} from './reports.js';

type Loose<Shape> = Partial<Shape> | null;

function hasFacts(facts: Loose<RunFacts>): boolean {
  const { fingerprint, settings, shard } = facts ?? {};
  const fitsShard = shard === null || (Number.isInteger(shard?.count) && Number.isInteger(shard?.index));
  return typeof fingerprint === 'string' && Array.isArray(settings?.subtasks) && fitsShard;
}

function isTest(test: Loose<TestReport>): boolean {
  return (
    [test?.name, test?.verdict, test?.message].every((text) => typeof text === 'string') &&
    [test?.score, test?.captured, test?.best].every(Number.isFinite)
  );
}

function isGrade(report: Loose<GradeReport>): boolean {
  const lists = [report?.tests, report?.subtasks, report?.notes];
  return (
    hasFacts(report) &&
    typeof report?.submission === 'string' &&
    Number.isFinite(report.score) &&
    lists.every(Array.isArray) &&
    report.tests?.every(isTest) === true
  );
}

/** Reads what `grade --json`, `batch --json` or `merge --json` printed. */
export function readReport(path: string): Report {
  const report = readJson(path) as Loose<Report>;
  const version: unknown = report?.schemaVersion;
  if (typeof version === 'number' && version > SCHEMA_VERSION) {
    throw new BlackoutError(`${path} has schema version ${version}; upgrade blackout-judge to read it`);
  }
  if (version === SCHEMA_VERSION) {
    const { submissions, skipped } = report as Partial<BatchReport>;
    const fits = isBatch(report as Report)
      ? hasFacts(report) && Array.isArray(skipped) && Array.isArray(submissions) && submissions.every(isGrade)
      : isGrade(report);
    if (fits) return report as Report;
  }
  throw new BlackoutError(`${path} is not a JSON report of grade or batch`);
}
