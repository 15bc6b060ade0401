// A journal is lines of JSON: a heading with the coach's picks, then one for each submission as it is finished. A run only adds to it, or
// replaces it whole, so a kill can tear nothing but the last line. docs/reports.md describes the format.
import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import * as v from 'valibot';
import type { StoredPick } from '../../intake/class/picks.js';
import { BlackoutError } from '../../problem/error.js';
import { isCrash, isValid, type ProgramScore } from '../../problem/score.js';
import type { OutputPreview } from '../../results/output-preview.js';
import { withFileError, describeError } from '../../system/system-error.js';
import { sha256 } from '../../system/hash.js';
import type { Observer } from '../../system/progress.js';
import { readStart } from '../../system/read.js';
import { saveFile } from '../../system/write/write.js';
import type { GradingResult } from '../grade-on-tests.js';

/** All that reports and pages need of one finished submission. */
export interface JournalEntry {
  readonly findings: GradingResult;
  /** By test. */
  readonly shown: readonly OutputPreview[];
  readonly likeness: string | null;
  readonly programs?: readonly ProgramScore[];
  readonly doubt?: string;
}

interface JournalLine {
  readonly submission: string;
  readonly key: string;
  /** Of `finished`, as JSON. */
  readonly sha256: string;
  readonly finished: JournalEntry;
}

interface Heading {
  readonly format: 'blackout-journal';
  /** It is 2 if there are picks, since an earlier release would drop them without a word. */
  readonly formatVersion: 1 | 2;
  /** The path of a file on the disk counts from the journal's folder. */
  readonly picks?: readonly StoredPick[];
}

const FIRST_HEADING = JSON.stringify({ format: 'blackout-journal', formatVersion: 1 } satisfies Heading);
const PICKS = v.array(
  v.object({
    student: v.object({ name: v.string(), id: v.nullable(v.string()) }),
    file: v.string(),
    isOnDisk: v.boolean(),
    hash: v.nullable(v.string()),
  }),
);
/** Enough to go back to a submission's or a setting's last few versions. */
const LINES_FOR_EACH = 4;
/** Node can hold no longer text. */
const MAX_MB = 500;

function parsed<Shape>(line: string): Partial<Shape> {
  try {
    return (JSON.parse(line) as Partial<Shape> | null) ?? {};
  } catch {
    return {};
  }
}

function readPicks(path: string, heading: string): readonly StoredPick[] {
  if (FIRST_HEADING.startsWith(heading)) return [];
  const { format, formatVersion, picks = [] } = parsed<Heading>(heading);
  if (format === 'blackout-journal' && formatVersion !== 1 && formatVersion !== 2)
    throw new BlackoutError(`${path} has format version ${formatVersion}; upgrade blackout-judge to read it`);
  if (format === 'blackout-journal' && v.is(PICKS, picks)) return picks;
  throw new BlackoutError(
    `the first line of the journal ${path} is damaged; delete the file, and give your picks again`,
  );
}

/** The file's text; empty if there is none. A foreign file is refused by its start, however large it is. */
function readJournal(path: string): string {
  const stats = withFileError(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats) return '';
  if (!stats.isFile()) throw new BlackoutError(`cannot use ${path} as a journal: it is not a file`);
  const start = readStart(path).toString();
  if (!FIRST_HEADING.startsWith(start) && !/^\{\s*"format":\s*"blackout-journal"/.test(start))
    throw new BlackoutError(`${path} is not a journal; give --journal a file of its own`);
  if (stats.size > MAX_MB * 2 ** 20)
    throw new BlackoutError(`the journal ${path} is larger than ${MAX_MB} MB; delete it, and everyone is graded again`);
  return withFileError(`read ${path}`, () => readFileSync(path, 'utf8'));
}

/** A missing package or a full disk can break a program, and no key shows when that is mended. */
function isCacheable({ findings: { results }, doubt }: JournalEntry): boolean {
  const verdicts = results.flatMap((result) => result?.verdict ?? []);
  return !doubt && (verdicts.some(isValid) || !verdicts.some(isCrash));
}

function rebase(pick: StoredPick, from: string, to: string): StoredPick {
  return pick.isOnDisk ? { ...pick, file: relative(to, resolve(from, pick.file)) || '.' } : pick;
}

export class Journal {
  private readonly path: string;
  private readonly observer: Observer;
  /** By key, newest first. */
  private readonly lines: Map<string, string> = new Map();
  private storedPicks: readonly StoredPick[];
  private isTorn: boolean = false;

  /** Opens the file or starts it, so that one which cannot be used is found before the work. */
  constructor(path: string, observer: Observer) {
    this.observer = observer;
    this.path = path;
    const text = readJournal(path);
    this.storedPicks = readPicks(path, text.split('\n', 1)[0]);
    const counts = new Map<string | undefined, number>();
    for (const line of text.split('\n').slice(1).toReversed()) {
      const { submission, key, sha256: checksum, finished } = parsed<JournalLine>(line);
      if (!key || !finished || this.lines.has(key) || sha256(JSON.stringify(finished)) !== checksum) continue;
      const count = (counts.get(submission) ?? 0) + 1;
      counts.set(submission, count);
      if (count <= LINES_FOR_EACH) this.lines.set(key, line);
    }
    const kept = this.format();
    if (kept === text) this.append('');
    else saveFile(path, kept);
  }

  get hadResults(): boolean {
    return this.lines.size > 0;
  }

  get picks(): StoredPick[] {
    return this.storedPicks.map((pick) => rebase(pick, dirname(this.path), '.'));
  }

  /** Call it before any result is recorded. */
  savePicks(picks: readonly StoredPick[]): void {
    const rebased = picks.map((pick) => rebase(pick, '.', dirname(this.path)));
    if (JSON.stringify(rebased) === JSON.stringify(this.storedPicks)) return;
    this.storedPicks = rebased;
    saveFile(this.path, this.format());
  }

  find(key: string): JournalEntry | undefined {
    const line = this.lines.get(key);
    return line === undefined ? undefined : parsed<JournalLine>(line).finished;
  }

  /** A result that cannot be recorded is still a result. */
  record(submission: string, key: string, finished: JournalEntry): void {
    if (!isCacheable(finished)) return;
    const line: JournalLine = { submission, key, sha256: sha256(JSON.stringify(finished)), finished };
    try {
      this.append(`${JSON.stringify(line)}\n`);
    } catch (error) {
      this.observer.onNotice?.(`${describeError(error)}; ${submission} will be graded again next time`);
    }
  }

  private format(): string {
    const picks = this.storedPicks;
    const heading =
      picks.length > 0
        ? JSON.stringify({ format: 'blackout-journal', formatVersion: 2, picks } satisfies Heading)
        : FIRST_HEADING;
    return `${[heading, ...[...this.lines.values()].toReversed()].join('\n')}\n`;
  }

  private append(text: string): void {
    withFileError(`write the journal ${this.path}`, () => {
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
