import { appendFileSync, existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFile } from '../system/remove.js';
import type { TestOutcome } from '../grade/grade-on-tests.js';
import { withFileError } from '../system/system-error.js';
import { sha256 } from '../system/hash.js';
import { listFiles } from '../system/listing.js';
import { refuseToReplace, requireWritableFolder, saveFile } from '../system/write/write.js';
import { KEEP_MARKER, KEPT_FILE } from './judge-files.js';

/** The first line of the marker file. Each later line has the SHA-256 and the name of a file that --keep wrote. */
const MARKER_HEADER = 'blackout grade --keep wrote these files (format 2):\n';

const namesFor = (test: string): [output: string, stderr: string] => [`${test}.out`, `${test}.err`];
const readFile = (path: string): Buffer => withFileError(`read ${path}`, () => readFileSync(path));
const lineFor = (name: string, content: Uint8Array): string => `${sha256(content)} ${JSON.stringify(name)}`;

/** Saves a run's outputs in a folder, and replaces only what an earlier --keep left there. */
export class KeepFolder {
  private readonly folder: string;
  private readonly marker: string;
  /** The files of an earlier run that this run has not yet replaced. */
  private readonly stale: Set<string>;

  constructor(folder: string, tests: readonly { readonly name: string }[], force: boolean) {
    requireWritableFolder(folder);
    this.folder = folder;
    this.marker = join(folder, KEEP_MARKER);
    const listed = existsSync(this.marker) ? readFile(this.marker).toString() : undefined;
    const isFirstFormat = listed !== undefined && !listed.includes(MARKER_HEADER);
    const lines = new Set(listed?.split('\n'));
    const describe = (name: string): string => lineFor(name, readFile(join(folder, name)));
    const wasSavedByKeep = (name: string): boolean => {
      const path = join(folder, name);
      if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return false;
      // A marker in format 1 lists no files, but that format always saved a program's stderr beside its output.
      return isFirstFormat ? existsSync(path.replace(/\.out$/, '.err')) : lines.has(describe(name));
    };
    const names = tests.flatMap(({ name }) => namesFor(name));
    this.stale = new Set(names.filter(wasSavedByKeep));
    if (!force) refuseToReplace(names.filter((name) => !this.stale.has(name)).map((name) => join(folder, name)));
    if (listed?.includes(MARKER_HEADER)) return;
    const present = isFirstFormat ? listFiles(folder, () => false).files : [];
    const inherited = present.filter((name) => KEPT_FILE.test(name) && wasSavedByKeep(name));
    saveFile(this.marker, MARKER_HEADER + inherited.map((name) => `${describe(name)}\n`).join(''));
  }

  /** Saves a test's output and stderr, if it has any. */
  keep({ test, output, stderr, outputPath }: TestOutcome): void {
    if (!stderr && outputPath === undefined) return;
    const [outputName, stderrName] = namesFor(test.name);
    this.save(outputName, output);
    if (stderr) this.save(stderrName, stderr);
  }

  /** Removes the earlier run's remaining files, which would otherwise pass for this run's, as after a compile error. */
  finish(): void {
    for (const name of this.stale)
      withFileError(`remove ${join(this.folder, name)}`, () => removeFile(join(this.folder, name)));
  }

  private save(name: string, content: Uint8Array): void {
    // The file is listed before it is saved, so that a kill between the two steps leaves no unlisted file.
    withFileError(`write ${this.marker}`, () => appendFileSync(this.marker, `${lineFor(name, content)}\n`));
    saveFile(join(this.folder, name), content);
    this.stale.delete(name);
  }
}
