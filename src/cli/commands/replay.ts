import { checkFiles, type Checked } from '../../grade/check.js';
import { displayName } from '../../system/read.js';
import { saveFile } from '../../system/write.js';
import { testReportOf } from '../../results/reports.js';
import { BlackoutError } from '../../problem/error.js';
import type { Plan } from '../../problem/park.js';
import { countRexes } from '../../problem/text.js';
import { timelineOf } from '../../problem/timeline.js';
import { formatReplayPage } from '../../report/html.js';
import { checkLines } from '../../report/terminal/check.js';
import { frameLines, legendLines } from '../../report/terminal/replay.js';
import { packagePath } from '../../system/package.js';
import { EXIT, type Command } from '../command.js';
import { checkDestinations } from '../destinations.js';
import type { Flags } from '../flags.js';
import { optionsOf } from '../options.js';
import { stepThrough, type Reel } from '../stepper.js';
import type { Terminal } from '../terminal.js';

const MOST_PRINTED_SQUARES = 20_000_000;

async function show({ park, reference }: Checked, plan: Plan, flags: Flags, terminal: Terminal): Promise<void> {
  const { paint } = terminal;
  const onlyRex = flags.rex === undefined ? undefined : flags.rex - 1;
  if (flags.hour === undefined && process.stdin.isTTY && process.stdout.isTTY) {
    const reel = (title: string, drops: Plan): Reel => ({
      title,
      timeline: (rex) => timelineOf(park, drops, rex, drops !== plan),
    });
    return stepThrough(
      paint,
      [reel('this plan', plan), ...(flags['hide-reference'] ? [] : [reel('the reference', reference.drops)])],
      onlyRex,
    );
  }
  const timeline = timelineOf(park, plan, onlyRex);
  const hours =
    flags.hour === undefined ? Array.from({ length: timeline.lastHour + 1 }, (_, hour) => hour) : [flags.hour];
  if (hours.length * park.obstacles.length > MOST_PRINTED_SQUARES) {
    throw new BlackoutError(
      `${hours.length} frames of this park are too many to print; choose one with --hour, or use --html`,
    );
  }
  for (const hour of hours) terminal.print([...frameLines(paint, timeline, hour), '']);
  terminal.print([...legendLines(paint), '']);
}

export const command: Command = {
  operands: '<input> <output> [answer]',
  summary: 'Show a plan hour by hour',
  flags: ['hour', 'rex', 'html', 'hide-reference', 'strict', 'force'],
  examples: [
    ['park.in plan.out', 'Step through the hours with the arrow keys'],
    ['park.in plan.out --hour 3 --rex 2', 'Print one hour of one T-Rex'],
    ['park.in plan.out --html replay.html', 'Write a page that shows the reference beside the plan'],
  ],
  async run([input, output, answer], flags, terminal) {
    checkDestinations(flags);
    const checked = await checkFiles(input, output, { ...optionsOf(flags, terminal.observer(false)), answer });
    const { report, park, reference, plan, shown } = checked;
    if ((flags.rex ?? 0) > park.rexes.length)
      throw new BlackoutError(`there is no T-Rex ${flags.rex}: the park has ${countRexes(park.rexes.length)}`);
    if (flags.html) {
      const { strict = false, 'hide-reference': hideReference = false } = flags;
      const name = displayName(input);
      const result = testReportOf(name, null, report, report.optimal);
      const options = { assets: packagePath('dist'), hideReference, strict };
      saveFile(flags.html, formatReplayPage({ name, park, reference }, displayName(output), result, shown, options));
    }
    if (plan && (!flags.html || flags.hour !== undefined)) await show(checked, plan, flags, terminal);
    terminal.print(checkLines(terminal.paint, report, shown.excerpt));
    return plan ? EXIT.judged : EXIT.submissionAtFault;
  },
};
