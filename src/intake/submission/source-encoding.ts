import { isUtf8 } from 'node:buffer';
import { toUtf8 } from '../../problem/parse/encoding.js';

interface CleanSource {
  readonly bytes: Uint8Array;
  /** The encoding that was assumed, where the file does not say. */
  readonly guessed?: string;
}

/** Python's way for a file to name its own encoding, which Python then reads by itself. */
const DECLARED = /^(?:.*\n)?[ \t]*#.*coding[:=][ \t]*(?!utf-?8)[\w.-]/i;
/** In these encodings a letter can end with the byte of a backslash, which would join two lines or start an escape. */
const TWO_BYTE_ENCODINGS = ['shift_jis', 'gbk', 'big5'];
const FALSE_BACKSLASH = /[\x81-\xfe]\\(?:[ \t]*[\r\n]|u)/;

function decodeLegacy(bytes: Uint8Array, asLatin1: string): CleanSource {
  for (const guessed of FALSE_BACKSLASH.test(asLatin1) ? TWO_BYTE_ENCODINGS : []) {
    try {
      return { bytes: Buffer.from(new TextDecoder(guessed, { fatal: true }).decode(bytes)), guessed };
    } catch {
      // It is not that one.
    }
  }
  const guessed = 'windows-1252';
  return { bytes: Buffer.from(new TextDecoder(guessed).decode(bytes)), guessed };
}

/** A source file as UTF-8 with no byte-order mark, which every compiler takes. */
export function cleanSource(name: string, saved: Uint8Array): CleanSource {
  const { bytes } = toUtf8(saved);
  if (isUtf8(bytes)) return { bytes };
  const asLatin1 = Buffer.from(bytes).toString('latin1');
  return /\.py$/i.test(name) && DECLARED.test(asLatin1) ? { bytes } : decodeLegacy(bytes, asLatin1);
}

/** A script with the line ends that its interpreter, and the system that reads its #! line, expect. */
export function cleanScript(saved: Uint8Array): Uint8Array {
  const text = Buffer.from(toUtf8(saved).bytes).toString('latin1');
  return Buffer.from(/^.*\r\n/.test(text) ? text.replaceAll('\r\n', '\n') : text, 'latin1');
}
