// A journal is lines of JSON: a heading, then one for each submission as it is finished. It is only ever added to,
// so a kill can tear nothing but the last line. docs/reports.md describes the format.
import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import type { Work } from '../intake/submission/reader.js';
import type { ReadyTest } from '../jury/reference.js';
import { readLimited } from '../jury/test-files.js';
import { BlackoutError } from '../problem/error.js';
import type { ShownOutput } from '../results/shown-output.js';
import { toolsOf } from '../run/program.js';
import { attempt } from '../system/error.js';
import { sha256 } from '../system/hash.js';
import { packagePath } from '../system/package.js';
import { readJson } from '../system/read.js';
import type { Findings, Grader } from './grader.js';

/** All that reports and pages need of one finished submission. */
export interface Finished {
  readonly findings: Findings;
  /** By test. */
  readonly shown: readonly ShownOutput[];
  /** Remarks on its plans. */
  readonly notes: readonly string[];
}

interface JournalLine {
  readonly submission: string;
  readonly key: string;
  /** Of `finished`, as JSON. */
  readonly sha256: string;
  readonly finished: Finished;
}

const FORMAT_VERSION = 1;
const HEADING = JSON.stringify({ format: 'blackout-journal', formatVersion: FORMAT_VERSION });

function parsed<Shape>(line: string): Partial<Shape> {
  try {
    return (JSON.parse(line) as Partial<Shape> | null) ?? {};
  } catch {
    return {};
  }
}

function requireHeading(path: string, line: string): void {
  const { format, formatVersion } = parsed<{ format: string; formatVersion: number }>(line);
  if (format !== 'blackout-journal')
    throw new BlackoutError(`${path} is not a journal; give --journal a file of its own`);
  if (formatVersion !== FORMAT_VERSION)
    throw new BlackoutError(`${path} has format version ${formatVersion}; upgrade blackout-judge to read it`);
}

export class Journal {
  private readonly path: string;
  private readonly lines: Map<string, string> = new Map();
  private isTorn: boolean;

  /** Opens the file or starts it, so that one which cannot be used is found before the work. */
  constructor(path: string) {
    this.path = path;
    const stats = attempt(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }));
    if (stats && !stats.isFile()) throw new BlackoutError(`cannot use ${path} as a journal: it is not a file`);
    const text = stats ? attempt(`read ${path}`, () => readFileSync(path, 'utf8')) : '';
    const isNew = HEADING.startsWith(text);
    const [heading, ...lines] = text.split('\n');
    if (!isNew) requireHeading(path, heading);
    for (const line of lines) {
      const { key, sha256: checksum, finished } = parsed<JournalLine>(line);
      if (key && finished && sha256(JSON.stringify(finished)) === checksum) this.lines.set(key, line);
    }
    this.isTorn = !isNew && !text.endsWith('\n');
    this.append(isNew ? `${HEADING.slice(text.length)}\n` : '');
  }

  find(key: string): Finished | undefined {
    const line = this.lines.get(key);
    return line === undefined ? undefined : parsed<JournalLine>(line).finished;
  }

  record(submission: string, key: string, finished: Finished): void {
    const line: JournalLine = { submission, key, sha256: sha256(JSON.stringify(finished)), finished };
    this.append(`${JSON.stringify(line)}\n`);
  }

  private append(text: string): void {
    attempt(`write the journal ${this.path}`, () => {
      mkdirSync(dirname(this.path), { recursive: true });
      const file = openSync(this.path, 'a');
      const start = this.isTorn ? '\n' : '';
      try {
        this.isTorn = true;
        writeFileSync(file, start + text);
        this.isTorn = false;
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
    });
  }
}

/** Gives the key of a submission, which changes with anything that its results could change with. */
export function keyMaker(
  { settings, setup }: Grader,
  tests: readonly ReadyTest[],
): (name: string, work: Work) => string {
  const { version } = readJson(packagePath('package.json')) as { version: string };
  const run = sha256(
    JSON.stringify([
      version,
      settings,
      setup.sandboxed,
      tests.map(({ name, input, reference }) => [name, input, reference]),
    ]),
  );
  const identityOf = (work: Work): unknown => {
    if (!('program' in work))
      return [...work.outputs]
        .map(([test, file]) => [test, file, sha256(readLimited(work.folder + sep + file))])
        .toSorted();
    const { program } = work;
    return 'main' in program
      ? [program.hash, relative(program.top, program.main), toolsOf(program, setup.languages)]
      : program;
  };
  return (name, work) => sha256(JSON.stringify([run, name, identityOf(work)]));
}
