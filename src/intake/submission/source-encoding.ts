import { isUtf8 } from 'node:buffer';
import { toUtf8 } from '../../problem/parse/encoding.js';

interface CleanSource {
  readonly bytes: Uint8Array;
  /** The encoding that was assumed, if the file is not UTF-8 and does not declare one. */
  readonly guessed?: string;
}

/** Matches a Python coding declaration other than UTF-8. Python decodes such a file by itself. */
const DECLARED = /^(?:.*\n)?[ \t]*#.*coding[:=][ \t]*(?!utf-?8)[\w.-]/i;
/** In these encodings, a character's second byte can be a backslash, which would join two lines or start an escape. */
const TWO_BYTE_ENCODINGS = ['shift_jis', 'gbk', 'big5'];
const FALSE_BACKSLASH = /[\x81-\xfe]\\(?:[ \t]*[\r\n]|u)/;

function decodeLegacy(bytes: Uint8Array, asLatin1: string): CleanSource {
  for (const guessed of FALSE_BACKSLASH.test(asLatin1) ? TWO_BYTE_ENCODINGS : []) {
    try {
      return { bytes: Buffer.from(new TextDecoder(guessed, { fatal: true }).decode(bytes)), guessed };
    } catch {
      // The bytes are not valid in this encoding, so the next encoding is tried.
    }
  }
  const guessed = 'windows-1252';
  return { bytes: Buffer.from(new TextDecoder(guessed).decode(bytes)), guessed };
}

/** Converts a source file to UTF-8 with no byte-order mark, which every compiler accepts. */
export function cleanSource(name: string, saved: Uint8Array): CleanSource {
  const { bytes } = toUtf8(saved);
  if (isUtf8(bytes)) return { bytes };
  const asLatin1 = Buffer.from(bytes).toString('latin1');
  return /\.py$/i.test(name) && DECLARED.test(asLatin1) ? { bytes } : decodeLegacy(bytes, asLatin1);
}

/** Converts a script to UTF-8 and to LF line ends, which its interpreter and the reader of its #! line expect. */
export function cleanScript(saved: Uint8Array): Uint8Array {
  const text = Buffer.from(toUtf8(saved).bytes).toString('latin1');
  return Buffer.from(/^.*\r\n/.test(text) ? text.replaceAll('\r\n', '\n') : text, 'latin1');
}
