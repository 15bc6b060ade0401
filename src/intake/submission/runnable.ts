// Refuses a submission in which nothing can be run, and says why.
import { basename } from 'node:path';
import { languageOf, type Language } from '../../run/languages/languages.js';
import { NotGradable } from '../refusal.js';
import { listPrograms, nameCandidates } from './choice-wording.js';
import { executableKind, findForeignSystem } from './executables.js';
import { isNamedAfterTest, looksLikeOutput, type TestNames } from './outputs.js';
import { findUnusable, type UnusableFile } from './unusable.js';

export function refuseUnusable(unusable: readonly UnusableFile[], prefix: string): NotGradable {
  return new NotGradable(
    `nothing in it can be run: ${nameCandidates(unusable)}`,
    listPrograms({ prefix }, undefined, [], unusable),
  );
}

/** Throws unless a single file is a source in a known language, or an executable for this machine. */
export function requireRunnable(
  path: string,
  isOwn: boolean,
  languages: readonly Language[],
  testNames: TestNames,
): void {
  if (languageOf(languages, path)) return;
  const isOutput = isNamedAfterTest(path, testNames);
  const kind = isOutput ? undefined : executableKind(path);
  const builtFor = kind === 'binary' ? findForeignSystem(path) : undefined;
  if (kind && !builtFor) return;
  const advice = isOwn && looksLikeOutput(path) ? '; to judge one output, use "blackout check"' : '';
  const what = isOutput
    ? "it is named as a test's output, so it is never run"
    : 'it is not a source file of a known language, an executable or a zip';
  const unusable = findUnusable(basename(path), languages, builtFor);
  throw unusable ? refuseUnusable([unusable], '') : new NotGradable(what + advice);
}
