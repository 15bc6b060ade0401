import { realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BlackoutError } from '../problem/error.js';
import { causeOf } from '../system/error.js';
import type { MayUse } from '../run/imports.js';
import { languageOf, type Language } from '../run/languages.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import { isWithin } from '../system/paths.js';
import { packagePath } from '../system/package.js';
import type { ProgramSource } from '../run/program.js';
import { findCandidates, looksExecutable } from './candidates.js';
import { attempt } from '../system/error.js';
import { compareNames, listFiles } from '../system/listing.js';
import { looksLikeOutput, matchOutputs, TestNames } from './outputs.js';
import type { ZipLimits } from '../system/zip.js';

/** What there is to grade. */
export type Work =
  | { readonly program: ProgramSource; readonly notes: readonly string[] }
  | { readonly folder: string; readonly outputs: ReadonlyMap<string, string>; readonly notes: readonly string[] };

/** As much of a test set as it takes to tell outputs, and the set itself, from other files. */
interface KnownTests {
  readonly folder: string;
  readonly tests: readonly { readonly name: string; readonly subtask: number | null }[];
}

/** A path that holds no submission, or more than one. */
export class NotGradable extends BlackoutError {
  readonly ambiguous: boolean;

  constructor(reason: string, ambiguous: boolean = false) {
    super(reason);
    this.ambiguous = ambiguous;
  }
}

const SUBMISSION_ZIP: ZipLimits = { bytes: 64 * 2 ** 20, entries: 10_000 };
const DEEPEST_ZIP = 2;
const NAMED_IN_A_NOTE = 8;

export function isZip(path: string): boolean {
  return /\.zip$/i.test(path);
}

function listed(names: readonly string[]): string {
  const more = names.length > NAMED_IN_A_NOTE ? ` and ${names.length - NAMED_IN_A_NOTE} more` : '';
  return names.toSorted(compareNames).slice(0, NAMED_IN_A_NOTE).join(', ') + more;
}

function note(what: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`${what}: ${listed(names)}`] : [];
}

/** Works out what files, folders and zips hold. Close it to remove what it unpacked. */
export class SubmissionReader {
  readonly testNames: TestNames;
  private readonly languages: readonly Language[];
  private readonly testSet: KnownTests | undefined;
  private readonly temporary: string[] = [];

  constructor(languages: readonly Language[], testSet?: KnownTests, testNames?: TestNames) {
    this.languages = languages;
    this.testSet = testSet;
    this.testNames = testNames ?? new TestNames(testSet?.tests.map(({ name }) => name) ?? []);
  }

  /** With `trusted`, a lone source file may use the files beside it; in a batch those are other people's. */
  async read(path: string, trusted: boolean, zipsAround: number = 0): Promise<Work> {
    const stats = attempt(`read ${path}`, () => statSync(path));
    if (stats.isDirectory()) return this.readFolder(realpathSync(path), [], trusted, zipsAround);
    if (!stats.isFile()) throw new NotGradable('it is neither a file nor a folder');
    if (isZip(path)) {
      if (zipsAround === DEEPEST_ZIP) throw new NotGradable('it has too many zips inside zips');
      const { folder, links } = await this.unpack(path, SUBMISSION_ZIP);
      return this.readFolder(folder, links, trusted, zipsAround + 1);
    }
    if (!languageOf(this.languages, path) && !attempt(`read ${path}`, () => looksExecutable(path))) {
      const advice = trusted && looksLikeOutput(path) ? '; to judge one output, use "blackout check"' : '';
      throw new NotGradable(`it is not a source file of a known language, an executable or a zip${advice}`);
    }
    const file = realpathSync(path);
    return { program: { file: path, mayUse: this.guard(file, trusted ? dirname(file) : file) }, notes: [] };
  }

  async unpack(path: string, limits: ZipLimits): Promise<{ folder: string; links: string[] }> {
    const folder = this.newFolder();
    const { unzip } = await import('../system/zip.js');
    try {
      return { folder, links: await unzip(path, folder, limits) };
    } catch (error) {
      removeTemporaryFolder(folder);
      throw new NotGradable(`the zip is refused: ${causeOf(error)}`);
    }
  }

  /** A reader like this one, which can be closed by itself. */
  sibling(): SubmissionReader {
    return new SubmissionReader(this.languages, this.testSet, this.testNames);
  }

  newFolder(): string {
    const folder = createTemporaryFolder();
    this.temporary.push(folder);
    return folder;
  }

  close(): void {
    this.temporary.splice(0).forEach(removeTemporaryFolder);
  }

  /** Which files a sandboxed program may import: those of its own folder, and never an answer. */
  private guard(program: string, folder: string): MayUse {
    // The bundled solutions are built on the judge's own source.
    const reach = isWithin(realpathSync(packagePath('solutions')), program) ? realpathSync(packagePath()) : folder;
    return (path) => isWithin(reach, path) && !/\.ans$/i.test(path);
  }

  private async readFolder(
    folder: string,
    links: readonly string[],
    trusted: boolean,
    zipsAround: number,
  ): Promise<Work> {
    const { files, refused } = listFiles(folder, (target) => isWithin(folder, target));
    const ignored = note('not read, being links out of the submission or not regular files', [...links, ...refused]);
    const matches = matchOutputs(files, this.testNames);
    const used = new Set<string>();
    for (const { outputs } of matches.values()) for (const file of outputs.values()) used.add(file);
    const others = files.filter((file) => !used.has(file));
    const { programs, imported } = findCandidates(folder, others, this.languages, (path) => isWithin(folder, path));
    const zips = others.filter(isZip);

    // A program often comes with its output for the sample, which is worth nothing.
    const samples = this.testSet?.tests.some(({ subtask }) => subtask !== null)
      ? this.testSet.tests.filter(({ subtask }) => subtask === null)
      : [];
    const outputFolders = [...matches].filter(([, { outputs }]) => {
      return programs.length === 0 || outputs.size > samples.filter(({ name }) => outputs.has(name)).length;
    });
    const candidates = [...programs, ...outputFolders.map(([prefix]) => `the outputs in ${prefix || './'}`)];
    if (candidates.length > 1 || (candidates.length === 0 && zips.length > 1)) {
      throw new NotGradable(
        `it holds several candidates (${listed([...candidates, ...zips])}); leave only the one to grade`,
        true,
      );
    }

    if (programs.length === 1) {
      const file = join(folder, programs[0]);
      const unused = files.filter((other) => other !== programs[0] && !imported.has(join(folder, other)));
      return { program: { file, mayUse: this.guard(file, folder) }, notes: [...ignored, ...note('not used', unused)] };
    }
    if (outputFolders.length === 1) {
      const [[, { outputs, doubled }]] = outputFolders;
      // Inputs and the stderr that --keep saves often lie beside outputs, and need no remark.
      const strays = others.filter((file) => !doubled.includes(file) && !/\.(in|err)$/i.test(file));
      const notes = [
        ...ignored,
        ...note('matches no test', strays.filter(looksLikeOutput)),
        ...note('not used, as another file answers the same test', doubled),
        ...note(
          'not used',
          strays.filter((file) => !looksLikeOutput(file)),
        ),
      ];
      return { folder, outputs, notes };
    }
    if (zips.length === 1) {
      const inner = await this.read(join(folder, zips[0]), false, zipsAround);
      return {
        ...inner,
        notes: [
          ...ignored,
          ...note(
            'not used',
            files.filter((file) => file !== zips[0]),
          ),
          ...inner.notes,
        ],
      };
    }
    // Misnamed outputs, or the user's own folder with none in it yet: every test is missing.
    const misnamed = files.filter((file) => /\.(out|ans)$/i.test(file));
    if (this.testSet && (misnamed.length > 0 || (trusted && files.length === 0)))
      return { folder, outputs: new Map(), notes: [...ignored, ...note('matches no test', files)] };
    const example = this.testSet
      ? `, and no output named after a test (such as ${this.testSet.tests[0].name}.out)`
      : '';
    throw new NotGradable([`it holds no program${example}`, ...note('it has', files), ...ignored].join('; '));
  }
}
