// A journal is JSON Lines: a header with the coach's picks, then a line for each finished submission. A run only
// appends to the file or replaces it whole, so a kill can damage only the last line. docs/reports.md has the format.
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
  /** The preview of each output, in the order of the tests. */
  readonly shown: readonly OutputPreview[];
  /** The program's `sourceFingerprint`, or null for outputs. */
  readonly likeness: string | null;
  readonly programs?: readonly ProgramScore[];
  readonly doubt?: string;
}

interface JournalLine {
  readonly submission: string;
  readonly key: string;
  /** The checksum of `finished`, as JSON. */
  readonly sha256: string;
  readonly finished: JournalEntry;
}

interface JournalHeader {
  readonly format: 'blackout-journal';
  /** The version is 2 if there are picks, because a release that knows only version 1 would silently drop them. */
  readonly formatVersion: 1 | 2;
  /** The stored picks. The path of a file on the coach's disk is relative to the journal's folder. */
  readonly picks?: readonly StoredPick[];
}

const VERSION_1_HEADER = JSON.stringify({ format: 'blackout-journal', formatVersion: 1 } satisfies JournalHeader);
const PICKS_SCHEMA = v.array(
  v.object({
    student: v.object({ name: v.string(), id: v.nullable(v.string()) }),
    file: v.string(),
    isOnDisk: v.boolean(),
    hash: v.nullable(v.string()),
  }),
);
/** Older lines are kept, so that going back to a recent version of a submission or a setting needs no new run. */
const MAX_LINES_PER_SUBMISSION = 4;
/** A Node string cannot be much longer than this. */
const MAX_JOURNAL_MB = 500;

function parseLine<Shape>(line: string): Partial<Shape> {
  try {
    return (JSON.parse(line) as Partial<Shape> | null) ?? {};
  } catch {
    return {};
  }
}

function readPicks(path: string, header: string): readonly StoredPick[] {
  if (VERSION_1_HEADER.startsWith(header)) return [];
  const { format, formatVersion, picks = [] } = parseLine<JournalHeader>(header);
  if (format === 'blackout-journal' && formatVersion !== 1 && formatVersion !== 2)
    throw new BlackoutError(`${path} has format version ${formatVersion}; upgrade blackout-judge to read it`);
  if (format === 'blackout-journal' && v.is(PICKS_SCHEMA, picks)) return picks;
  throw new BlackoutError(
    `the first line of the journal ${path} is damaged; delete the file, and give your picks again`,
  );
}

/**
 * Returns the journal's text, or '' if there is no file. A file that is not a journal is refused by its start.
 */
function readJournal(path: string): string {
  const stats = withFileError(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats) return '';
  if (!stats.isFile()) throw new BlackoutError(`cannot use ${path} as a journal: it is not a file`);
  const start = readStart(path).toString();
  if (!VERSION_1_HEADER.startsWith(start) && !/^\{\s*"format":\s*"blackout-journal"/.test(start))
    throw new BlackoutError(`${path} is not a journal; give --journal a file of its own`);
  if (stats.size > MAX_JOURNAL_MB * 2 ** 20)
    throw new BlackoutError(
      `the journal ${path} is larger than ${MAX_JOURNAL_MB} MB; delete it, and everyone is graded again`,
    );
  return withFileError(`read ${path}`, () => readFileSync(path, 'utf8'));
}

/**
 * A result with a doubt, or with crashes and no valid plan, is not recorded. A missing package or a full disk may be
 * the cause, and the key would not change when that is fixed.
 */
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
  /** The lines that the file held when it was opened, by key, newest first. */
  private readonly lines: Map<string, string> = new Map();
  private storedPicks: readonly StoredPick[];
  private hasPartialLine: boolean = false;

  /** Opens or creates the file at once, so that an unusable journal is found before any grading. */
  constructor(path: string, observer: Observer) {
    this.observer = observer;
    this.path = path;
    const text = readJournal(path);
    this.storedPicks = readPicks(path, text.split('\n', 1)[0]);
    const counts = new Map<string | undefined, number>();
    for (const line of text.split('\n').slice(1).toReversed()) {
      const { submission, key, sha256: checksum, finished } = parseLine<JournalLine>(line);
      if (!key || !finished || this.lines.has(key) || sha256(JSON.stringify(finished)) !== checksum) continue;
      const count = (counts.get(submission) ?? 0) + 1;
      counts.set(submission, count);
      if (count <= MAX_LINES_PER_SUBMISSION) this.lines.set(key, line);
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

  /** Replaces the stored picks. Call it before `record`, because it rewrites the file without this run's results. */
  savePicks(picks: readonly StoredPick[]): void {
    const rebased = picks.map((pick) => rebase(pick, '.', dirname(this.path)));
    if (JSON.stringify(rebased) === JSON.stringify(this.storedPicks)) return;
    this.storedPicks = rebased;
    saveFile(this.path, this.format());
  }

  find(key: string): JournalEntry | undefined {
    const line = this.lines.get(key);
    return line === undefined ? undefined : parseLine<JournalLine>(line).finished;
  }

  /** Appends a result. A failed write only causes a notice, because the result itself is still good. */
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
    const header =
      picks.length > 0
        ? JSON.stringify({ format: 'blackout-journal', formatVersion: 2, picks } satisfies JournalHeader)
        : VERSION_1_HEADER;
    return `${[header, ...[...this.lines.values()].toReversed()].join('\n')}\n`;
  }

  private append(text: string): void {
    withFileError(`write the journal ${this.path}`, () => {
      mkdirSync(dirname(this.path), { recursive: true });
      const file = openSync(this.path, 'a');
      const start = this.hasPartialLine ? '\n' : '';
      try {
        this.hasPartialLine = true;
        writeFileSync(file, start + text);
        this.hasPartialLine = false;
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
    });
  }
}
