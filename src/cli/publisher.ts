import { appendFileSync } from 'node:fs';
import { compareReports, requireComparable, type Comparison } from '../results/compare.js';
import { attempt } from '../system/error.js';
import { saveFile } from '../system/write.js';
import type { Evidence } from '../grade/grader.js';
import type { ReadyTest } from '../jury/reference.js';
import type { NamedReport } from '../results/reports.js';
import { isBatch, submissionsOf, type Report } from '../results/reports.js';
import { readReport } from '../results/load.js';
import { BlackoutError } from '../problem/error.js';
import { formatScore, isValid, reaches } from '../problem/score.js';
import { plural, printable } from '../problem/text.js';
import { formatCsv } from '../report/csv.js';
import { annotationLines } from '../report/github.js';
import { formatReportPage } from '../report/html.js';
import { formatJunit } from '../report/junit.js';
import { formatMarkdown } from '../report/markdown.js';
import type { ShownOutput } from '../results/shown-output.js';
import { batchLines } from '../report/terminal/batch.js';
import { comparisonLines } from '../report/terminal/comparison.js';
import { gradeLines } from '../report/terminal/grade.js';
import { packagePath } from '../system/package.js';
import { EXIT } from './command.js';
import { checkDestinations } from './destinations.js';
import type { Flags } from './flags.js';
import type { Terminal } from './terminal.js';

/** Sends one run's report wherever the flags ask, and works out the exit code. */
export class Publisher {
  private readonly flags: Flags;
  private readonly terminal: Terminal;
  private readonly baseline: NamedReport | undefined;
  private readonly outputs: Map<string, ShownOutput> = new Map();

  constructor(flags: Flags, terminal: Terminal) {
    checkDestinations(flags);
    this.flags = flags;
    this.terminal = terminal;
    this.baseline =
      flags.baseline === undefined ? undefined : { path: flags.baseline, report: readReport(flags.baseline) };
  }

  /** Refuses an unfit baseline. Call it as soon as the test set is known, rather than after a long run. */
  expect(batch: boolean, fingerprint: string): void {
    if (this.baseline) requireComparable(this.baseline, batch, fingerprint);
  }

  /** Keeps what the page needs of an output. */
  collect({ submission, test, shown }: Pick<Evidence, 'submission' | 'test' | 'shown'>): void {
    if (this.flags.html) this.outputs.set(`${submission}\0${test.name}`, shown());
  }

  publish(report: Report, tests: readonly ReadyTest[] = []): number {
    const { flags, terminal, baseline } = this;
    const { paint } = terminal;
    const comparison = baseline && compareReports(baseline.report, report);
    const changes = comparison ? comparisonLines(paint, comparison, baseline.path, isBatch(report)) : [];
    if (flags.json) {
      terminal.printJson(comparison ? { ...report, comparison } : report);
      if (comparison) terminal.aside(changes);
    } else
      terminal.print([
        ...(isBatch(report) ? batchLines(paint, report) : gradeLines(paint, report)),
        ...(comparison ? ['', ...changes] : []),
      ]);

    const shortfalls = this.shortfalls(report);
    for (const shortfall of shortfalls) terminal.notice(shortfall);
    this.writeFiles(report, tests, comparison);
    if (terminal.onGithub) this.tellGithub(report, shortfalls, comparison);
    if (report.incomplete) return EXIT.interrupted;

    const ungraded = isBatch(report) ? report.skipped.filter(({ cause }) => cause === 'judge') : [];
    if (ungraded.length > 0)
      throw new BlackoutError(
        `${plural(ungraded.length, 'submission')} could not be graded here; the first: ${ungraded[0].reason}`,
      );
    if (comparison?.compared === 0 && !report.shard)
      throw new BlackoutError(`${baseline?.path} has no result in common with this run`);
    const failed = !isBatch(report) && report.tests.some(({ verdict }) => !isValid(verdict));
    return failed || shortfalls.length > 0 || comparison?.worse.length ? EXIT.submissionAtFault : EXIT.judged;
  }

  private shortfalls(report: Report): string[] {
    const least = this.flags['min-score'] ?? 0;
    const short = submissionsOf(report).filter(({ score, tests }) => tests.length > 0 && !reaches(score, least));
    return short.map(
      ({ submission, score }) =>
        `${printable(submission)} scores ${formatScore(score, least)}, below --min-score ${least}`,
    );
  }

  private writeFiles(report: Report, tests: readonly ReadyTest[], comparison: Comparison | undefined): void {
    const { csv, junit, markdown, html, strict = false, 'hide-reference': hideReference = false } = this.flags;
    if (csv) saveFile(csv, formatCsv(report));
    if (junit) saveFile(junit, formatJunit(report));
    if (markdown) saveFile(markdown, formatMarkdown(report, comparison));
    const outputOf = (submission: string, test: string): ShownOutput | undefined =>
      this.outputs.get(`${submission}\0${test}`);
    if (html)
      saveFile(html, formatReportPage(report, tests, outputOf, { assets: packagePath('dist'), hideReference, strict }));
  }

  private tellGithub(report: Report, shortfalls: readonly string[], comparison: Comparison | undefined): void {
    // The runner reads commands from both streams, and with --json stdout must stay JSON.
    const stream = this.flags.json ? process.stderr : process.stdout;
    for (const line of annotationLines(report, shortfalls, comparison)) stream.write(`${line}\n`);
    const summary = process.env.GITHUB_STEP_SUMMARY;
    if (summary)
      attempt(`write the job summary ${summary}`, () =>
        appendFileSync(summary, `${formatMarkdown(report, comparison)}\n`),
      );
  }
}
