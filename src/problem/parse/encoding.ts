/** A file's bytes, or text that is already decoded. */
export type Content = string | Uint8Array;

interface Decoded {
  /** UTF-8 without a byte-order mark. */
  readonly bytes: Uint8Array;
  readonly warning?: string;
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes.length % 2 === 1) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no byte-order mark, only a strict alternation of text and zeros is UTF-16: a stray NUL must stay an error.
  if (bytes.length < 4 || (bytes[0] !== 0 && bytes[1] !== 0)) return undefined;
  const zeroAt = bytes[0] === 0 ? 0 : 1;
  if (!bytes.every((byte, index) => (byte === 0) === (index % 2 === zeroAt))) return undefined;
  return zeroAt === 1 ? 'utf-16le' : 'utf-16be';
}

export function toUtf8(content: Content): Decoded {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const order = utf16Order(bytes);
  if (order) {
    return {
      bytes: new TextEncoder().encode(new TextDecoder(order).decode(bytes)),
      warning: "the file is UTF-16, as PowerShell's > writes it; save it as ASCII or UTF-8",
    };
  }
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
    return { bytes: bytes.subarray(3), warning: 'the file starts with a byte-order mark; save it without one' };
  }
  return { bytes };
}

export function decodeText(content: Content): string {
  return new TextDecoder().decode(toUtf8(content).bytes);
}

/** The length in bytes of the no-break space at `at` (U+00A0, U+2007, U+202F, or Latin-1's), or 0. */
export function noBreakSpaceLength(bytes: Uint8Array, at: number): number {
  if (bytes[at] === 0xa0) return 1;
  if (bytes[at] === 0xc2 && bytes[at + 1] === 0xa0) return 2;
  return bytes[at] === 0xe2 && bytes[at + 1] === 0x80 && (bytes[at + 2] === 0x87 || bytes[at + 2] === 0xaf) ? 3 : 0;
}
