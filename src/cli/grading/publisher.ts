import { appendFileSync, statSync } from 'node:fs';
import type { Graded } from '../../grade/grade-on-tests.js';
import { findCertificate } from '../../jury/references/proof-files.js';
import { BlackoutError } from '../../problem/error.js';
import { isValid } from '../../problem/score.js';
import { plural } from '../../problem/text.js';
import { checkDestinations, refuseInputs, reportsAskedFor } from '../../publish/destinations.js';
import { performWrites, type PlannedWrite } from '../../publish/planned-writes.js';
import { FORMATS, type FormatInput } from '../../report/formats.js';
import { escapeWorkflowCommands, summaryBytesAvailable } from '../../report/ci/github-runner.js';
import { batchLines } from '../../report/terminal/ranking.js';
import { comparisonLines } from '../../report/terminal/comparison-lines.js';
import { gradeLines } from '../../report/terminal/grade-table.js';
import { paragraphs } from '../../report/terminal/table.js';
import { formatJsonByLine } from '../../report/json.js';
import { gateLines } from '../../report/wording-gates.js';
import { requireComparable } from '../../results/compare.js';
import { isFaultOfJudge, evaluateGates, type GateOptions, type GateResults } from '../../results/gates.js';
import { readReport } from '../../results/load.js';
import { isBatch, skippedOf, wasInterrupted, type Report } from '../../results/reports.js';
import { withFileError, describeError } from '../../system/system-error.js';
import { packagePath } from '../../system/package.js';
import { findTarget } from '../../system/write/write-target.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags/flags.js';
import type { Terminal } from '../terminal.js';

export interface RunFiles {
  /** The files and folders that the run reads, beyond those that its flags name. No output may replace them. */
  readonly inputs?: readonly string[];
  /** Writes beyond the usual report formats. A write that has a format's flag replaces that format. */
  readonly outputs?: readonly PlannedWrite[];
}

/** Lays out a report for a person, given its comparison with the baseline, and how many lines will follow it. */
type Describe = (changes: readonly string[], linesAfter: number) => string[];

function readGateOptions({ 'min-score': minScore, baseline: path, tolerance, sanitize }: Flags): GateOptions {
  if (tolerance !== undefined && path === undefined) throw new BlackoutError('--tolerance goes with --baseline');
  if (sanitize && (minScore !== undefined || path !== undefined))
    throw new BlackoutError('a score with --sanitize does not count, so it cannot pass --min-score or --baseline');
  return { minScore, tolerance, baseline: path === undefined ? undefined : { path, report: readReport(path) } };
}

function exitCodeOf({ report, gates }: GateResults): number {
  const violations = gates.flatMap((gate) => gate.violations);
  if (violations.some(isFaultOfJudge)) return EXIT.judgeAtFault;
  const failed = !isBatch(report) && report.tests.some(({ verdict }) => !isValid(verdict));
  return failed || violations.length > 0 ? EXIT.submissionAtFault : EXIT.judged;
}

/** Runs every step, even if others fail, and returns the error messages. */
async function collectFaults(steps: readonly (() => unknown)[]): Promise<string[]> {
  const faults: string[] = [];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      faults.push(describeError(error));
    }
  }
  return faults;
}

/** Sends one run's report wherever the flags ask, and works out the exit code. */
export class Publisher {
  private readonly flags: Flags;
  private readonly terminal: Terminal;
  private readonly gateOptions: GateOptions;
  private readonly outputs: readonly PlannedWrite[];

  /** Throws if a destination or the baseline is unusable, so create the publisher before grading. */
  constructor(flags: Flags, terminal: Terminal, { inputs = [], outputs = [] }: RunFiles = {}) {
    if (flags['decimal-comma'] && flags.csv === undefined) throw new BlackoutError('--decimal-comma goes with --csv');
    this.flags = flags;
    this.terminal = terminal;
    this.outputs = [...this.formats().filter(({ flag }) => !outputs.some((one) => one.flag === flag)), ...outputs];
    checkDestinations(flags, inputs, this.outputs);
    this.gateOptions = readGateOptions(flags);
  }

  /** Throws if an output would replace one of `inputs`. Use it for inputs found during the run, such as headers. */
  protect(inputs: readonly string[]): void {
    refuseInputs(this.flags, inputs, this.outputs);
  }

  /** Throws if the baseline is not comparable. Call it as soon as the test set is known, not after a long run. */
  checkBaseline(batch: boolean, fingerprint: string): void {
    if (this.gateOptions.baseline) requireComparable(this.gateOptions.baseline, batch, fingerprint);
  }

  /** Tries every destination, even if others fail, and returns the exit code. */
  async publish({ report, tests, previews }: Graded<Report>, describe?: Describe): Promise<number> {
    const { flags, terminal } = this;
    const run: FormatInput = {
      ...evaluateGates(report, this.gateOptions),
      tests,
      outputOf: (submission, test) => previews.get(submission)?.get(test),
      findCertificate,
      assets: packagePath('dist'),
      hideReference: flags['hide-reference'] ?? false,
      strict: report.settings.strict,
      decimalComma: flags['decimal-comma'] ?? false,
    };
    const faults = await collectFaults([() => this.print(run, describe)]);
    const ungraded = skippedOf(report).filter(({ cause }) => cause === 'judge');
    if (ungraded.length > 0)
      faults.push(
        `${plural(ungraded.length, 'submission')} could not be graded here; the first: ${ungraded[0].reason}`,
      );
    const code = exitCodeOf(run);
    const forGithub = terminal.onGithub ? [() => this.annotate(run), () => this.summarise(run)] : [];
    const { saved, faults: writeFaults } = await performWrites(this.outputs, run, {
      hasFailed: faults.length > 0 || code === EXIT.judgeAtFault,
      notify: (text) => terminal.notice(text),
      runRemainingSteps: () => collectFaults([...forGithub, () => terminal.flushStdout()]),
    });
    if (terminal.stdout.isTTY && saved.length > 0) terminal.notice(`wrote ${saved.join(', ')}`);
    faults.unshift(...writeFaults);
    for (const fault of faults) terminal.error(fault);
    if (wasInterrupted(report)) return EXIT.interrupted;
    return faults.length > 0 ? EXIT.judgeAtFault : code;
  }

  private formats(): PlannedWrite[] {
    return reportsAskedFor(this.flags).map(({ flag, path }) => ({
      flag,
      path,
      write: async (run, to, save) => {
        const text = await FORMATS[flag](run);
        const logged =
          this.terminal.onGithub && withFileError(`write ${to}`, () => findTarget(to)).kind === 'descriptor';
        save(to, logged ? escapeWorkflowCommands(text) : text);
        return [];
      },
    }));
  }

  private print({ report, comparison, gates }: GateResults, describe: Describe | undefined): void {
    const { flags, terminal } = this;
    const { paint } = terminal;
    const batch = isBatch(report);
    const changes = comparison ? comparisonLines(paint, comparison, flags.baseline ?? '', batch) : [];
    // A gate that passes is silent, except with --tolerance, which may have let worse tests pass.
    const gateNotices = gates
      .filter((gate) => gate.violations.length > 0 || (gate.name === 'baseline' && gate.tolerance !== undefined))
      // A failed gate comes last, where a reader of the log looks first.
      .toSorted((a, b) => a.violations.length - b.violations.length)
      .flatMap((gate) => gateLines(gate, batch));
    if (flags.json) {
      // With --watch, each report is one line, so that a consumer can split the reports at line breaks.
      terminal.printJson({ ...report, comparison }, flags.watch ? JSON.stringify : formatJsonByLine);
      if (comparison) terminal.printToStderr(changes);
    } else if (describe) terminal.print(describe(changes, gateNotices.length + Math.min(this.outputs.length, 1)));
    else terminal.print(batch ? batchLines(paint, report, changes) : paragraphs(gradeLines(paint, report), changes));
    for (const line of gateNotices) terminal.notice(line);
  }

  private async annotate(results: GateResults): Promise<void> {
    const { annotationLines } = await import('../../report/ci/github-annotations.js');
    // GitHub's runner reads commands from both streams, and with --json, stdout must hold only JSON.
    const stream = this.flags.json ? this.terminal.stderr : this.terminal.stdout;
    for (const line of annotationLines(results, this.terminal.env.GITHUB_WORKSPACE)) stream.write(`${line}\n`);
  }

  private async summarise(results: GateResults): Promise<void> {
    const summary = this.terminal.env.GITHUB_STEP_SUMMARY;
    if (!summary) return;
    const { formatMarkdown } = await import('../../report/ci/markdown.js');
    withFileError(`write the job summary ${summary}`, () => {
      const text = formatMarkdown(
        results,
        summaryBytesAvailable(statSync(summary, { throwIfNoEntry: false })?.size ?? 0),
      );
      if (text) appendFileSync(summary, `${text}\n`);
      else this.terminal.notice('the job summary is full, so this report is not in it');
    });
  }
}
