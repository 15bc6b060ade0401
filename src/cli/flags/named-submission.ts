import { readdirSync } from 'node:fs';
import type { SubmissionSource } from '../../grade/options.js';
import { BlackoutError } from '../../problem/error.js';
import { languageOf, loadLanguages } from '../../run/languages/languages.js';
import type { Flags } from './flags.js';

/**
 * Returns the submission that the command line names. The default is the current folder, but only if it has a source
 * file or src/, because a score of 0 for the wrong folder would mislead.
 */
export function findSubmission(path: string | undefined, flags: Flags): SubmissionSource {
  if (path !== undefined && flags.cmd !== undefined) throw new BlackoutError('give a submission or --cmd, not both');
  if (flags.cmd !== undefined) return { command: flags.cmd };
  if (path !== undefined) return path;
  const languages = loadLanguages(flags.languages);
  if (readdirSync('.').some((name) => name === 'src' || languageOf(languages, name))) return '.';
  throw new BlackoutError('there is no source file in this folder; give a submission, or start with "blackout init"');
}
