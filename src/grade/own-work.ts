import { chooseWork } from '../intake/submission/choose.js';
import { NotGradable } from '../intake/refusal.js';
import type { SubmissionReader } from '../intake/submission/reader.js';
import type { Work } from '../intake/submission/work.js';
import type { Test } from '../jury/test-set.js';
import { BlackoutError } from '../problem/error.js';
import type { SubmissionSource } from './options.js';
import type { RunSetup } from './run-setup.js';
import { makeTrial } from './trial.js';

/** Chooses and copies what the user wrote or trusts. Its notes say all that a coach would be told. */
export async function readOwnWork(
  source: SubmissionSource,
  reader: SubmissionReader,
  setup: RunSetup,
  loadTests: () => readonly Test[],
): Promise<Work> {
  if (typeof source !== 'string')
    return { kind: 'program', program: source, main: null, originals: [], sources: [], notes: [] };
  try {
    const submission = await reader.read(source, { isOwn: true });
    const { work, notes, doubt } = await chooseWork(submission, makeTrial(setup, loadTests, setup.sandboxed));
    // The notes already name what could not be run.
    return { ...work, notes: doubt && submission.unrunnable.length === 0 ? [...notes, doubt] : notes };
  } catch (error) {
    if (!(error instanceof NotGradable)) throw error;
    const advice =
      error.candidates.length > 1 ? '. Name the file to grade; or if this is a whole class, use "blackout batch"' : '';
    throw new BlackoutError(`cannot grade ${source}: ${error.message}${advice}`);
  }
}
