import { isBatch, submissionsOf, type Report, type Skipped, type TestReport } from '../results/reports.js';
import { isValid } from '../problem/score.js';
import { escapeMarkup } from './markup.js';
import { firstLine } from './wording.js';

interface Case {
  readonly name: string;
  readonly seconds: number;
  readonly outcome: 'passed' | 'failure' | 'error' | 'skipped';
  readonly type: string;
  readonly message: string;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join('');
}

function counts(cases: readonly Case[]): Record<string, string | number> {
  const count = (wanted: Case['outcome']): number => cases.filter(({ outcome }) => outcome === wanted).length;
  const time = cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return { tests: cases.length, failures: count('failure'), errors: count('error'), skipped: count('skipped'), time };
}

function formatCase(classname: string, { name, seconds, outcome, type, message }: Case): string {
  const detail = outcome === 'passed' ? 'system-out' : outcome;
  const about =
    outcome === 'passed' ? '' : attributes({ message: firstLine(message), ...(outcome === 'skipped' ? {} : { type }) });
  return `    <testcase${attributes({ name, classname, time: seconds.toFixed(3) })}><${detail}${about}>${escapeMarkup(message)}</${detail}></testcase>`;
}

/** A valid plan passes, as it does for the exit code. */
function caseOfTest({ name, timeMs, verdict, message }: TestReport): Case {
  return {
    name,
    seconds: (timeMs ?? 0) / 1000,
    outcome: isValid(verdict) ? 'passed' : 'failure',
    type: verdict,
    message,
  };
}

function caseOfSkipped({ path, reason, cause }: Skipped): Case {
  return {
    name: path,
    seconds: 0,
    outcome: cause === 'judge' ? 'error' : 'skipped',
    type: 'not-graded',
    message: reason,
  };
}

export function formatJunit(report: Report): string {
  const ungraded = isBatch(report) ? report.skipped.map(caseOfSkipped) : [];
  if (report.incomplete)
    ungraded.push({
      name: 'the run',
      seconds: 0,
      outcome: 'error',
      type: 'incomplete',
      message: 'incomplete: it was interrupted',
    });
  const suites = submissionsOf(report).map(({ submission, tests }) => ({
    name: submission,
    cases: tests.map(caseOfTest),
  }));
  if (ungraded.length > 0) suites.push({ name: 'not graded', cases: ungraded });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'blackout', ...counts(suites.flatMap(({ cases }) => cases)) })}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite${attributes({ name, ...counts(cases) })}>`,
      ...cases.map((one) => formatCase(name, one)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
