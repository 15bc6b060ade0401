import { checkFiles, buildCheckReport, type OneTest } from '../../grade/check.js';
import type { TestOutcome } from '../../grade/grade-on-tests.js';
import { gradeOwnSubmission, readOwnSubmission } from '../../grade/own-submission.js';
import { isProgramPath, runOne } from '../../grade/run-one.js';
import { withSession } from '../../grade/session.js';
import type { Judged } from '../../grade/verdicts.js';
import { findCertificate } from '../../jury/references/proof-files.js';
import { BlackoutError } from '../../problem/error.js';
import type { Plan } from '../../problem/park.js';
import { countRexes, printable } from '../../problem/text.js';
import { buildTimeline } from '../../problem/simulate/timeline.js';
import { checkDestinations } from '../../publish/destinations.js';
import { formatReplayPage } from '../../report/html/html.js';
import { checkLines, failureLines, compileErrorLines, stderrLines } from '../../report/terminal/check-lines.js';
import { frameLines, legendLines } from '../../report/terminal/frames.js';
import { SANITIZED_CAVEAT } from '../../report/wording.js';
import { previewOutput } from '../../results/output-preview.js';
import { loadLanguages } from '../../run/languages/languages.js';
import { packagePath } from '../../system/package.js';
import { displayName } from '../../system/read.js';
import { saveFile } from '../../system/write/write.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags/flags.js';
import { readSessionOptions } from '../flags/flag-options.js';
import { chooseTestToReplay } from '../grading/next-step.js';
import { stepThrough, type ReplayTrack } from '../stepper.js';
import type { Terminal } from '../terminal.js';

const MAX_PRINTED_SQUARES = 20_000_000;

async function show({ park, reference }: OneTest, plan: Plan, flags: Flags, terminal: Terminal): Promise<void> {
  const { paint } = terminal;
  const onlyRex = flags.rex === undefined ? undefined : flags.rex - 1;
  if (flags.hour === undefined && terminal.stdout.isTTY && terminal.stdin.isTTY) {
    const track = (title: string, drops: Plan): ReplayTrack => ({
      title,
      timeline: (rex) => buildTimeline(park, drops, rex, drops !== plan),
    });
    return stepThrough(
      terminal,
      [track('this plan', plan), ...(flags['hide-reference'] ? [] : [track('the reference', reference.drops)])],
      onlyRex,
    );
  }
  const timeline = buildTimeline(park, plan, onlyRex);
  const hours =
    flags.hour === undefined ? Array.from({ length: timeline.lastHour + 1 }, (_, hour) => hour) : [flags.hour];
  if (hours.length * park.obstacles.length > MAX_PRINTED_SQUARES) {
    throw new BlackoutError(
      `${hours.length} frames of this park are too many to print; choose one with --hour, or use --html`,
    );
  }
  for (const hour of hours) terminal.print([...frameLines(paint, timeline, hour), '']);
  terminal.print([...legendLines(paint), '']);
}

interface Replayed {
  readonly test: OneTest;
  readonly judged: Judged;
  readonly compileError?: string;
}

function judge(
  [input, output, answer]: readonly string[],
  isProgram: boolean,
  flags: Flags,
  terminal: Terminal,
): Promise<Replayed> {
  const options = { ...readSessionOptions(flags, terminal.observer(isProgram)), answer };
  if (isProgram) return withSession(options, (session) => runOne(session, input, output, options));
  if (flags.sanitize) throw new BlackoutError(`--sanitize needs a program, and ${output} is not one`);
  return checkFiles(input, output, options);
}

/** Grades a program, and returns the test that `grade` would suggest, or the first test if none lost points. */
function judgeSuggestedTest(program: string, flags: Flags, terminal: Terminal): Promise<Replayed> {
  return withSession(readSessionOptions(flags, terminal.observer()), async (session) => {
    let suggested: TestOutcome | undefined;
    let first: TestOutcome | undefined;
    const { report } = await gradeOwnSubmission(
      session,
      program,
      await readOwnSubmission(session, program),
      (outcome) => {
        suggested = chooseTestToReplay(suggested, outcome);
        if (outcome.test.name === session.selected[0].name) first = outcome;
      },
    );
    session.observer.signal?.throwIfAborted();
    const judged = suggested ?? first;
    if (!judged) throw new BlackoutError('there is no test to replay');
    for (const note of report.notes) terminal.notice(note);
    const { test } = judged;
    const why = suggested ? 'the one that "blackout grade" suggests' : 'as no plan falls short';
    if (report.compileError === null) terminal.print([`Showing test ${printable(test.name)}, ${why}.`]);
    return { test, judged, compileError: report.compileError ?? undefined };
  });
}

export const command: Command = {
  operands: '<input> [output] [answer]',
  summary: 'Show a plan, or what a program prints, hour by hour',
  flags: [
    'hour',
    'rex',
    'html',
    'hide-reference',
    'strict',
    'tests',
    'time-limit',
    'memory-limit',
    'sandbox',
    'languages',
    'sanitize',
    'force',
  ],
  examples: [
    ['main.cpp', 'Grade a program, and show the test that has most to teach'],
    ['s1-02 main.cpp', 'Run a program on a bundled test, and step through its plan with the arrow keys'],
    ['park.in plan.out --hour 3 --rex 2', 'Print one hour of one T-Rex'],
    ['park.in plan.out --html replay.html', 'Write a page that shows the reference beside the plan'],
  ],
  async run([first, second, ...answer], flags, terminal) {
    const { paint } = terminal;
    const languages = loadLanguages(flags.languages);
    const isAlone = second === undefined;
    const isFirstProgram = isProgramPath(first, second ?? '', languages, flags.tests);
    if (isAlone && !isFirstProgram)
      throw new BlackoutError(`replay needs a program, or a test and an output; ${first} is not a program`);
    const isSecondProgram = !isAlone && isProgramPath(second, first, languages, flags.tests);
    // A program may also be named before its test.
    const [input, output] = isFirstProgram && !isSecondProgram ? [second, first] : [first, second];
    const files = isAlone ? [output] : [input, output, ...answer];
    checkDestinations(flags, files);
    const { test, judged, compileError } = await (isAlone
      ? judgeSuggestedTest(output, flags, terminal)
      : judge(files, isFirstProgram || isSecondProgram, flags, terminal));
    const { result, assessed } = judged;
    if ((flags.rex ?? 0) > test.park.rexes.length)
      throw new BlackoutError(`there is no T-Rex ${flags.rex}: the park has ${countRexes(test.park.rexes.length)}`);
    const preview = previewOutput(judged.output, assessed);
    const caveats = flags.sanitize ? [SANITIZED_CAVEAT] : [];
    if (flags.html) {
      const { strict = false, 'hide-reference': hideReference = false } = flags;
      const options = { assets: packagePath('dist'), hideReference, strict, findCertificate };
      saveFile(flags.html, formatReplayPage(test, displayName(output), result, preview, options, caveats));
    }
    const plan = assessed?.plan;
    if (plan && (!flags.html || flags.hour !== undefined)) await show(test, plan, flags, terminal);
    if (compileError !== undefined) terminal.print(compileErrorLines(paint, compileError));
    else if (!assessed) terminal.print(failureLines(paint, result));
    else
      terminal.print([
        ...stderrLines(paint, result.stderr),
        ...checkLines(paint, buildCheckReport(test, { ...judged, assessed }, 0), preview.excerpt),
      ]);
    for (const caveat of caveats) terminal.print([paint.yellow(caveat)]);
    return plan ? EXIT.judged : EXIT.submissionAtFault;
  },
};
