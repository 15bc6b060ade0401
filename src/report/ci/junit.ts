import { isValid } from '../../problem/score.js';
import { isFaultOfJudge, type Gate, type GateResults } from '../../results/gates.js';
import {
  isBatch,
  skippedOf,
  submissionsOf,
  type GradeReport,
  type Skipped,
  type TestReport,
  wasInterrupted,
} from '../../results/reports.js';
import { escapeMarkup } from '../markup.js';
import { describeViolation, describeGate, summariseComparison, summariseGate } from '../wording-gates.js';
import { listCaveats, fullMessage, oneLine } from '../wording.js';

interface JunitCase {
  readonly name: string;
  readonly seconds?: number;
  readonly outcome: 'passed' | 'failure' | 'error' | 'skipped';
  readonly type: string;
  readonly message: string;
  /** The element's text. The default is `message`. */
  readonly details?: string;
}

interface Suite {
  readonly name: string;
  readonly cases: readonly JunitCase[];
  /** Lines about the suite as a whole. */
  readonly systemOut?: readonly string[];
}

const INTERRUPTED: JunitCase = {
  name: 'the run',
  outcome: 'error',
  type: 'incomplete',
  message: 'incomplete: it was interrupted',
};

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join('');
}

function counts(cases: readonly JunitCase[]): Record<string, string | number> {
  const count = (wanted: JunitCase['outcome']): number => cases.filter(({ outcome }) => outcome === wanted).length;
  const time = cases.reduce((sum, { seconds = 0 }) => sum + seconds, 0).toFixed(3);
  return { tests: cases.length, failures: count('failure'), errors: count('error'), skipped: count('skipped'), time };
}

function formatCase(
  classname: string,
  { name, seconds = 0, outcome, type, message, details = message }: JunitCase,
): string {
  const element = outcome === 'passed' ? 'system-out' : outcome;
  const outcomeAttributes =
    outcome === 'passed' ? '' : attributes({ message: oneLine(message), ...(outcome === 'skipped' ? {} : { type }) });
  return `    <testcase${attributes({ name, classname, time: seconds.toFixed(3) })}><${element}${outcomeAttributes}>${escapeMarkup(details)}</${element}></testcase>`;
}

/** A valid plan passes, as it does for the exit code. */
function caseOfTest(test: TestReport): JunitCase {
  const { name, timeMs, verdict, message } = test;
  const outcome = isValid(verdict) ? 'passed' : 'failure';
  return { name, seconds: (timeMs ?? 0) / 1000, outcome, type: verdict, message, details: fullMessage(test) };
}

function caseOfSkipped({ path, reason, cause }: Skipped): JunitCase {
  return { name: path, outcome: cause === 'judge' ? 'error' : 'skipped', type: 'not-graded', message: reason };
}

function caseOfGate(gate: Gate, { report, comparison }: GateResults): JunitCase {
  const { name, violations } = gate;
  const batch = isBatch(report);
  const message = summariseGate(gate, batch);
  const details = [
    ...(violations.length > 0 ? violations.map((violation) => describeViolation(violation, batch)) : [message]),
    ...(name === 'baseline' && comparison ? summariseComparison(comparison, batch) : []),
  ];
  const outcome = violations.length === 0 ? 'passed' : violations.some(isFaultOfJudge) ? 'error' : 'failure';
  return { name: describeGate(gate), outcome, type: name, message, details: details.join('\n') };
}

function suiteOf({ submission, tests, compileError, diagnoses = [], notes }: GradeReport, caveats: string[]): Suite {
  const systemOut = [
    ...caveats,
    ...(compileError ? [compileError] : []),
    ...diagnoses.map(({ message }) => message),
    ...notes,
  ];
  return { name: submission, cases: tests.map(caseOfTest), systemOut };
}

/** Jenkins reads a classname as package.Class, split at its last dot, and joins the suites that share one. */
function classnamesOf(suites: readonly Suite[]): string[] {
  const taken = new Set<string>();
  return suites.map(({ name }) => {
    const plain = name.replace(/^\.[/\\]/, '').replaceAll('.', '_');
    let unique = plain;
    for (let number = 2; taken.has(unique); number++) unique = `${plain} (${number})`;
    taken.add(unique);
    return `blackout.${unique}`;
  });
}

export function formatJunit(results: GateResults): string {
  const { report, gates } = results;
  const others: Suite[] = [
    {
      name: 'not graded',
      cases: [...skippedOf(report).map(caseOfSkipped), ...(wasInterrupted(report) ? [INTERRUPTED] : [])],
    },
    { name: 'gates', cases: gates.map((gate) => caseOfGate(gate, results)) },
  ];
  const suites = [
    ...submissionsOf(report).map((one) => suiteOf(one, listCaveats(report))),
    ...others.filter(({ cases }) => cases.length > 0),
  ];
  // The schema of Jenkins's xUnit plugin allows no `skipped` on <testsuites>.
  const { skipped: _skipped, ...totals } = counts(suites.flatMap(({ cases }) => cases));
  const classnames = classnamesOf(suites);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'blackout', ...totals })}>`,
    ...suites.flatMap(({ name, cases, systemOut = [] }, at) => [
      `  <testsuite${attributes({ name, ...counts(cases) })}>`,
      ...cases.map((one) => formatCase(classnames[at], one)),
      ...(systemOut.length > 0 ? [`    <system-out>${escapeMarkup(systemOut.join('\n'))}</system-out>`] : []),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
