import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { isBatch, ranksOf, submissionsOf, type GradeReport, type Report, type TestReport } from '../results/reports.js';
import { formatPark, formatPlan, type Park, type Plan } from '../problem/park.js';
import { totalScores } from '../problem/score.js';
import { printable } from '../problem/text.js';
import { escapeMarkup } from './markup.js';
import type { Attempt, PageData, PageSubmission, PageTest } from './page/data.js';
import type { Comparison } from '../results/compare.js';
import type { ShownOutput } from '../results/shown-output.js';
import { caveatsOf, describeChange, hardestTests, summariseFailures } from './wording.js';

export interface ReferencedPark {
  readonly name: string;
  readonly park: Park;
  readonly reference: { readonly drops: Plan; readonly captured: number; readonly optimal: boolean };
}

export interface PageOptions {
  /** The folder that holds the built page.js and page.css. */
  readonly assets: string;
  readonly hideReference: boolean;
  readonly strict: boolean;
}

const NO_OUTPUT: ShownOutput = { text: '' };

function pageTest({ name, park, reference }: ReferencedPark, { hideReference }: PageOptions): PageTest {
  const { captured: best, optimal, drops } = reference;
  return {
    name: printable(name),
    park: formatPark(park),
    best,
    optimal,
    reference: hideReference ? null : formatPlan(drops),
  };
}

/** Each submission is compressed by itself, so that the page unpacks only the one that is opened. */
function pack(attempts: readonly Attempt[]): string {
  return gzipSync(JSON.stringify(attempts)).toString('base64');
}

export function assemble(data: PageData, { assets }: PageOptions): string {
  const asset = (name: string): string => readFileSync(`${assets}/${name}`, 'utf8');
  // With no "<" in it, the data cannot end its script element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escapeMarkup(data.title)} · Blackout</title>
<style>${asset('page.css')}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${asset('page.js')}</script>
</body>
</html>
`;
}

export function formatReportPage(
  report: Report,
  tests: readonly ReferencedPark[],
  outputOf: (submission: string, test: string) => ShownOutput | undefined,
  options: PageOptions,
  comparison?: Comparison,
): string {
  const submissions = submissionsOf(report);
  const ranks = ranksOf(submissions);
  const positions = new Map(tests.map(({ name }, at) => [name, at]));
  const pageSubmission = (one: GradeReport, at: number): PageSubmission => {
    const { submission, score, points, maxPoints, subtasks, notes, compileError } = one;
    const attempts = one.tests.map((result) => ({
      test: positions.get(result.name) ?? 0,
      result,
      output: outputOf(submission, result.name) ?? NO_OUTPUT,
    }));
    return {
      name: printable(submission),
      rank: ranks[at],
      score,
      points,
      maxPoints,
      subtasks,
      notes,
      compileError,
      failures: summariseFailures(one),
      attempts: pack(attempts),
    };
  };
  const data: PageData = {
    kind: isBatch(report) ? 'batch' : 'grade',
    title: isBatch(report) ? 'Ranking' : printable(report.submission),
    strict: options.strict,
    caveats: [
      ...caveatsOf(report),
      ...(comparison?.worse ?? []).map((change) => describeChange(change, isBatch(report))),
    ],
    tests: tests.map((test) => pageTest(test, options)),
    submissions: submissions.map(pageSubmission),
    hardest: hardestTests(submissions),
    skipped: isBatch(report) ? report.skipped.map(({ path, reason }) => `${printable(path)}: ${reason}`) : [],
  };
  return assemble(data, options);
}

export function formatReplayPage(
  test: ReferencedPark,
  outputName: string,
  result: TestReport,
  output: ShownOutput,
  options: PageOptions,
): string {
  const name = printable(outputName);
  const only = {
    name,
    rank: 1,
    ...totalScores([result]),
    notes: [],
    compileError: null,
    failures: '',
    attempts: pack([{ test: 0, result, output }]),
  };
  return assemble(
    {
      kind: 'replay',
      title: name,
      strict: options.strict,
      caveats: [],
      tests: [pageTest(test, options)],
      submissions: [only],
      hardest: [],
      skipped: [],
    },
    options,
  );
}
