import type { SubmissionSource } from '../../grade/options.js';
import { waitForChange, readChangeStamp } from '../../grade/file-changes.js';
import { SubmissionReader } from '../../intake/submission/reader.js';
import { BlackoutError } from '../../problem/error.js';
import type { GradeReport } from '../../results/reports.js';
import { loadLanguages } from '../../run/languages/languages.js';
import { SystemError } from '../../system/system-error.js';
import type { Flags } from '../flags/flags.js';
import { canCompare, gradeOnce } from './grade-once.js';
import { listOutputPaths } from '../flags/flag-options.js';
import type { Terminal } from '../terminal.js';

export async function watch(source: SubmissionSource, flags: Flags, terminal: Terminal): Promise<never> {
  const languages = loadLanguages(flags.languages);
  const reader = new SubmissionReader({
    languages,
    sandboxed: false,
    testFolder: flags.tests,
    outputPaths: listOutputPaths(flags),
  });
  const stamp = (): string | undefined => readChangeStamp(source, reader);
  if (stamp() === '[]' && typeof source !== 'string')
    throw new BlackoutError('--watch has nothing to watch: the command names no file');
  let lastCompiled: GradeReport | undefined;
  for (let isFirst = true; ; isFirst = false) {
    // The stamp is taken before the run, so that a save during the run is not missed.
    const gradedStamp = stamp();
    try {
      if (!flags.json) terminal.replaceScreenWhenReady();
      const { report } = await gradeOnce(source, flags, terminal, lastCompiled);
      if (canCompare(report)) lastCompiled = report;
    } catch (error) {
      if (isFirst || !(error instanceof BlackoutError || error instanceof SystemError)) throw error;
      terminal.error(error.message);
    }
    if (!terminal.interrupted) terminal.notice('watching for changes; Ctrl-C stops');
    await waitForChange(stamp, gradedStamp, terminal.catchInterrupts());
  }
}
