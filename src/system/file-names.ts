import { isUtf8 } from 'node:buffer';

const JUNK_NAME = /^(\..*|__MACOSX|__pycache__|node_modules|Thumbs\.db|desktop\.ini|.*~)$/is;

/** Whether systems, editors and tools leave files of this name behind by themselves. */
export function isJunkName(name: string): boolean {
  return JUNK_NAME.test(name);
}

/** Natural order: 2 before 10. It is the same in every locale. */
export function compareNames(a: string, b: string): number {
  const key = (name: string): string => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(24, '0'));
  const keys = [key(a), key(b)];
  const [left, right] = keys[0] === keys[1] ? [a, b] : keys;
  return left < right ? -1 : left > right ? 1 : 0;
}

// A file's name need not be valid UTF-8. In a name that is not, each byte from 0x80 up is stored as a lone surrogate,
// which no valid name contains. So paths stay strings, and nothing is lost.
const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTES = /([\udc80-\udcff]+)/u;

export function nameFrom(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : RAW_BYTE_BASE + byte)));
}

const bytesOf = (raw: string): Buffer => Buffer.from(Array.from(raw, (half) => half.charCodeAt(0) - RAW_BYTE_BASE));

/** Returns a path in the form that `node:fs` needs: as raw bytes if it holds a name that is not UTF-8. */
export function onDisk(path: string): string | Buffer {
  if (!RAW_BYTES.test(path)) return path;
  return Buffer.concat(path.split(RAW_BYTES).map((piece, at) => (at % 2 === 1 ? bytesOf(piece) : Buffer.from(piece))));
}

/** Returns a path as text, to show it or to name a copy. Bytes that are not UTF-8 are read as Latin-1. */
export function readableName(path: string): string {
  if (!RAW_BYTES.test(path)) return path;
  return path.replace(new RegExp(RAW_BYTES, 'gu'), (raw) => bytesOf(raw).toString('latin1'));
}
