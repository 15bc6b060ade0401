import { sep } from 'node:path';
import { compareNames } from '../../system/file-names.js';
import { noteOnFiles } from '../refusal.js';

/** The extensions of output files, in order of preference. */
const EXTENSIONS = ['.out', '.txt', '.ans'];

export interface OutputMatch {
  /** The output file for each test, by test name. */
  readonly outputs: Map<string, string>;
  /** The files that are not used, because another file for the same test is preferred. */
  readonly duplicates: string[];
}

/** Finds the test that a name stands for, in any letter case. An exact match wins. */
export class TestNames {
  private readonly names: Map<string, string>;

  constructor(names: readonly string[]) {
    const loose = names.map((name): [string, string] => [name.normalize().toLowerCase(), name]);
    this.names = new Map([...loose, ...names.map((name): [string, string] => [name, name])]);
  }

  find(name: string): string | undefined {
    return this.names.get(name) ?? this.names.get(name.normalize().toLowerCase());
  }
}

function preference(file: string): number {
  return EXTENSIONS.indexOf(file.slice(-4).toLowerCase());
}

export function looksLikeOutput(file: string): boolean {
  return preference(file) >= 0;
}

/** Finds the files that are named after tests, and groups them by the path before the name: `''` or `'a/b/'`. */
export function matchOutputs(files: readonly string[], tests: TestNames): Map<string, OutputMatch> {
  const matches = new Map<string, OutputMatch>();
  for (const file of files) {
    if (!looksLikeOutput(file)) continue;
    let start = 0;
    let test = tests.find(file.slice(0, -4));
    while (test === undefined && (start = file.indexOf('/', start) + 1) > 0) test = tests.find(file.slice(start, -4));
    if (test === undefined) continue;

    const folder = file.slice(0, start);
    const match = matches.get(folder) ?? { outputs: new Map<string, string>(), duplicates: [] };
    matches.set(folder, match);
    const previous = match.outputs.get(test);
    const wins =
      previous === undefined || (preference(file) - preference(previous) || compareNames(file, previous)) < 0;
    if (wins) match.outputs.set(test, file);
    if (previous !== undefined) match.duplicates.push(wins ? previous : file);
  }
  return matches;
}

/** Whether a file is named as some test's output. Such a file is never run, whatever it holds. */
export function isNamedAfterTest(path: string, tests: TestNames): boolean {
  return matchOutputs([path.replaceAll(sep, '/')], tests).size > 0;
}

/** Returns notes on the files beside the outputs that were not used. */
export function noteUnused({ outputs, duplicates }: OutputMatch, files: readonly string[]): string[] {
  const known = new Set([...outputs.values(), ...duplicates]);
  // Inputs, and the stderr files that --keep saves, often lie beside outputs and need no note.
  const unmatched = files.filter((file) => !known.has(file) && !/\.(in|err)$/i.test(file));
  return [
    ...noteOnFiles('matches no test', unmatched.filter(looksLikeOutput)),
    ...noteOnFiles('not used, as another file answers the same test', duplicates),
    ...noteOnFiles(
      'not used',
      unmatched.filter((file) => !looksLikeOutput(file)),
    ),
  ];
}
