// A journal is lines of JSON: a heading, then one for each submission as it is finished. A run only adds to it, or
// replaces it whole, so a kill can tear nothing but the last line. docs/reports.md describes the format.
import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { BlackoutError } from '../../problem/error.js';
import { isCrash, isValid } from '../../problem/score.js';
import type { ShownOutput } from '../../results/shown-output.js';
import { attempt, causeOf } from '../../system/system-error.js';
import { sha256 } from '../../system/hash.js';
import type { Observer } from '../../system/progress.js';
import { readStart } from '../../system/read.js';
import { saveFile } from '../../system/write/write.js';
import type { Findings } from '../findings.js';

/** All that reports and pages need of one finished submission. */
export interface Finished {
  readonly findings: Findings;
  /** By test. */
  readonly shown: readonly ShownOutput[];
  readonly likeness: string | null;
  readonly doubt?: string;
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
/** Enough to go back to a submission's or a setting's last few versions. */
const LINES_FOR_EACH = 4;
/** Node can hold no longer text. */
const LARGEST_MB = 500;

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

/** The file's text; empty if there is none. A foreign file is refused by its start, however large it is. */
function readJournal(path: string): string {
  const stats = attempt(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats) return '';
  if (!stats.isFile()) throw new BlackoutError(`cannot use ${path} as a journal: it is not a file`);
  const start = readStart(path).toString();
  if (!HEADING.startsWith(start)) requireHeading(path, start.split('\n')[0]);
  if (stats.size > LARGEST_MB * 2 ** 20)
    throw new BlackoutError(
      `the journal ${path} is larger than ${LARGEST_MB} MB; delete it, and everyone is graded again`,
    );
  return attempt(`read ${path}`, () => readFileSync(path, 'utf8'));
}

/** A missing package or a full disk can break a program, or decide a trial, and no key shows when that is mended. */
function willHold({ findings: { results }, doubt }: Finished): boolean {
  const verdicts = results.flatMap((result) => result?.verdict ?? []);
  return !doubt && (verdicts.some(isValid) || !verdicts.some(isCrash));
}

export class Journal {
  private readonly path: string;
  private readonly observer: Observer;
  /** By key, newest first. */
  private readonly lines: Map<string, string> = new Map();
  private isTorn: boolean = false;

  /** Opens the file or starts it, so that one which cannot be used is found before the work. */
  constructor(path: string, observer: Observer) {
    this.observer = observer;
    this.path = path;
    const text = readJournal(path);
    const counts = new Map<string | undefined, number>();
    for (const line of text.split('\n').slice(1).toReversed()) {
      const { submission, key, sha256: checksum, finished } = parsed<JournalLine>(line);
      if (!key || !finished || this.lines.has(key) || sha256(JSON.stringify(finished)) !== checksum) continue;
      const count = (counts.get(submission) ?? 0) + 1;
      counts.set(submission, count);
      if (count <= LINES_FOR_EACH) this.lines.set(key, line);
    }
    const kept = `${[HEADING, ...[...this.lines.values()].toReversed()].join('\n')}\n`;
    if (kept === text) this.append('');
    else saveFile(path, kept);
  }

  find(key: string): Finished | undefined {
    const line = this.lines.get(key);
    return line === undefined ? undefined : parsed<JournalLine>(line).finished;
  }

  /** A result that cannot be recorded is still a result. */
  record(submission: string, key: string, finished: Finished): void {
    if (!willHold(finished)) return;
    const line: JournalLine = { submission, key, sha256: sha256(JSON.stringify(finished)), finished };
    try {
      this.append(`${JSON.stringify(line)}\n`);
    } catch (error) {
      this.observer.onNotice?.(`${causeOf(error)}; ${submission} will be graded again next time`);
    }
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
