import { sep } from 'node:path';
import { compareNames } from '../../system/file-names.js';
import { noteOnFiles } from '../refusal.js';

/** In order of preference. */
const EXTENSIONS = ['.out', '.txt', '.ans'];

export interface OutputMatch {
  /** By test name, the file that answers it. */
  readonly outputs: Map<string, string>;
  /** Files that lost to another for the same test. */
  readonly doubled: string[];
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

/** Groups the files that are named after tests by the folder, `''` or `'a/b/'`, in which their names start. */
export function matchOutputs(files: readonly string[], tests: TestNames): Map<string, OutputMatch> {
  const matches = new Map<string, OutputMatch>();
  for (const file of files) {
    if (!looksLikeOutput(file)) continue;
    let start = 0;
    let test = tests.find(file.slice(0, -4));
    while (test === undefined && (start = file.indexOf('/', start) + 1) > 0) test = tests.find(file.slice(start, -4));
    if (test === undefined) continue;

    const folder = file.slice(0, start);
    const match = matches.get(folder) ?? { outputs: new Map<string, string>(), doubled: [] };
    matches.set(folder, match);
    const rival = match.outputs.get(test);
    const wins = rival === undefined || (preference(file) - preference(rival) || compareNames(file, rival)) < 0;
    if (wins) match.outputs.set(test, file);
    if (rival !== undefined) match.doubled.push(wins ? rival : file);
  }
  return matches;
}

/** Whether a file is named as some test's output. Such a file is only ever read, whatever it holds. */
export function isNamedAfterTest(path: string, tests: TestNames): boolean {
  return matchOutputs([path.replaceAll(sep, '/')], tests).size > 0;
}

/** Remarks on the files that lie beside some outputs. */
export function noteUnused({ outputs, doubled }: OutputMatch, files: readonly string[]): string[] {
  const known = new Set([...outputs.values(), ...doubled]);
  // Inputs and the stderr that --keep saves often lie there, and need no remark.
  const strays = files.filter((file) => !known.has(file) && !/\.(in|err)$/i.test(file));
  return [
    ...noteOnFiles('matches no test', strays.filter(looksLikeOutput)),
    ...noteOnFiles('not used, as another file answers the same test', doubled),
    ...noteOnFiles(
      'not used',
      strays.filter((file) => !looksLikeOutput(file)),
    ),
  ];
}
