import { noBreakSpaceLength, toUtf8, type Content } from './encoding.js';
import { MAX_FILE_BYTES } from '../task.js';
import { printable, shorten } from '../text.js';

/** An error or a warning about a file. `line` counts from 1. */
export interface Diagnostic {
  readonly line: number;
  readonly message: string;
}

/** What `Scanner.next` returns for a word that is not a whole number of 0 or more. */
const NOT_A_NUMBER = -1;
export const END_OF_FILE = -2;

export const TOO_LARGE: Diagnostic = {
  line: 1,
  message: `the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`,
};

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const PLUS = 43;
const ZERO = 48;
/** This exceeds every legal value. Longer numbers saturate here instead of overflowing. */
const SATURATED_VALUE = 100_000_000;
const MAX_QUOTED_LENGTH = 24;

export function formatDiagnostic({ line, message }: Diagnostic, file?: string): string {
  return file === undefined ? `line ${line}: ${message}` : `${printable(file)}:${line}: ${message}`;
}

/** Reads the numbers of a park or plan, in whatever form an editor saved them. */
export class Scanner {
  /** The line of the word last read. */
  line: number = 1;
  readonly warnings: Diagnostic[] = [];
  private readonly bytes: Uint8Array;
  private position: number = 0;
  private positionLine: number = 1;
  private wordStart: number = 0;
  private warnedKinds: string[] = [];

  constructor(content: Content) {
    const { bytes, warning } = toUtf8(content);
    this.bytes = bytes;
    if (warning) this.warnings.push({ line: 1, message: warning });
  }

  /** The next word's value, NOT_A_NUMBER or END_OF_FILE. */
  next(): number {
    const bytes = this.bytes;
    const end = bytes.length;
    let at = this.position;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === SPACE || byte === TAB) continue;
      if (byte === LF) this.positionLine++;
      else if (byte === CR) this.positionLine += at + 1 < end && bytes[at + 1] === LF ? 0 : 1;
      else if (byte < 0x80 || noBreakSpaceLength(bytes, at) === 0) break;
      else {
        this.warnOnce('space', this.positionLine, 'a no-break space stands between numbers; use a plain space');
        at += noBreakSpaceLength(bytes, at) - 1;
      }
    }
    this.wordStart = this.position = at;
    if (at === end) return END_OF_FILE;
    this.line = this.positionLine;

    const signed = bytes[at] === PLUS;
    if (signed) at++;
    const digitsStart = at;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value < SATURATED_VALUE ? value * 10 + digit : SATURATED_VALUE;
    }
    this.position = at;
    if (at === digitsStart || !this.endsWord(at)) return NOT_A_NUMBER;
    if (signed || (bytes[digitsStart] === ZERO && at - digitsStart > 1)) this.warnOfNumberFormat(value);
    return value;
  }

  /** Keeps only the first warning of each kind, so that a mistake on every line is reported once. */
  warnOnce(kind: string, line: number, message: string): void {
    if (this.warnedKinds.includes(kind)) return;
    this.warnedKinds.push(kind);
    this.warnings.push({ line, message });
  }

  /** Returns a diagnostic that says that the word last read is not what was expected. */
  unexpected(expected: string): Diagnostic {
    return { line: this.line, message: `expected ${expected}, found ${this.describeWord()}` };
  }

  private warnOfNumberFormat(value: number): void {
    if (this.warnedKinds.includes('spelling')) return;
    this.warnOnce('spelling', this.line, `${this.describeWord()} has a sign or a leading zero; write ${value}`);
  }

  private endsWord(at: number): boolean {
    if (at >= this.bytes.length) return true;
    const byte = this.bytes[at];
    if (byte === SPACE || byte === LF || byte === CR || byte === TAB) return true;
    // 0xA0 is also the last byte of letters such as à, so it only counts after ASCII.
    return noBreakSpaceLength(this.bytes, at) > (this.bytes[at - 1] >= 0x80 ? 1 : 0);
  }

  private describeWord(): string {
    if (this.wordStart === this.bytes.length) return 'the end of the file';
    let end = this.wordStart + 1;
    while (end - this.wordStart <= 4 * MAX_QUOTED_LENGTH && !this.endsWord(end)) end++;
    const word = new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.bytes.subarray(this.wordStart, end));
    return `"${printable(shorten(word, MAX_QUOTED_LENGTH))}"`;
  }
}
