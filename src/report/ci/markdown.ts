import { formatScore, isValid } from '../../problem/score.js';
import type { GateResults } from '../../results/gates.js';
import { isBatch, ranksOf, type BatchReport, type GradeReport, type TestReport } from '../../results/reports.js';
import { listToCheck } from '../../results/to-check.js';
import { formatBlocks, list, escapeMarkdown, quotation, tableHead, tableRow, type Block } from './markdown-blocks.js';
import { describeChanges, gateLines, summariseComparison } from '../wording-gates.js';
import {
  listCaveats,
  describeToCheckEntry,
  formatMemory,
  formatPoints,
  formatTime,
  formatTotal,
  hardestTests,
  labelResult,
  oneLine,
  summariseFailures,
  VERDICT_MARKS,
} from '../wording.js';

const MAX_STDERR_TAILS = 3;

function testRow(test: TestReport): string {
  const { name, score, message } = test;
  const mark = labelResult(test);
  return tableRow([name, mark, `${formatScore(score)}%`, formatTime(test), formatMemory(test), oneLine(message)]);
}

function testTable(tests: readonly TestReport[]): Block {
  const sortKey = ({ verdict, score }: TestReport): number => (isValid(verdict) ? score : -1);
  return {
    head: `### Tests\n\n${tableHead(['Test', 'Verdict', 'Score', 'Time', 'Memory', 'Message'], 'llrrrl')}`,
    rows: tests.map(testRow),
    rowsByImportance: tests.toSorted((a, b) => sortKey(a) - sortKey(b)).map(testRow),
  };
}

/** Quotes the first 3 distinct stderr tails of the failed tests. */
function stderrBlocks(tests: readonly TestReport[]): Block[] {
  const tails = new Map<string, string>();
  for (const { name, verdict, message, stderr } of tests) {
    // In a report of the first release, stderr is in the message.
    const tail = stderr ?? (message.includes('\n') ? message : '');
    if (tail && !isValid(verdict) && !tails.has(tail)) tails.set(tail, name);
  }
  return [...tails].slice(0, MAX_STDERR_TAILS).map(([tail, name]) => quotation(`The end of stderr on ${name}`, tail));
}

function gradeBlocks({ compileError, diagnoses = [], subtasks, tests, notes }: GradeReport): Block[] {
  if (compileError !== null) return [quotation('compile-error on every test', compileError), ...list('Notes', notes)];
  const subtaskRows = subtasks.map((one) => tableRow([String(one.subtask), `${formatPoints(one)} / ${one.maxPoints}`]));
  return [
    ...list(
      'Likely mistakes',
      diagnoses.map(({ message }) => message),
    ),
    ...(subtaskRows.length > 0
      ? [{ head: `### Subtasks\n\n${tableHead(['Subtask', 'Points'], 'lr')}`, rows: subtaskRows }]
      : []),
    ...stderrBlocks(tests),
    ...list('Notes', notes),
    testTable(tests),
  ];
}

function batchBlocks(report: BatchReport, afterGates: boolean): Block[] {
  const { submissions, duplicates = [] } = report;
  const toCheck = list('To check', listToCheck(report).map(describeToCheckEntry));
  const ranks = ranksOf(submissions);
  const subtasks = submissions[0]?.subtasks.map(({ subtask }) => `Subtask ${subtask}`) ?? [];
  const head = tableHead(
    ['Rank', 'Submission', ...subtasks, `Total / ${submissions[0]?.maxPoints}`, 'Failures'],
    `rl${'r'.repeat(subtasks.length)}rl`,
  );
  const rows = submissions.map((one, at) =>
    tableRow([
      String(ranks[at]),
      one.submission,
      ...one.subtasks.map(formatPoints),
      formatPoints(one),
      summariseFailures(one),
    ]),
  );
  const linesPerSubmission = (read: (one: GradeReport) => readonly string[]): string[] =>
    submissions.flatMap((one) => read(one).map((text) => `${one.submission}: ${text}`));
  return [
    ...toCheck,
    ...(afterGates || toCheck.length > 0 ? [{ head: '### Scores' }] : []),
    rows.length > 0 ? { head, rows } : { head: 'Nothing was graded.' },
    ...list(
      'Alike',
      duplicates.map((group) => `${group.submissions.join(', ')}: ${group.reason}`),
    ),
    ...list(
      'Likely mistakes',
      linesPerSubmission(({ diagnoses = [] }) => diagnoses.map(({ message }) => message)),
    ),
    ...list(
      'Hardest tests',
      hardestTests(submissions).map(({ name, meanScore }) => `${name}: mean ${formatScore(meanScore)}%`),
    ),
    ...list(
      'Notes',
      linesPerSubmission(({ notes }) => notes),
    ),
  ];
}

function gateBlocks({ report, comparison, gates }: GateResults): Block[] {
  const batch = isBatch(report);
  const verdicts = gates.flatMap((gate) =>
    gateLines(gate, batch).map(
      (line) => `${VERDICT_MARKS[gate.violations.length > 0 ? 'failed' : 'accepted']} ${line}`,
    ),
  );
  if (!comparison) return list('Gates', verdicts);
  return [
    ...list('Gates', verdicts),
    ...list('Against the baseline', summariseComparison(comparison, batch)),
    ...list('Tests that got worse', describeChanges(comparison, 'worse', batch)),
    ...list('Tests that got better', describeChanges(comparison, 'better', batch)),
  ];
}

/** Formats a report with the most important sections first. See `formatBlocks` for `maxBytes`. */
export function formatMarkdown(results: GateResults, maxBytes: number = Infinity): string {
  const { report } = results;
  const title = isBatch(report) ? 'Ranking' : `${escapeMarkdown(report.submission)}: ${formatTotal(report)}`;
  const blocks = [
    { head: `## ${title}` },
    ...listCaveats(report).map((caveat) => ({ head: `**${caveat}**` })),
    ...gateBlocks(results),
    ...(isBatch(report) ? batchBlocks(report, results.gates.length > 0) : gradeBlocks(report)),
  ];
  return formatBlocks(blocks, maxBytes);
}
