import { readFileSync } from 'node:fs';
import { totalScores } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import type { Comparison } from '../../results/compare.js';
import { explainFailures } from '../../results/failure-cause.js';
import type { Gate } from '../../results/gates.js';
import { isBatch, submissionsOf, type GradeReport, type Report, type TestReport } from '../../results/reports.js';
import type { OutputPreview } from '../../results/output-preview.js';
import { createStudentNamer, pageClass } from './html-class.js';
import { pageComparison } from './html-comparison.js';
import { pack, pageTests, type ReferencedPark, type ReferenceDisplay } from './html-tests.js';
import { escapeMarkup } from '../markup.js';
import type { PageData, PageSubmission } from '../page/data.js';
import { summariseGate } from '../wording-gates.js';
import { listCaveats, warnOfPartialTestSet } from '../wording.js';

export type { ReferencedPark };

export interface PageOptions extends ReferenceDisplay {
  /** The folder that holds the built page.js and page.css. */
  readonly assets: string;
  readonly strict: boolean;
  readonly gates?: readonly Gate[];
}

const NO_OUTPUT: OutputPreview = { text: '' };

/** `body` must be escaped HTML. The page may load nothing, so it works from disk and cannot report being opened. */
export function formatDocument(title: string, body: string, assets: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escapeMarkup(title)} · Blackout</title>
<style>${readFileSync(`${assets}/page.css`, 'utf8')}</style>
</head>
<body>
${body}
</body>
</html>
`;
}

function assemble(title: string, data: PageData, assets: string): string {
  // With no "<" in it, the data cannot end its script element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  const body = `<noscript>This report needs JavaScript. Save the file, and open it in a browser.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${readFileSync(`${assets}/page.js`, 'utf8')}</script>`;
  return formatDocument(title, body, assets);
}

export function formatReportPage(
  report: Report,
  tests: readonly ReferencedPark[],
  outputOf: (submission: string, test: string) => OutputPreview | undefined,
  options: PageOptions,
  comparison?: Comparison,
): string {
  const isClass = isBatch(report);
  const personOf = createStudentNamer(isClass ? [...report.submissions, ...report.skipped] : [report]);
  const testNames = tests.map(({ name }) => name);
  const positions = new Map(testNames.map((name, at) => [name, at]));
  const pageSubmission = (one: GradeReport): PageSubmission => {
    const { submission: key, score, points, maxPoints, subtasks, notes, compileError, diagnoses = [] } = one;
    const attempts = one.tests.flatMap((result) => {
      const test = positions.get(result.name);
      return test === undefined ? [] : { test, result, output: outputOf(key, result.name) ?? NO_OUTPUT };
    });
    return {
      key,
      ...personOf(one),
      score,
      points,
      maxPoints,
      subtasks,
      notes,
      diagnoses: diagnoses.map(({ message }) => message),
      // The page shows the diagnoses separately, so the hint must not repeat them.
      failure: explainFailures({ ...one, diagnoses: [] }),
      main: one.main ? printable(one.main) : undefined,
      compileError,
      attempts: pack(attempts),
    };
  };
  const data: PageData = {
    isSingleReplay: false,
    strict: options.strict,
    caveats: [...listCaveats(report), ...(isClass || report.student ? warnOfPartialTestSet(report) : [])],
    gates: (options.gates ?? []).map((gate) => ({
      passed: gate.violations.length === 0,
      words: summariseGate(gate, isClass),
    })),
    tests: pageTests(tests, options),
    submissions: submissionsOf(report).map(pageSubmission),
    class: isClass ? pageClass(report, testNames, personOf) : undefined,
    comparison: comparison && pageComparison(comparison, isClass),
  };
  return assemble(isClass ? 'Ranking' : personOf(report).name, data, options.assets);
}

/** `caveats` are what a reader must know before trusting the score. */
export function formatReplayPage(
  test: ReferencedPark,
  outputName: string,
  result: TestReport,
  output: OutputPreview,
  options: PageOptions,
  caveats: readonly string[] = [],
): string {
  const only: PageSubmission = {
    key: outputName,
    name: printable(outputName),
    ...totalScores([result]),
    notes: [],
    diagnoses: [],
    compileError: null,
    attempts: pack([{ test: 0, result, output }]),
  };
  const { strict, assets } = options;
  const tests = pageTests([test], options);
  return assemble(only.name, { isSingleReplay: true, strict, caveats, gates: [], tests, submissions: [only] }, assets);
}
